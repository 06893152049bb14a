package org.mortisetls.core;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.mortisetls.api.ProtocolVersion.TLS_1_2;
import static org.mortisetls.api.ProtocolVersion.TLS_1_3;
import static org.mortisetls.api.error.Alert.BAD_RECORD_MAC;
import static org.mortisetls.api.error.Alert.DECODE_ERROR;
import static org.mortisetls.api.error.Alert.HANDSHAKE_FAILURE;
import static org.mortisetls.api.error.Alert.ILLEGAL_PARAMETER;
import static org.mortisetls.api.error.Alert.PROTOCOL_VERSION;
import static org.mortisetls.api.error.Alert.RECORD_OVERFLOW;
import static org.mortisetls.api.error.Malformation.EMPTY_RECORD;
import static org.mortisetls.api.error.Malformation.MALFORMED_ALERT;
import static org.mortisetls.api.error.Malformation.MALFORMED_CHANGE_CIPHER_SPEC;
import static org.mortisetls.api.error.Malformation.MESSAGE_TOO_LARGE;
import static org.mortisetls.api.error.Malformation.NOT_A_TLS_RECORD;
import static org.mortisetls.api.error.Malformation.RECORD_NOT_AUTHENTIC;
import static org.mortisetls.api.error.Malformation.RECORD_TOO_LARGE;
import static org.mortisetls.api.error.Malformation.RECORD_WITHOUT_TYPE;
import static org.mortisetls.api.error.Malformation.UNKNOWN_ALERT_LEVEL;
import static org.mortisetls.api.error.Malformation.WRONG_RECORD_VERSION;
import static org.mortisetls.api.error.Misbehavior.INTERLEAVED_RECORD;
import static org.mortisetls.api.error.Misbehavior.RENEGOTIATION_AFTER_REFUSAL;
import static org.mortisetls.api.error.Misbehavior.TOO_MANY_CHANGE_CIPHER_SPECS;
import static org.mortisetls.api.error.Misbehavior.TOO_MANY_EMPTY_RECORDS;
import static org.mortisetls.api.error.Misbehavior.TOO_MANY_KEY_UPDATES;
import static org.mortisetls.api.error.Misbehavior.TOO_MANY_WARNINGS;
import static org.mortisetls.api.error.Misbehavior.UNEXPECTED_RECORD;
import static org.mortisetls.core.internal.spi.MessageType.CLIENT_HELLO;
import static org.mortisetls.core.internal.spi.MessageType.HELLO_REQUEST;
import static org.mortisetls.core.testing.Peers.client;
import static org.mortisetls.core.testing.Peers.server;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mortisetls.api.CipherSuite;
import org.mortisetls.api.ProtocolVersion;
import org.mortisetls.api.error.Alert;
import org.mortisetls.api.error.AlertReceivedException;
import org.mortisetls.api.error.Misbehavior;
import org.mortisetls.api.error.Reason;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.api.key.Secret;
import org.mortisetls.core.internal.handshake.MessageFilter;
import org.mortisetls.core.internal.schedule.Suite;
import org.mortisetls.core.internal.spi.Message;
import org.mortisetls.core.internal.spi.MessageType;
import org.mortisetls.core.testing.Link;
import org.mortisetls.core.testing.Peers;
import org.mortisetls.core.testing.Tamper;

/**
 * The checks of the record layer. A record that no honest end would seal is forged from the key
 * log.
 */
class BadRecordTest {
  private final Map<String, Secret> secrets = new HashMap<>();
  private final Suite suite = new Suite(CipherSuite.TLS_AES_128_GCM_SHA256, Peers.PROVIDER);
  private long sequence;

  private Link connected(ServerConfig.Builder server) throws TlsException {
    return Link.of(
            client(), server.keyLog((label, random, secret) -> secrets.put(label, secret.copy())))
        .pump();
  }

  /** Seals {@code plaintext}, which must bring its own type, as the client's next record. */
  private byte[] forge(byte... plaintext) {
    Secret secret = secrets.get("CLIENT_TRAFFIC_SECRET_0");
    byte[] record = Link.record(23, new byte[plaintext.length + 16]);
    byte[] nonce = Suite.nonce(suite.expandLabel(secret, "iv", 12), sequence++, new byte[12]);
    suite
        .aead()
        .key(suite.expandLabel(secret, "key", 16))
        .seal(
            nonce,
            Arrays.copyOf(record, 5),
            ByteBuffer.wrap(plaintext),
            0,
            plaintext.length,
            ByteBuffer.wrap(record),
            5);
    return record;
  }

  private static byte[] hex(String digits) {
    return HexFormat.of().parseHex(digits.replace(" ", ""));
  }

  static Stream<Arguments> firstBytes() {
    return Stream.of(
        Arguments.of("47 4554 202f", NOT_A_TLS_RECORD, Alert.UNEXPECTED_MESSAGE),
        Arguments.of("80 2e01 0002", NOT_A_TLS_RECORD, Alert.UNEXPECTED_MESSAGE),
        Arguments.of("16 0200 0001", WRONG_RECORD_VERSION, PROTOCOL_VERSION),
        Arguments.of("16 0301 4001", RECORD_TOO_LARGE, RECORD_OVERFLOW),
        Arguments.of("16 0301 0000", EMPTY_RECORD, Alert.UNEXPECTED_MESSAGE),
        Arguments.of("16 0301 0004 01020001", MESSAGE_TOO_LARGE, ILLEGAL_PARAMETER),
        Arguments.of(
            "16 0301 0004 02000000", Misbehavior.UNEXPECTED_MESSAGE, Alert.UNEXPECTED_MESSAGE),
        Arguments.of("14 0303 0001 01", UNEXPECTED_RECORD, Alert.UNEXPECTED_MESSAGE),
        Arguments.of("17 0303 0001 01", UNEXPECTED_RECORD, Alert.UNEXPECTED_MESSAGE),
        Arguments.of(
            "16 0301 0001 01 17 0303 0001 00", INTERLEAVED_RECORD, Alert.UNEXPECTED_MESSAGE),
        Arguments.of(
            "16 0301 0001 01 15 0303 0002 015a", INTERLEAVED_RECORD, Alert.UNEXPECTED_MESSAGE),
        Arguments.of("15 0303 0001 02", MALFORMED_ALERT, DECODE_ERROR),
        Arguments.of("15 0303 0002 0328", UNKNOWN_ALERT_LEVEL, ILLEGAL_PARAMETER),
        Arguments.of("15 0303 0002 0170".repeat(5), TOO_MANY_WARNINGS, Alert.UNEXPECTED_MESSAGE));
  }

  @ParameterizedTest
  @MethodSource
  void firstBytes(String bytes, Reason reason, Alert alert) throws TlsException {
    Link link = Link.of(client(), server());
    link.server.input(hex(bytes));
    link.assertServerRefuses(reason, alert);
  }

  static Stream<Arguments> afterTheClientHello() {
    return Stream.of(
        Arguments.of("14 0303 0001 02", MALFORMED_CHANGE_CIPHER_SPEC, Alert.UNEXPECTED_MESSAGE),
        Arguments.of(
            "14 0303 0001 01".repeat(33), TOO_MANY_CHANGE_CIPHER_SPECS, Alert.UNEXPECTED_MESSAGE),
        Arguments.of("16 0303 0004 14000000", UNEXPECTED_RECORD, Alert.UNEXPECTED_MESSAGE),
        Arguments.of("17 0303 4101", RECORD_TOO_LARGE, RECORD_OVERFLOW),
        Arguments.of("17 0301 0020", WRONG_RECORD_VERSION, PROTOCOL_VERSION),
        Arguments.of("17 0303 0001 00", RECORD_NOT_AUTHENTIC, BAD_RECORD_MAC));
  }

  @ParameterizedTest
  @MethodSource
  void afterTheClientHello(String bytes, Reason reason, Alert alert) throws TlsException {
    Link link = Link.of(client(), server());
    link.server.input(link.client.output());
    link.client.input(link.server.output());
    link.server.input(hex(bytes));
    link.assertServerRefuses(reason, alert);
  }

  @ParameterizedTest
  @ValueSource(strings = {"015a", "0100", "0228"})
  void aServerThatHasKeysMayNotSendAnAlertInTheClear(String alert) throws TlsException {
    Link link = Link.of(client(), server());
    link.server.input(link.client.output());
    link.client.input(Link.split(link.server.output()).get(0));
    link.client.input(hex("15 0303 0002" + alert));
    link.assertClientRefuses(UNEXPECTED_RECORD, Alert.UNEXPECTED_MESSAGE);
  }

  static Stream<Arguments> sealed() {
    return Stream.of(
        Arguments.of("", 1, RECORD_WITHOUT_TYPE, Alert.UNEXPECTED_MESSAGE),
        Arguments.of("000000", 1, RECORD_WITHOUT_TYPE, Alert.UNEXPECTED_MESSAGE),
        Arguments.of("01 14", 1, UNEXPECTED_RECORD, Alert.UNEXPECTED_MESSAGE),
        Arguments.of("01 18", 1, UNEXPECTED_RECORD, Alert.UNEXPECTED_MESSAGE),
        Arguments.of("16", 1, EMPTY_RECORD, Alert.UNEXPECTED_MESSAGE),
        Arguments.of("15", 1, EMPTY_RECORD, Alert.UNEXPECTED_MESSAGE),
        Arguments.of("17", 33, TOO_MANY_EMPTY_RECORDS, Alert.UNEXPECTED_MESSAGE),
        Arguments.of("015a 15", 5, TOO_MANY_WARNINGS, Alert.UNEXPECTED_MESSAGE),
        Arguments.of("01000000 16", 1, Misbehavior.UNEXPECTED_MESSAGE, Alert.UNEXPECTED_MESSAGE),
        Arguments.of("04000000 16", 1, Misbehavior.UNEXPECTED_MESSAGE, Alert.UNEXPECTED_MESSAGE),
        Arguments.of("4117" + "00".repeat(16384), 1, RECORD_TOO_LARGE, RECORD_OVERFLOW));
  }

  @ParameterizedTest(name = "{2}")
  @MethodSource
  void sealed(String plaintext, int times, Reason reason, Alert alert) throws TlsException {
    Link link = connected(server());
    for (int i = 0; i < times; i++) {
      assertEquals(Optional.empty(), link.server.connection.failure());
      link.server.input(forge(hex(plaintext)));
    }
    link.assertServerRefuses(reason, alert);
  }

  @ParameterizedTest
  @ValueSource(strings = {"14 0303 0001 01", "15 0303 0002 0100"})
  void nothingUnprotectedFollowsTheHandshake(String record) throws TlsException {
    Link link = connected(server());
    link.server.input(hex(record));
    link.assertServerRefuses(UNEXPECTED_RECORD, Alert.UNEXPECTED_MESSAGE);
  }

  @Test
  void dataRefillsTheBudgets() throws TlsException {
    Link link = connected(server());
    for (int i = 0; i < 100; i++) {
      link.server.input(forge(hex(i % 30 == 0 ? "41 17 0000" : "17")));
    }
    assertEquals("AAAA", link.server.received.toString(US_ASCII));
    assertEquals(Optional.empty(), link.server.connection.failure());
  }

  @Test
  void floodOfKeyUpdates() throws TlsException {
    Link link = connected(server());
    for (int i = 0; i < 33; i++) {
      link.client.connection.updateKeys();
    }
    link.assertServerRefuses(TOO_MANY_KEY_UPDATES, Alert.UNEXPECTED_MESSAGE);
  }

  @Test
  void recordOverTheLimitThatWeAnnounced() throws TlsException {
    Link link = connected(server().recordSizeLimit(64));
    link.server.input(forge(hex("41".repeat(64) + "17")));
    link.assertServerRefuses(RECORD_TOO_LARGE, RECORD_OVERFLOW);
  }

  @Test
  void anErrorAlertIsFatalWhateverItsLevel() throws TlsException {
    Link link = connected(server());
    link.server.input(forge(hex("0128 15")));
    assertEquals(
        HANDSHAKE_FAILURE,
        assertInstanceOf(AlertReceivedException.class, link.server.failure()).alert());
    assertFalse(link.server.connection.hasOutput());
  }

  @ParameterizedTest
  @EnumSource
  void changedReplayedOrDroppedRecords(ProtocolVersion version) throws TlsException {
    List<BiFunction<byte[], byte[], byte[]>> attacks =
        List.of((first, second) -> Tamper.flipLastBit(first), (first, second) -> second);
    for (BiFunction<byte[], byte[], byte[]> attack : attacks) {
      Link link = Link.of(client(version), server()).pump();
      link.server.input(
          attack.apply(
              link.client.output(ByteBuffer.allocate(9)),
              link.client.output(ByteBuffer.allocate(9))));
      link.assertServerRefuses(RECORD_NOT_AUTHENTIC, BAD_RECORD_MAC);
    }
    Link link = Link.of(client(version), server()).connect();
    link.server.received.reset();
    link.server.input(link.client.sent.get(link.client.sent.size() - 1));
    link.assertServerRefuses(RECORD_NOT_AUTHENTIC, BAD_RECORD_MAC);
  }

  @Test
  void renegotiationIsDeclinedOnceAndThenFatal() throws TlsException {
    for (boolean byServer : List.of(true, false)) {
      Link link = Link.of(client(TLS_1_2), server()).connect();
      Link.End asker = byServer ? link.server : link.client;
      Link.End judge = link.peerOf(asker);
      Message request = byServer ? Message.empty(HELLO_REQUEST) : Message.empty(CLIENT_HELLO);
      asker.connection.transport.send(request);
      judge.input(asker.output());
      byte[] warning = judge.output();
      assertEquals(21, warning[0]);
      asker.input(warning);
      link.connect();

      judge.received.reset();
      asker.connection.transport.send(request);
      link.assertRefuses(judge, RENEGOTIATION_AFTER_REFUSAL, Alert.UNEXPECTED_MESSAGE);
    }
  }

  @Test
  void aClientOfOneVersionKeepsItsRulesBeforeTheServerHello() throws TlsException {
    Link newer = Link.of(client(TLS_1_3), server());
    newer.client.input(hex("15 0303 0002 0128"));
    assertEquals(
        HANDSHAKE_FAILURE,
        assertInstanceOf(AlertReceivedException.class, newer.client.failure()).alert());

    Link older = Link.of(client(TLS_1_2), server());
    older.server.input(older.client.output());
    older.client.input(hex("14 0303 0001 01"));
    older.assertClientRefuses(Misbehavior.UNEXPECTED_MESSAGE, Alert.UNEXPECTED_MESSAGE);
  }

  @Test
  void theRecordThatAgreesToOurLimitMustKeepIt() throws TlsException {
    AtomicReference<TlsConnection> culprit = new AtomicReference<>();
    MessageFilter forgetful =
        Tamper.message(
            MessageType.ENCRYPTED_EXTENSIONS,
            message -> {
              culprit.get().transport.writer().limitPlaintext(16385);
              return message;
            });
    Link link = Link.of(client().recordSizeLimit(64), server().noResumption().with(forgetful));
    culprit.set(link.server.connection);
    link.assertClientRefuses(RECORD_TOO_LARGE, RECORD_OVERFLOW);
  }
}
