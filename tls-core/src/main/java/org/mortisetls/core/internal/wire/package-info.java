/** The TLS presentation language and the handshake messages written in it. Syntax only. */
@NullMarked
package org.mortisetls.core.internal.wire;

import org.jspecify.annotations.NullMarked;
