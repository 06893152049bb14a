package org.mortisetls.jsse.internal;

import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.CompletionStage;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLSocket;
import org.mortisetls.core.handshake.PostHandshakeAuthentication;

/** Asks the client of an engine or a socket for its certificate after the handshake. */
public final class CertificateRequests {
  private CertificateRequests() {}

  public static CompletionStage<PostHandshakeAuthentication> send(SSLEngine engine)
      throws SSLException {
    if (!(engine instanceof MortiseEngine ours)) {
      throw new IllegalArgumentException("the engine is not one of Mortise's");
    }
    return ours.requestClientCertificate();
  }

  public static PostHandshakeAuthentication await(
      SSLSocket socket, Duration timeout, int maxUnreadBytes) throws IOException {
    if (!(socket instanceof MortiseSocket ours)) {
      throw new IllegalArgumentException("the socket is not one of Mortise's");
    }
    return ours.requestClientCertificate(timeout, maxUnreadBytes);
  }
}
