package org.mortisetls.jsse.internal.jetty;

import java.util.List;
import javax.net.ssl.SSLEngine;
import org.eclipse.jetty.alpn.server.ALPNServerConnection;
import org.eclipse.jetty.io.Connection;
import org.eclipse.jetty.io.ssl.ALPNProcessor;
import org.jspecify.annotations.Nullable;
import org.mortisetls.jsse.internal.MortiseEngine;

/** Lets a Jetty server select its protocol on a Mortise engine. */
public final class ServerAlpn implements ALPNProcessor.Server {
  @Override
  public boolean appliesTo(SSLEngine engine) {
    return engine instanceof MortiseEngine;
  }

  @Override
  public void configure(SSLEngine engine, Connection connection) {
    var negotiation = (ALPNServerConnection) connection;
    engine.setHandshakeApplicationProtocolSelector((same, offered) -> select(negotiation, offered));
    AfterHandshake.run(
        connection,
        () -> {
          if (negotiation.getProtocol() == null) { // The client offered no protocols.
            negotiation.unsupported();
          }
        });
  }

  private static @Nullable String select(ALPNServerConnection negotiation, List<String> offered) {
    try {
      negotiation.select(offered);
      return negotiation.getProtocol();
    } catch (IllegalStateException noneInCommon) {
      return null;
    }
  }
}
