/** What both roles and both versions share: the state driver, the evidence types, certificates. */
@NullMarked
package org.mortisetls.core.internal.handshake;

import org.jspecify.annotations.NullMarked;
