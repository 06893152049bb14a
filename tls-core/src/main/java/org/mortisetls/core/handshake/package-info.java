/** What a handshake is told, and what it reports. */
@NullMarked
package org.mortisetls.core.handshake;

import org.jspecify.annotations.NullMarked;
