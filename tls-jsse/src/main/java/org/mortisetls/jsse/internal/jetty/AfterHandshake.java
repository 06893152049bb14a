package org.mortisetls.jsse.internal.jetty;

import org.eclipse.jetty.io.Connection;
import org.eclipse.jetty.io.EndPoint;
import org.eclipse.jetty.io.ssl.SslConnection;
import org.eclipse.jetty.io.ssl.SslHandshakeListener;

/** Runs an action when the handshake under a Jetty connection has succeeded. */
final class AfterHandshake implements SslHandshakeListener {
  private final Runnable action;

  private AfterHandshake(Runnable action) {
    this.action = action;
  }

  static void run(Connection connection, Runnable action) {
    EndPoint endPoint = connection.getEndPoint();
    try {
      // Jetty 12 renamed the end point's class, and kept this method.
      var tls = (SslConnection) endPoint.getClass().getMethod("getSslConnection").invoke(endPoint);
      tls.addHandshakeListener(new AfterHandshake(action));
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("Mortise does not know this version of Jetty", e);
    }
  }

  @Override
  public void handshakeSucceeded(Event event) {
    action.run();
  }
}
