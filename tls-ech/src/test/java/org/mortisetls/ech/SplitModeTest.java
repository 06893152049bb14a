package org.mortisetls.ech;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mortisetls.ech.EchPeers.KEY;
import static org.mortisetls.ech.EchPeers.assertAccepted;
import static org.mortisetls.ech.EchPeers.assertRejected;
import static org.mortisetls.ech.EchPeers.client;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mortisetls.api.NamedGroup;
import org.mortisetls.api.ProtocolVersion;
import org.mortisetls.api.error.Alert;
import org.mortisetls.api.error.AlertReceivedException;
import org.mortisetls.api.error.LocalFailure;
import org.mortisetls.api.error.Malformation;
import org.mortisetls.api.error.Misbehavior;
import org.mortisetls.api.error.Reason;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.api.hpke.HpkeSuite;
import org.mortisetls.api.key.Secret;
import org.mortisetls.core.ClientConfig;
import org.mortisetls.core.ClientConnection;
import org.mortisetls.core.ServerConfig;
import org.mortisetls.core.ServerConnection;
import org.mortisetls.core.internal.spi.ClientHello;
import org.mortisetls.core.internal.spi.ExtensionType;
import org.mortisetls.core.internal.spi.Message;
import org.mortisetls.core.internal.spi.MessageType;
import org.mortisetls.core.testing.Link;
import org.mortisetls.core.testing.Peers;
import org.mortisetls.core.testing.Tamper;
import org.mortisetls.core.trust.ServerName;
import org.mortisetls.hpke.ReceiverKey;
import org.mortisetls.hpke.Sender;

/** A client, a relay that has only the ECH key, and a backend that has only its certificate. */
class SplitModeTest {
  private final EchKeys keys = EchKeys.of(KEY);
  private EchRelay relay = EchRelay.of(keys, Peers.PROVIDER);

  /** How many bytes the relay is given at a time. */
  private int step = Integer.MAX_VALUE;

  private interface Direction {
    byte[] pass(ByteBuffer bytes) throws TlsException;
  }

  private static ServerConfig.Builder backend() {
    return Peers.server().with(Ech.backend());
  }

  private static ServerConfig.Builder retryingBackend() {
    return backend().groups(NamedGroup.SECP256R1);
  }

  /** Puts a new relay between the two ends. If it fails, the client gets its alert. */
  private Link relayed(Link link) {
    relay = EchRelay.of(keys, Peers.PROVIDER);
    UnaryOperator<byte[]> earlier = link.client.tamper;
    link.client.tamper = record -> pass(link, earlier.apply(record), this::fromClient);
    link.server.tamper = record -> pass(link, record, relay::toClient);
    return link;
  }

  private byte[] fromClient(ByteBuffer bytes) throws TlsException {
    return relay.readHello(bytes) == EchRelay.Status.OPENED ? relay.toBackend(bytes) : new byte[0];
  }

  private byte[] pass(Link link, byte[] bytes, Direction direction) {
    var out = new ByteArrayOutputStream();
    try {
      for (int start = 0, count; start < bytes.length; start += count) {
        count = Math.min(step, bytes.length - start);
        ByteBuffer part = ByteBuffer.wrap(bytes, start, count);
        out.writeBytes(direction.pass(part));
        assertFalse(part.hasRemaining());
      }
    } catch (TlsException e) {
      link.client.input(relay.alert());
    }
    return out.toByteArray();
  }

  @ParameterizedTest(name = "HelloRetryRequest: {0}, {1} bytes at a time")
  @CsvSource({"false, 1", "false, 20000", "true, 1", "true, 7", "true, 20000"})
  void theBackendServesTheHiddenNameAndResumes(boolean retry, int bytes) throws TlsException {
    step = bytes;
    ClientConfig client = client(KEY).build();
    ServerConfig backend = (retry ? retryingBackend() : backend()).build();
    Link link = assertAccepted(relayed(Link.of(client, backend)));
    assertEquals(Optional.of(ServerName.of(Peers.NAME)), relay.serverName());
    assertEquals(retry, link.clientInfo().wasRetried());
    assertFalse((link.client.wireAsText() + link.server.wireAsText()).contains(Peers.NAME));
    link.assertDelivers(link.client, new byte[40_000]);
    assertTrue(assertAccepted(relayed(Link.of(client, backend))).clientInfo().isResumed());
  }

  @Test
  void helloRecordsMayBeFragmentedOrLarge() throws TlsException {
    Link link = relayed(Link.of(client(KEY).maxRecordSize(100), retryingBackend()));
    assertTrue(assertAccepted(link).clientInfo().wasRetried());

    Message large = Message.of(MessageType.CLIENT_HELLO, new byte[20_000]);
    var stream = new RecordStream();
    stream.append(ByteBuffer.wrap(RecordStream.frame(large, RecordStream.VERSION)));
    assertEquals(Optional.empty(), stream.join(stream.nextRecord().orElseThrow()));
    assertArrayEquals(
        large.encoded(), stream.join(stream.nextRecord().orElseThrow()).orElseThrow().encoded());
  }

  @Test
  void earlyDataPassesAndIsSkippedBeforeASecondHello() throws TlsException {
    ClientConfig client = client(KEY).enableEarlyData().build();
    ServerConfig backend = backend().enableEarlyData(100).build();
    assertAccepted(relayed(Link.of(client, backend)));
    for (boolean retry : List.of(false, true)) {
      Link link =
          relayed(
              Link.of(
                  client,
                  retry ? backend.toBuilder().groups(NamedGroup.SECP384R1).build() : backend));
      assertEquals(
          5, ((ClientConnection) link.client.connection).writeEarlyData(ByteBuffer.allocate(5)));
      assertEquals(retry, assertAccepted(link).clientInfo().wasRetried());
      assertEquals(
          retry ? 0 : 5,
          ((ServerConnection) link.server.connection).readEarlyData(ByteBuffer.allocate(9)));
    }
  }

  /** Gives the relay the client's first flight, and the front's own config what it received. */
  private Link answeredByTheFront(ClientConfig.Builder client) throws TlsException {
    relay = EchRelay.of(keys, Peers.PROVIDER);
    Link link = Link.of(client, EchPeers.plainServer().with(Ech.server(keys)));
    assertEquals(
        EchRelay.Status.NOT_OPENED, relay.readHello(ByteBuffer.wrap(link.client.output())));
    assertEquals(Optional.empty(), relay.serverName());
    assertThrows(IllegalStateException.class, () -> relay.toBackend(ByteBuffer.allocate(0)));
    link.server.input(relay.received());
    return link;
  }

  @Test
  void whatNoKeyOpensIsLeftToTheFront() throws TlsException {
    answeredByTheFront(Peers.client()).connect();
    answeredByTheFront(Peers.client().with(Ech.grease())).connect();
    Link stale = answeredByTheFront(client(EchKey.generate(EchPeers.PUBLIC_NAME)));
    assertEquals(Optional.of(KEY.configs()), assertRejected(stale).retryConfigs());
  }

  @Test
  void whatIsNoHelloIsLeftToTheFrontWithoutWaitingForMore() throws TlsException {
    for (byte[] bytes :
        List.of(
            "GET / HTTP/1.1".getBytes(ISO_8859_1),
            new byte[] {22, 3, 1, 0x40, 1},
            Link.record(22),
            Link.record(23, (byte) 0),
            Link.record(22, new byte[] {1, 1, 0, 1}),
            Link.record(22, new byte[] {1, 0, 0, 0}))) {
      relay = EchRelay.of(keys, Peers.PROVIDER);
      assertEquals(EchRelay.Status.NOT_OPENED, relay.readHello(ByteBuffer.wrap(bytes)));
      assertArrayEquals(bytes, relay.received());
    }
  }

  @Test
  void aRotatedKeyOpensHellosUntilTheNextRotation() throws TlsException {
    EchKey second = EchKey.generate(EchPeers.PUBLIC_NAME);
    keys.rotate(second);
    assertEquals(second.configs(), keys.published());
    assertAccepted(relayed(Link.of(client(KEY), backend())));
    keys.rotate(EchKey.generate(EchPeers.PUBLIC_NAME));
    assertAccepted(relayed(Link.of(client(second), backend())));
    assertEquals(
        Optional.of(keys.published()),
        assertRejected(answeredByTheFront(client(KEY))).retryConfigs());
  }

  @Test
  void aRemoteKeyPausesTheRelay() throws TlsException {
    var answer = new CompletableFuture<Secret>();
    EchKey remote =
        EchKey.of(ReceiverKey.external(KEY.privateKey().publicKey(), enc -> answer), KEY.configs());
    relay = EchRelay.of(EchKeys.of(remote), Peers.PROVIDER);
    Link link = Link.of(client(KEY), backend());
    assertEquals(EchRelay.Status.PAUSED, relay.readHello(ByteBuffer.wrap(link.client.output())));
    var pause = relay.pause().orElseThrow().toCompletableFuture();
    assertFalse(pause.isDone());
    answer.completeExceptionally(new IllegalStateException("the key service is down"));
    assertTrue(pause.isDone());
    assertEquals(LocalFailure.PRIVATE_KEY_FAILED, relayFailure().reason());
  }

  private TlsException relayFailure() {
    return assertThrows(TlsException.class, () -> relay.readHello(ByteBuffer.allocate(0)));
  }

  private void assertRelayRefuses(Link link, Reason reason, Alert alert) throws TlsException {
    link.pump();
    assertEquals(reason, relayFailure().reason());
    assertEquals(
        alert, assertInstanceOf(AlertReceivedException.class, link.client.failure()).alert());
    assertFalse(link.server.connection.isEstablished());
  }

  private Link tampered(UnaryOperator<byte[]> tamper) throws TlsException {
    Link link = Link.of(client(KEY), retryingBackend());
    link.client.tamper = tamper;
    return relayed(link);
  }

  @Test
  void theRelayChecksBothHellos() throws TlsException {
    assertRelayRefuses(
        tampered(Tamper.clientHello(1, InnerHello::mark)),
        EchProblem.WRONG_ECH_TYPE,
        Alert.ILLEGAL_PARAMETER);
    assertRelayRefuses(
        tampered(Tamper.clientHello(2, SplitModeTest::withoutEch)),
        Misbehavior.MISSING_EXTENSION,
        Alert.MISSING_EXTENSION);
    assertRelayRefuses(
        tampered(Tamper.clientHello(2, outer -> outer.edit(e -> e.flag(0x1234)))),
        EchProblem.SECOND_HELLO_NOT_AUTHENTIC,
        Alert.DECRYPT_ERROR);
  }

  @Test
  void bothInnerHellosMustHaveOneNameInAscii() throws Exception {
    assertRelayRefuses(
        naming(Peers.NAME, "other.test"), Misbehavior.CHANGED_AFTER_RETRY, Alert.ILLEGAL_PARAMETER);
    // IDNA would drop the soft hyphen.
    assertRelayRefuses(
        naming("\u00ad" + Peers.NAME),
        Malformation.INVALID_SERVER_NAME,
        Malformation.INVALID_SERVER_NAME.alert().orElseThrow());
  }

  /**
   * Seals, into each hello of a client that sends GREASE, an inner one with the next of {@code
   * names}.
   */
  private Link naming(String... names) throws Exception {
    EchConfig config = KEY.configs().configs().get(0);
    HpkeSuite suite = config.usableSuite(Peers.PROVIDER).orElseThrow();
    Sender sender = config.hpke(suite, Peers.PROVIDER).sender(KEY.privateKey().publicKey());
    Link link =
        Link.of(Peers.client(ProtocolVersion.TLS_1_3).with(Ech.grease()), retryingBackend());
    for (int i = 0; i < names.length; i++) {
      byte[] name = names[i].getBytes(ISO_8859_1);
      byte[] enc = i == 0 ? sender.enc() : new byte[0];
      UnaryOperator<byte[]> earlier = link.client.tamper;
      UnaryOperator<byte[]> seal =
          Tamper.clientHello(
              i + 1,
              outer -> {
                byte[] inner =
                    InnerHello.mark(outer)
                        .withSessionId(new byte[0])
                        .edit(
                            e ->
                                e.put(
                                    ExtensionType.SERVER_NAME,
                                    out -> out.vector16(list -> list.u8(0).opaque16(name))))
                        .message()
                        .body();
                byte[] aad =
                    OuterExtension.of(suite, config.id(), enc, new byte[inner.length + 16])
                        .addTo(outer)
                        .message()
                        .body();
                return OuterExtension.of(
                        suite, config.id(), enc, assertDoesNotThrow(() -> sender.seal(aad, inner)))
                    .addTo(outer);
              });
      link.client.tamper = record -> seal.apply(earlier.apply(record));
    }
    return relayed(link);
  }

  private static ClientHello withoutEch(ClientHello hello) {
    return hello.edit(extensions -> extensions.remove(OuterExtension.TYPE));
  }

  private static byte[] concat(byte[] first, byte[] second) {
    return ByteBuffer.allocate(first.length + second.length).put(first).put(second).array();
  }

  @Test
  void theRelayChecksTheRecordsUpToTheSecondHello() throws TlsException {
    assertRelayRefuses(
        tampered(hello -> concat(hello, hello)),
        Misbehavior.UNEXPECTED_MESSAGE,
        Alert.UNEXPECTED_MESSAGE);
    refusesAfterRetryRequest(
        new byte[] {23, 3, 3, 0x41, 1}, Malformation.RECORD_TOO_LARGE, Alert.RECORD_OVERFLOW);
    refusesAfterRetryRequest(
        Link.record(99), Malformation.NOT_A_TLS_RECORD, Alert.UNEXPECTED_MESSAGE);
    refusesAfterRetryRequest(Link.record(22), Malformation.EMPTY_RECORD, Alert.UNEXPECTED_MESSAGE);
    refusesAfterRetryRequest(
        Link.record(22, new byte[] {1, 1, 0, 1}),
        Malformation.MESSAGE_TOO_LARGE,
        Alert.ILLEGAL_PARAMETER);
    refusesAfterRetryRequest(
        Link.record(22, new byte[] {1, 0, 0, 0, 1}),
        Misbehavior.MESSAGE_SPANS_KEY_CHANGE,
        Alert.UNEXPECTED_MESSAGE);
    refusesAfterRetryRequest(
        concat(Link.record(22, (byte) 1), Link.record(20, (byte) 1)),
        Misbehavior.INTERLEAVED_RECORD,
        Alert.UNEXPECTED_MESSAGE);
  }

  /** Sends {@code bytes} in place of the ChangeCipherSpec that precedes the second hello. */
  private void refusesAfterRetryRequest(byte[] bytes, Reason reason, Alert alert)
      throws TlsException {
    assertRelayRefuses(tampered(record -> record[0] == 20 ? bytes : record), reason, alert);
  }

  @Test
  void aBackendsAlertPassesAndOtherTalkDoesNot() throws TlsException {
    Link refusing =
        relayed(Link.of(client(KEY).applicationProtocols("a"), backend().applicationProtocols("b")))
            .pump();
    assertEquals(
        Alert.NO_APPLICATION_PROTOCOL,
        assertInstanceOf(AlertReceivedException.class, refusing.client.failure()).alert());

    Link link = relayed(Link.of(client(KEY), backend()));
    link.server.tamper = record -> pass(link, "HTTP/1.1 400".getBytes(ISO_8859_1), relay::toClient);
    assertRelayRefuses(link, LocalFailure.INTERNAL_ERROR, Alert.INTERNAL_ERROR);
  }

  @Test
  void aBackendServesPlainHellosAndRefusesEncryptedOnes() throws TlsException {
    assertEquals(
        EchStatus.NONE, Ech.status(Link.of(Peers.client(), backend()).connect().serverInfo()));
    Link.of(client(KEY), backend())
        .assertServerRefuses(EchProblem.WRONG_ECH_TYPE, Alert.ILLEGAL_PARAMETER);

    Link longMarker = Link.of(Peers.client(), backend());
    longMarker.client.tamper =
        Tamper.clientHello(
            1, hello -> hello.edit(e -> e.put(OuterExtension.TYPE, new byte[] {1, 0})));
    longMarker.assertServerRefuses(Malformation.TRAILING_BYTES, Alert.DECODE_ERROR);

    Link markedLate = Link.of(Peers.client(), retryingBackend());
    markedLate.client.tamper = Tamper.clientHello(2, InnerHello::mark);
    markedLate.assertServerRefuses(Misbehavior.CHANGED_AFTER_RETRY, Alert.ILLEGAL_PARAMETER);
  }
}
