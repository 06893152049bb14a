/**
 * Configs and connections. Start with {@link org.mortisetls.core.ClientConfig} or {@link
 * org.mortisetls.core.ServerConfig}; then use {@link org.mortisetls.core.TlsStream} on a socket, or
 * drive a {@link org.mortisetls.core.TlsConnection} with buffers.
 */
@NullMarked
package org.mortisetls.core;

import org.jspecify.annotations.NullMarked;
