package org.mortisetls.core;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mortisetls.api.ProtocolVersion.TLS_1_2;
import static org.mortisetls.core.testing.Peers.client;
import static org.mortisetls.core.testing.Peers.server;

import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.mortisetls.api.CipherSuite;
import org.mortisetls.api.error.Alert;
import org.mortisetls.api.error.Misbehavior;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.api.key.Secret;
import org.mortisetls.core.internal.schedule.Suite;
import org.mortisetls.core.internal.spi.MessageType;
import org.mortisetls.core.testing.Link;
import org.mortisetls.core.testing.Peers;
import org.mortisetls.core.testing.Tamper;

/** What comes before the handshake is complete: a server's 0.5-RTT data, and the early exporter. */
class HalfRttDataTest {
  private static Link afterHello(ClientConfig client, ServerConfig server) throws TlsException {
    Link link = Link.of(client, server);
    link.server.input(link.client.output());
    return link;
  }

  @Test
  void theDataRidesWithTheServersFlight() throws TlsException {
    ClientConfig client = client().applicationProtocols("smtp").build();
    ServerConfig server = server().applicationProtocols("smtp").enableHalfRttData().build();
    for (boolean resumed : List.of(false, true)) {
      Link link = afterHello(client, server);
      assertEquals(
          Optional.of("smtp"),
          link.server.connection.provisionalInfo().orElseThrow().applicationProtocol());
      link.assertDelivers(link.server, new byte[40_000]);
      assertFalse(link.server.connection.isEstablished());
      assertEquals(resumed, link.connect().serverInfo().isResumed());
    }
  }

  @Test
  void aServerWaitsByDefaultAndForACertificateThatItAskedFor() throws TlsException {
    for (ServerConfig.Builder server :
        List.of(
            server(),
            server().enableHalfRttData().versions(TLS_1_2),
            server().enableHalfRttData().requestClientCertificate(Peers.ROOTS))) {
      Link link = afterHello(client().identity(Peers.CLIENT).build(), server.build());
      assertFalse(link.server.connection.canSend());
      link.connect();
    }
  }

  @Test
  void theClientsFinishedIsStillChecked() throws TlsException {
    Link link =
        afterHello(
            client().with(Tamper.flipLastBit(MessageType.FINISHED)).build(),
            server().enableHalfRttData().build());
    link.assertDelivers(link.server, new byte[1]);
    link.assertServerRefuses(Misbehavior.WRONG_FINISHED, Alert.DECRYPT_ERROR);
    assertFalse(link.server.connection.canSend());
  }

  @Test
  void aClientReadsNoneAfterAWrongFinished() throws TlsException {
    Link link =
        afterHello(
            client().build(),
            server().enableHalfRttData().with(Tamper.flipLastBit(MessageType.FINISHED)).build());
    link.client.input(link.server.output(ByteBuffer.allocate(1)));
    link.assertClientRefuses(Misbehavior.WRONG_FINISHED, Alert.DECRYPT_ERROR);
  }

  @Test
  void theEarlyExporterFollowsTheLoggedSecret() throws Exception {
    Map<String, Secret> log = new HashMap<>();
    ClientConfig client =
        client()
            .enableEarlyData()
            .keyLog((label, random, secret) -> log.put(label, secret.copy()))
            .build();
    ServerConfig server = server().enableEarlyData(100).build();
    assertEquals(
        Optional.empty(), Link.of(client, server).connect().client.connection.earlyExporter());
    Link link = afterHello(client, server);
    Secret early =
        link.client.connection.earlyExporter().orElseThrow().export("label", new byte[] {1}, 20);
    // RFC 8446 section 7.5
    Suite suite = new Suite(CipherSuite.TLS_AES_128_GCM_SHA256, Peers.PROVIDER);
    Secret derived =
        Suite.expandLabel(
            suite.hash(),
            log.get("EARLY_EXPORTER_SECRET"),
            "label",
            suite.hash().hash(new byte[0]),
            32);
    assertEquals(
        Suite.expandLabel(suite.hash(), derived, "exporter", suite.hash().hash(new byte[] {1}), 20),
        early);
    assertEquals(
        early,
        link.server.connection.earlyExporter().orElseThrow().export("label", new byte[] {1}, 20));
    link.connect();
    assertEquals(
        early,
        link.server.connection.earlyExporter().orElseThrow().export("label", new byte[] {1}, 20));
    assertNotEquals(
        early, link.server.connection.exportKeyingMaterial("label", new byte[] {1}, 20));

    Link rejected = Link.of(client, server().build());
    assertTrue(rejected.client.connection.earlyExporter().isPresent());
    assertEquals(Optional.empty(), rejected.connect().client.connection.earlyExporter());
    assertEquals(Optional.empty(), rejected.server.connection.earlyExporter());
  }
}
