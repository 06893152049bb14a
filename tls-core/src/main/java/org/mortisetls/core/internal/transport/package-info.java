/** The two channels that carry a handshake: TLS records, and QUIC. */
@NullMarked
package org.mortisetls.core.internal.transport;

import org.jspecify.annotations.NullMarked;
