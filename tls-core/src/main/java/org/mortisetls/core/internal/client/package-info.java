/** The client: its hello, its TLS 1.3 states, and the two seams where add-ons join. */
@NullMarked
package org.mortisetls.core.internal.client;

import org.jspecify.annotations.NullMarked;
