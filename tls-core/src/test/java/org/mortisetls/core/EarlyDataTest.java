package org.mortisetls.core;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mortisetls.api.ProtocolVersion.TLS_1_2;
import static org.mortisetls.api.error.Alert.BAD_RECORD_MAC;
import static org.mortisetls.api.error.Alert.DECODE_ERROR;
import static org.mortisetls.api.error.Alert.PROTOCOL_VERSION;
import static org.mortisetls.api.error.Incompatibility.EARLY_DATA_TO_OLDER_VERSION;
import static org.mortisetls.api.error.Malformation.RECORD_NOT_AUTHENTIC;
import static org.mortisetls.api.error.Malformation.TRAILING_BYTES;
import static org.mortisetls.api.error.Misbehavior.TOO_MUCH_EARLY_DATA;
import static org.mortisetls.core.internal.spi.MessageType.END_OF_EARLY_DATA;
import static org.mortisetls.core.testing.Peers.client;
import static org.mortisetls.core.testing.Peers.server;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.mortisetls.api.AeadAlgorithm;
import org.mortisetls.api.CipherSuite;
import org.mortisetls.api.HashAlgorithm;
import org.mortisetls.api.NamedGroup;
import org.mortisetls.api.crypto.Aead;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.error.Alert;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.handshake.EarlyDataStatus;
import org.mortisetls.core.testing.Intercept;
import org.mortisetls.core.testing.Link;
import org.mortisetls.core.testing.Peers;
import org.mortisetls.core.testing.Tamper;
import org.mortisetls.core.testing.TestClock;

/** 0-RTT: accepted once and within its limit, and otherwise discarded with the client told. */
class EarlyDataTest {
  private final TestClock clock = new TestClock();
  private final ClientConfig client =
      client().enableEarlyData().applicationProtocols("a", "b").clock(clock).build();
  private final ServerConfig server =
      server().enableEarlyData(10).applicationProtocols("a").clock(clock).build();

  private Link offer(ServerConfig later) throws TlsException {
    Link.of(client, server).connect();
    Link link = Link.of(client, later);
    assertEquals(
        10,
        ((ClientConnection) link.client.connection)
            .writeEarlyData(US_ASCII.encode("0123456789 and more")));
    return link;
  }

  private static String earlyData(Link.End server) {
    ByteBuffer buffer = ByteBuffer.allocate(100);
    ((ServerConnection) server.connection).readEarlyData(buffer);
    return US_ASCII.decode(buffer.flip()).toString();
  }

  private static void assertRejected(Link link) throws TlsException {
    link.connect();
    assertEquals(EarlyDataStatus.REJECTED, link.client.connection.earlyDataStatus());
    assertEquals("", earlyData(link.server));
  }

  @Test
  void arrivesThroughItsOwnApiAndCanBeAnsweredAtOnce() throws TlsException {
    Link link = offer(server);
    assertEquals(
        Optional.of("a"),
        link.client.connection.provisionalInfo().orElseThrow().applicationProtocol());
    link.server.input(link.client.output());
    assertEquals("0123456789", earlyData(link.server));
    assertEquals(0, link.server.received.size());
    assertFalse(link.server.connection.isEstablished());
    link.assertDelivers(link.server, new byte[] {1});
    link.connect();
    assertEquals(EarlyDataStatus.ACCEPTED, link.client.connection.earlyDataStatus());
    assertEquals(
        0, ((ClientConnection) link.client.connection).writeEarlyData(ByteBuffer.allocate(1)));
  }

  @Test
  void aServerThatAnswersAndClosesStillCompletesTheHandshake() throws TlsException {
    Link link = offer(server);
    link.server.input(link.client.output());
    link.server.connection.closeOutput();
    link.pump();
    assertTrue(link.server.connection.isEstablished() && link.client.connection.isInputClosed());
  }

  @Test
  void isOffByDefaultOnBothSides() throws TlsException {
    for (boolean clientWants : List.of(true, false)) {
      ClientConfig one = clientWants ? client : client().build();
      ServerConfig other = clientWants ? server().build() : server;
      Link.of(one, other).connect();
      assertEquals(
          EarlyDataStatus.NOT_OFFERED,
          Link.of(one, other).connect().server.connection.earlyDataStatus());
    }
  }

  @Test
  void aReplayIsNotRead() throws TlsException {
    Link link = offer(server);
    byte[] flight = link.client.output();
    link.server.input(flight);
    assertEquals("0123456789", earlyData(link.server));
    Link.End replay = new Link.End(server.newConnection());
    replay.input(flight);
    assertEquals(EarlyDataStatus.REJECTED, replay.connection.earlyDataStatus());
    assertEquals("", earlyData(replay));
    assertFalse(replay.connection.canSend());
  }

  @Test
  void isRejectedWhenTheTermsDiffer() throws TlsException {
    assertRejected(offer(server().build()));
    assertRejected(offer(server.toBuilder().groups(NamedGroup.SECP256R1).build()));
    assertRejected(offer(server.toBuilder().applicationProtocols("b").build()));
    assertRejected(
        offer(server.toBuilder().cipherSuites(CipherSuite.TLS_CHACHA20_POLY1305_SHA256).build()));
    assertRejected(offer(server.toBuilder().enableEarlyData(9).build()));
  }

  @Test
  void isRejectedWhenTheHelloWasHeldUp() throws TlsException {
    Link link = offer(server);
    clock.advance(Duration.ofSeconds(61));
    assertRejected(link);
    assertTrue(link.serverInfo().isResumed());
  }

  @Test
  void tooMuchIsFatalWhetherReadOrSkipped() throws TlsException {
    for (ServerConfig later :
        List.of(server, server().build(), server().groups(NamedGroup.SECP256R1).build())) {
      Link link = offer(later);
      link.client.connection.transport.writer().allowEarlyData(20_000);
      ((ClientConnection) link.client.connection)
          .writeEarlyData(ByteBuffer.allocate(later.equals(server) ? 1 : 16_375));
      link.assertServerRefuses(TOO_MUCH_EARLY_DATA, Alert.UNEXPECTED_MESSAGE);
    }
  }

  @Test
  void acceptedDataMustBeAuthenticAndProperlyEnded() throws TlsException {
    Link forged = offer(server);
    forged.client.tamper = record -> record[0] == 23 ? Tamper.flipLastBit(record) : record;
    forged.assertServerRefuses(RECORD_NOT_AUTHENTIC, BAD_RECORD_MAC);

    Link.of(client, server).connect();
    Link.of(
            client.toBuilder().with(Tamper.replace(END_OF_EARLY_DATA, out -> out.u8(0))).build(),
            server)
        .assertServerRefuses(TRAILING_BYTES, DECODE_ERROR);
  }

  @Test
  void aServerOfTls12EndsTheAttempt() throws TlsException {
    Link link = offer(server().versions(TLS_1_2).build());
    link.client.tamper = record -> record[0] == 22 ? record : new byte[0];
    link.assertClientRefuses(EARLY_DATA_TO_OLDER_VERSION, PROTOCOL_VERSION);
  }

  @Test
  void earlyDataStopsAtTheKeysUsageLimit() throws TlsException {
    AeadAlgorithm frail = AeadAlgorithm.of("frail", 16, 16, 4);
    CipherSuite suite = CipherSuite.tls13(0xff01, "TLS_FRAIL", frail, HashAlgorithm.SHA_256);
    Aead gcm = Peers.PROVIDER.aead(AeadAlgorithm.AES_128_GCM).orElseThrow();
    CryptoProvider provider =
        CryptoProvider.builder("frail")
            .add(suite)
            .add(Intercept.method(Aead.class, gcm, "algorithm", arguments -> frail))
            .build()
            .over(Peers.PROVIDER);
    ClientConfig eager =
        ClientConfig.builder(provider)
            .trust(Peers.ROOTS)
            .cipherSuites(suite)
            .enableEarlyData()
            .build();
    ServerConfig generous =
        ServerConfig.builder(provider).identity(Peers.SERVER).enableEarlyData(1 << 20).build();
    Link.of(eager, generous).connect();
    ClientConnection connection = eager.newConnection(Peers.NAME);
    assertEquals(3 * 16384, connection.writeEarlyData(ByteBuffer.allocate(1 << 20)));
    assertEquals(0, connection.writeEarlyData(ByteBuffer.allocate(1)));
    new Link(connection, generous.newConnection()).connect();
    assertEquals(EarlyDataStatus.ACCEPTED, connection.earlyDataStatus());
  }

  @Test
  void theLimitOnSkippedDataCanBeSet() throws TlsException {
    assertRejected(offer(server().maxSkippedEarlyData(10).build()));
    offer(server().maxSkippedEarlyData(9).build())
        .assertServerRefuses(TOO_MUCH_EARLY_DATA, Alert.UNEXPECTED_MESSAGE);
    assertRejected(offer(server().enableEarlyData(10).maxSkippedEarlyData(1).build()));

    Link large = offer(server().maxSkippedEarlyData(20_000).build());
    large.client.connection.transport.writer().allowEarlyData(20_000);
    assertEquals(
        19_990,
        ((ClientConnection) large.client.connection).writeEarlyData(ByteBuffer.allocate(19_990)));
    assertRejected(large);
  }
}
