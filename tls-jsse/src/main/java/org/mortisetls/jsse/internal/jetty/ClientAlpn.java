package org.mortisetls.jsse.internal.jetty;

import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLParameters;
import org.eclipse.jetty.alpn.client.ALPNClientConnection;
import org.eclipse.jetty.io.Connection;
import org.eclipse.jetty.io.ssl.ALPNProcessor;
import org.mortisetls.jsse.internal.MortiseEngine;

/** Lets a Jetty client offer its protocols on a Mortise engine. */
public final class ClientAlpn implements ALPNProcessor.Client {
  @Override
  public boolean appliesTo(SSLEngine engine) {
    return engine instanceof MortiseEngine;
  }

  @Override
  public void configure(SSLEngine engine, Connection connection) {
    var negotiation = (ALPNClientConnection) connection;
    SSLParameters parameters = engine.getSSLParameters();
    parameters.setApplicationProtocols(negotiation.getProtocols().toArray(String[]::new));
    engine.setSSLParameters(parameters);
    AfterHandshake.run(
        connection,
        () -> {
          String agreed = engine.getApplicationProtocol();
          negotiation.selected(agreed.isEmpty() ? null : agreed);
        });
  }
}
