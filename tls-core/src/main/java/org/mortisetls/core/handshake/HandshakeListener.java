package org.mortisetls.core.handshake;

/**
 * Hears how each handshake ends, for metrics and audit logs. Many connections call it at once, on
 * their own threads, so it should not block. What it throws is logged, and does not affect the
 * connection.
 */
@FunctionalInterface
public interface HandshakeListener {
  /** Takes a handshake that has completed or failed. It is called once for each. */
  void handshakeEnded(HandshakeEvent event);
}
