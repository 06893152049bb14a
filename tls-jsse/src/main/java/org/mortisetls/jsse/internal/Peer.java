package org.mortisetls.jsse.internal;

import java.net.InetAddress;
import org.jspecify.annotations.Nullable;

/**
 * Whom an engine or a socket talks to, as far as it was told.
 *
 * @param port the port that the session reports
 * @param servicePort the port that sessions are filed under. For a layered socket this is the port
 *     that its maker named, and {@code port} is that of the plain socket.
 * @param address the other end of a socket
 */
record Peer(@Nullable String host, int port, int servicePort, @Nullable InetAddress address) {
  static final Peer UNKNOWN = of(null, -1);

  static Peer of(@Nullable String host, int port) {
    return new Peer(host, port, port, null);
  }

  /** Returns what tells, at the end of an error's message, which connection it is about. */
  String suffix() {
    return host == null ? "" : " (peer " + host + (servicePort < 0 ? "" : ":" + servicePort) + ")";
  }
}
