package org.mortisetls.core;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.mortisetls.api.ProtocolVersion.TLS_1_2;
import static org.mortisetls.core.testing.Peers.client;
import static org.mortisetls.core.testing.Peers.server;

import org.junit.jupiter.api.Test;
import org.mortisetls.api.error.Alert;
import org.mortisetls.api.error.Incompatibility;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.internal.wire.ExtensionType;
import org.mortisetls.core.testing.Link;
import org.mortisetls.core.testing.Tamper;

/** A TLS 1.2 server must show that it knows RFC 5746 (RFC 9325 section 3.5). */
class LegacyServerTest {
  private final ServerConfig legacy =
      server()
          .versions(TLS_1_2)
          .with(
              Tamper.serverHello(
                  Tamper.extensions(e -> e.remove(ExtensionType.RENEGOTIATION_INFO))))
          .build();

  @Test
  void isRefused() throws TlsException {
    Link.of(client().build(), legacy)
        .assertClientRefuses(Incompatibility.RENEGOTIATION_INFO_REQUIRED, Alert.HANDSHAKE_FAILURE);
  }

  @Test
  void isAcceptedOnceAllowed() throws TlsException {
    assertEquals(
        TLS_1_2,
        Link.of(client().dangerousAllowLegacyMasterSecret().build(), legacy)
            .connect()
            .clientInfo()
            .version());
  }
}
