package org.mortisetls.core;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.mortisetls.core.testing.Peers.client;
import static org.mortisetls.core.testing.Peers.server;

import java.util.Optional;
import org.bouncycastle.asn1.DERSequence;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.GeneralName;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.internal.spi.ExtensionType;
import org.mortisetls.core.internal.wire.ExtensionBodies;
import org.mortisetls.core.testing.Link;
import org.mortisetls.core.testing.Peers;
import org.mortisetls.core.testing.Tamper;
import org.mortisetls.core.trust.ServerName;

/** What a client sends as server_name, and what a server makes of it. */
class ServerNameIndicationTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "a b",
        "a..b",
        "a.test:8443",
        "192.0.2.1",
        "127.1",
        "[::1]",
        "*.test",
        "a\0b",
        "../x",
        "pc$",
        "."
      })
  void whatIsNoDnsNameCountsAsNoName(String value) throws TlsException {
    Link link = Link.of(client(), server());
    link.client.tamper =
        Tamper.clientHello(
            1,
            hello ->
                hello.edit(e -> e.put(ExtensionType.SERVER_NAME, ExtensionBodies.hostName(value))));
    link.server.input(link.client.output());
    assertEquals(Optional.empty(), link.server.connection.failure());
    assertEquals(
        Optional.empty(), link.server.connection.provisionalInfo().orElseThrow().serverName());
  }

  @ParameterizedTest
  @CsvSource({
    "-a-.test, true",
    "a_b.test, true",
    "web.1, true",
    "123456789012, true",
    "pc$, false"
  })
  void anUnusualHostIsReachedAndVerified(String host, boolean sent) throws TlsException {
    ServerConfig server =
        ServerConfig.builder()
            .identity(
                Peers.identity(
                    Peers.CA
                        .draft(KeyAlgorithm.P_256)
                        .extension(
                            Extension.subjectAlternativeName,
                            false,
                            new DERSequence(new GeneralName(GeneralName.dNSName, host)))
                        .issue()))
            .build();
    Link link = new Link(client().build().newConnection(host), server.newConnection()).connect();
    assertEquals(
        sent ? Optional.of(ServerName.of(host)) : Optional.empty(), link.serverInfo().serverName());
  }
}
