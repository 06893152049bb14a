package org.mortisetls.jsse.internal;

import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/**
 * What an {@link SSLContext} shares with its factories, sockets and engines. They ask it for the
 * backend at each handshake, so that another {@code init} reaches them all.
 */
final class Context {
  private final SessionCache clientSessions = new SessionCache();
  private final SessionCache serverSessions = new SessionCache();
  private volatile @Nullable Backend backend;

  /** What an earlier backend accepted is never resumed under this one. */
  void use(Backend next) {
    backend = next;
    clientSessions.forgetTickets();
    serverSessions.forgetTickets();
  }

  Backend backend() {
    Backend current = backend;
    if (current == null) {
      throw new IllegalStateException("the SSLContext is not initialized: call init()");
    }
    return current;
  }

  SessionCache sessions(boolean client) {
    return client ? clientSessions : serverSessions;
  }
}
