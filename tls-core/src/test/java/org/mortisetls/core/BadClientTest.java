package org.mortisetls.core;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;
import static org.mortisetls.api.ProtocolVersion.TLS_1_2;
import static org.mortisetls.api.ProtocolVersion.TLS_1_3;
import static org.mortisetls.api.error.Alert.CERTIFICATE_REQUIRED;
import static org.mortisetls.api.error.Alert.DECODE_ERROR;
import static org.mortisetls.api.error.Alert.DECRYPT_ERROR;
import static org.mortisetls.api.error.Alert.HANDSHAKE_FAILURE;
import static org.mortisetls.api.error.Alert.ILLEGAL_PARAMETER;
import static org.mortisetls.api.error.Alert.NO_APPLICATION_PROTOCOL;
import static org.mortisetls.api.error.Alert.PROTOCOL_VERSION;
import static org.mortisetls.api.error.Alert.UNSUPPORTED_CERTIFICATE;
import static org.mortisetls.api.error.Alert.UNSUPPORTED_EXTENSION;
import static org.mortisetls.api.error.Incompatibility.CLIENT_CERTIFICATE_REQUIRED;
import static org.mortisetls.api.error.Incompatibility.CLIENT_CERTIFICATE_REQUIRED_TLS12;
import static org.mortisetls.api.error.Incompatibility.EXTENDED_MASTER_SECRET_REQUIRED;
import static org.mortisetls.api.error.Incompatibility.NO_COMMON_CERTIFICATE_TYPE;
import static org.mortisetls.api.error.Incompatibility.NO_COMMON_GROUP;
import static org.mortisetls.api.error.Incompatibility.NO_COMMON_POINT_FORMAT;
import static org.mortisetls.api.error.Incompatibility.NO_COMMON_PROTOCOL;
import static org.mortisetls.api.error.Incompatibility.NO_COMMON_SUITE;
import static org.mortisetls.api.error.Incompatibility.NO_COMMON_VERSION;
import static org.mortisetls.api.error.Incompatibility.NO_USABLE_IDENTITY;
import static org.mortisetls.api.error.Malformation.INVALID_AUTHORITY_NAME;
import static org.mortisetls.api.error.Malformation.INVALID_SERVER_NAME;
import static org.mortisetls.api.error.Malformation.LENGTH_OUT_OF_RANGE;
import static org.mortisetls.api.error.Malformation.TRAILING_BYTES;
import static org.mortisetls.api.error.Misbehavior.BINDER_COUNT_MISMATCH;
import static org.mortisetls.api.error.Misbehavior.CHANGED_AFTER_RETRY;
import static org.mortisetls.api.error.Misbehavior.COOKIE_MISMATCH;
import static org.mortisetls.api.error.Misbehavior.DUPLICATE_KEY_SHARE;
import static org.mortisetls.api.error.Misbehavior.EXTENDED_MASTER_SECRET_DROPPED;
import static org.mortisetls.api.error.Misbehavior.INVALID_KEY_SHARE;
import static org.mortisetls.api.error.Misbehavior.INVALID_RENEGOTIATION_INFO;
import static org.mortisetls.api.error.Misbehavior.KEY_SHARE_REQUIRED;
import static org.mortisetls.api.error.Misbehavior.MESSAGE_SPANS_KEY_CHANGE;
import static org.mortisetls.api.error.Misbehavior.PSK_NOT_LAST;
import static org.mortisetls.api.error.Misbehavior.UNOFFERED_SIGNATURE_SCHEME;
import static org.mortisetls.api.error.Misbehavior.UNSOLICITED_EXTENSION;
import static org.mortisetls.api.error.Misbehavior.WRONG_BINDER;
import static org.mortisetls.api.error.Misbehavior.WRONG_COMPRESSION;
import static org.mortisetls.api.error.Misbehavior.WRONG_FINISHED;
import static org.mortisetls.api.error.Misbehavior.WRONG_LEGACY_VERSION;
import static org.mortisetls.api.error.Misbehavior.WRONG_SIGNATURE;
import static org.mortisetls.core.internal.spi.ExtensionType.ALPN;
import static org.mortisetls.core.internal.spi.ExtensionType.CERTIFICATE_AUTHORITIES;
import static org.mortisetls.core.internal.spi.ExtensionType.CLIENT_CERTIFICATE_TYPE;
import static org.mortisetls.core.internal.spi.ExtensionType.COMPRESS_CERTIFICATE;
import static org.mortisetls.core.internal.spi.ExtensionType.COOKIE;
import static org.mortisetls.core.internal.spi.ExtensionType.EARLY_DATA;
import static org.mortisetls.core.internal.spi.ExtensionType.EC_POINT_FORMATS;
import static org.mortisetls.core.internal.spi.ExtensionType.EXTENDED_MASTER_SECRET;
import static org.mortisetls.core.internal.spi.ExtensionType.KEY_SHARE;
import static org.mortisetls.core.internal.spi.ExtensionType.PRE_SHARED_KEY;
import static org.mortisetls.core.internal.spi.ExtensionType.PSK_KEY_EXCHANGE_MODES;
import static org.mortisetls.core.internal.spi.ExtensionType.QUIC_TRANSPORT_PARAMETERS;
import static org.mortisetls.core.internal.spi.ExtensionType.RENEGOTIATION_INFO;
import static org.mortisetls.core.internal.spi.ExtensionType.SERVER_CERTIFICATE_TYPE;
import static org.mortisetls.core.internal.spi.ExtensionType.SERVER_NAME;
import static org.mortisetls.core.internal.spi.ExtensionType.SIGNATURE_ALGORITHMS;
import static org.mortisetls.core.internal.spi.ExtensionType.STATUS_REQUEST;
import static org.mortisetls.core.internal.spi.ExtensionType.SUPPORTED_GROUPS;
import static org.mortisetls.core.internal.spi.ExtensionType.SUPPORTED_VERSIONS;
import static org.mortisetls.core.internal.spi.MessageType.CERTIFICATE;
import static org.mortisetls.core.internal.spi.MessageType.CERTIFICATE_VERIFY;
import static org.mortisetls.core.internal.spi.MessageType.CLIENT_KEY_EXCHANGE;
import static org.mortisetls.core.internal.spi.MessageType.END_OF_EARLY_DATA;
import static org.mortisetls.core.internal.spi.MessageType.FINISHED;
import static org.mortisetls.core.testing.Peers.client;
import static org.mortisetls.core.testing.Peers.server;

import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.mortisetls.api.CipherSuite;
import org.mortisetls.api.NamedGroup;
import org.mortisetls.api.ProtocolVersion;
import org.mortisetls.api.error.Alert;
import org.mortisetls.api.error.Malformation;
import org.mortisetls.api.error.Misbehavior;
import org.mortisetls.api.error.Reason;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.api.key.Secret;
import org.mortisetls.core.handshake.ConnectionInfo;
import org.mortisetls.core.internal.handshake.MessageFilter;
import org.mortisetls.core.internal.spi.ClientHello;
import org.mortisetls.core.internal.spi.CodeList;
import org.mortisetls.core.internal.spi.Extensions;
import org.mortisetls.core.internal.spi.Message;
import org.mortisetls.core.internal.wire.CertificateMessage;
import org.mortisetls.core.internal.wire.DigitallySigned;
import org.mortisetls.core.internal.wire.ExtensionBodies;
import org.mortisetls.core.internal.wire.KeyShareEntry;
import org.mortisetls.core.internal.wire.OfferedPsks;
import org.mortisetls.core.session.ExternalPsk;
import org.mortisetls.core.session.TicketKey;
import org.mortisetls.core.session.TicketKeys;
import org.mortisetls.core.testing.Link;
import org.mortisetls.core.testing.Peers;
import org.mortisetls.core.testing.Tamper;
import org.mortisetls.core.trust.PeerVerifier;

/** Each check that a server makes, against a client that fails it. */
class BadClientTest {
  private static final PeerVerifier PINNED_CLIENT =
      PeerVerifier.pinnedRawKeys(List.of(Peers.CLIENT.credential().publicKey()));

  private final List<DynamicTest> cases = new ArrayList<>();
  private Supplier<ClientConfig.Builder> client = Peers::client;
  private Supplier<ServerConfig.Builder> server = Peers::server;
  private int helloNumber = 1;

  private void refusesHello(
      String name, Reason reason, Alert alert, Tamper.Edit<ClientHello> misdeed) {
    ClientConfig culprit = client.get().build();
    ServerConfig judge = server.get().build();
    UnaryOperator<byte[]> tamper = Tamper.clientHello(helloNumber, misdeed);
    cases.add(
        dynamicTest(
            name,
            () -> {
              Link link = Link.of(culprit, judge);
              link.client.tamper = tamper;
              link.assertServerRefuses(reason, alert);
            }));
  }

  private void refuses(String name, Reason reason, Alert alert, MessageFilter misdeed) {
    ClientConfig culprit = client.get().with(misdeed).build();
    ServerConfig judge = server.get().build();
    cases.add(dynamicTest(name, () -> Link.of(culprit, judge).assertServerRefuses(reason, alert)));
  }

  private static Tamper.Edit<ClientHello> edit(Consumer<Extensions.Builder> edit) {
    return hello -> hello.edit(edit);
  }

  private static Tamper.Edit<ClientHello> fields(
      int version, CodeList suites, CodeList compression) {
    return h ->
        new ClientHello(
            version,
            h.random(),
            h.sessionId(),
            suites.isEmpty() ? h.suites() : suites,
            compression,
            h.extensions());
  }

  private static Tamper.Edit<ClientHello> shares(KeyShareEntry... entries) {
    return edit(
        e ->
            e.put(
                KEY_SHARE,
                out ->
                    out.vector16(list -> Stream.of(entries).forEach(entry -> entry.write(list)))));
  }

  @TestFactory
  List<DynamicTest> clientHello() {
    CodeList unknown = CodeList.of(0x1234);
    refusesHello(
        "unknown versions",
        NO_COMMON_VERSION,
        PROTOCOL_VERSION,
        edit(e -> e.put(SUPPORTED_VERSIONS, ExtensionBodies.shortCodeList(unknown))));
    refusesHello(
        "legacy version",
        WRONG_LEGACY_VERSION,
        PROTOCOL_VERSION,
        fields(0x0300, CodeList.EMPTY, CodeList.of(0)));
    refusesHello(
        "compression",
        WRONG_COMPRESSION,
        ILLEGAL_PARAMETER,
        fields(0x0303, CodeList.EMPTY, CodeList.of(1, 0)));
    refusesHello(
        "unknown suites",
        NO_COMMON_SUITE,
        HANDSHAKE_FAILURE,
        fields(0x0303, unknown, CodeList.of(0)));
    refusesHello(
        "unknown groups",
        NO_COMMON_GROUP,
        HANDSHAKE_FAILURE,
        edit(e -> e.put(SUPPORTED_GROUPS, ExtensionBodies.longCodeList(unknown))));
    refusesHello(
        "unknown schemes",
        NO_USABLE_IDENTITY,
        HANDSHAKE_FAILURE,
        edit(e -> e.put(SIGNATURE_ALGORITHMS, ExtensionBodies.longCodeList(unknown))));
    refusesHello(
        "odd list",
        TRAILING_BYTES,
        DECODE_ERROR,
        edit(e -> e.put(SUPPORTED_GROUPS, out -> out.opaque16(new byte[3]))));
    for (int type : new int[] {SUPPORTED_GROUPS, KEY_SHARE, SIGNATURE_ALGORITHMS}) {
      refusesHello(
          "no extension " + type,
          Misbehavior.MISSING_EXTENSION,
          Alert.MISSING_EXTENSION,
          edit(e -> e.remove(type)));
    }
    KeyShareEntry zero = new KeyShareEntry(0x1d, new byte[32]);
    refusesHello(
        "two shares for a group", DUPLICATE_KEY_SHARE, ILLEGAL_PARAMETER, shares(zero, zero));
    refusesHello(
        "short hybrid share",
        INVALID_KEY_SHARE,
        ILLEGAL_PARAMETER,
        shares(new KeyShareEntry(0x11ec, new byte[1215])));

    refusesHello(
        "two names",
        INVALID_SERVER_NAME,
        ILLEGAL_PARAMETER,
        edit(
            e -> e.put(SERVER_NAME, out -> out.opaque16(new byte[] {0, 0, 1, 'a', 0, 0, 1, 'b'}))));
    refusesHello(
        "empty protocol",
        LENGTH_OUT_OF_RANGE,
        DECODE_ERROR,
        edit(e -> e.put(ALPN, ExtensionBodies.protocols(List.of("")))));
    refusesHello(
        "no protocol",
        LENGTH_OUT_OF_RANGE,
        DECODE_ERROR,
        edit(e -> e.put(ALPN, ExtensionBodies.protocols(List.of()))));
    refusesHello(
        "no type for the server",
        LENGTH_OUT_OF_RANGE,
        DECODE_ERROR,
        edit(e -> e.put(SERVER_CERTIFICATE_TYPE, new byte[1])));
    refusesHello(
        "authority that is no name",
        INVALID_AUTHORITY_NAME,
        DECODE_ERROR,
        edit(
            e ->
                e.put(
                    CERTIFICATE_AUTHORITIES,
                    out -> out.vector16(list -> list.opaque16(new byte[1])))));
    refusesHello(
        "QUIC parameters",
        UNSOLICITED_EXTENSION,
        UNSUPPORTED_EXTENSION,
        edit(e -> e.flag(QUIC_TRANSPORT_PARAMETERS)));
    refusesHello(
        "only raw keys",
        NO_COMMON_CERTIFICATE_TYPE,
        UNSUPPORTED_CERTIFICATE,
        edit(e -> e.put(SERVER_CERTIFICATE_TYPE, new byte[] {1, 2})));
    refusesHello(
        "X.509 alone as the server's type",
        Misbehavior.MISPLACED_EXTENSION,
        ILLEGAL_PARAMETER,
        edit(e -> e.put(SERVER_CERTIFICATE_TYPE, new byte[] {1, 0})));
    refusesHello(
        "empty status request",
        Malformation.TRUNCATED_MESSAGE,
        DECODE_ERROR,
        edit(e -> e.flag(STATUS_REQUEST)));
    refusesHello(
        "a compression algorithm twice",
        Malformation.DUPLICATE_EXTENSION,
        DECODE_ERROR,
        edit(
            e -> e.put(COMPRESS_CERTIFICATE, ExtensionBodies.shortCodeList(CodeList.of(1, 2, 1)))));
    server = () -> server().requestClientCertificate(Peers.ROOTS);
    refusesHello(
        "X.509 alone as the client's type",
        Misbehavior.MISPLACED_EXTENSION,
        ILLEGAL_PARAMETER,
        edit(e -> e.put(CLIENT_CERTIFICATE_TYPE, new byte[] {1, 0})));
    server = () -> ServerConfig.builder().identity(Peers.rawKey(Peers.SERVER));
    refusesHello("no word of raw keys", NO_USABLE_IDENTITY, HANDSHAKE_FAILURE, hello -> hello);
    server =
        () -> server().groups(NamedGroup.X25519, NamedGroup.SECP256R1).applicationProtocols("h2");
    refusesHello("low-order point", INVALID_KEY_SHARE, ILLEGAL_PARAMETER, shares(zero));
    byte[] offCurve = new byte[65];
    offCurve[0] = 4;
    refusesHello(
        "point off the curve",
        INVALID_KEY_SHARE,
        ILLEGAL_PARAMETER,
        shares(new KeyShareEntry(0x17, offCurve)));
    refusesHello(
        "unknown protocol",
        NO_COMMON_PROTOCOL,
        NO_APPLICATION_PROTOCOL,
        edit(e -> e.put(ALPN, ExtensionBodies.protocols(List.of("h3")))));
    return cases;
  }

  @TestFactory
  List<DynamicTest> secondClientHello() {
    server = () -> server().groups(NamedGroup.SECP256R1);
    helloNumber = 2;
    refusesHello("no cookie", COOKIE_MISMATCH, ILLEGAL_PARAMETER, edit(e -> e.remove(COOKIE)));
    refusesHello(
        "wrong cookie",
        COOKIE_MISMATCH,
        ILLEGAL_PARAMETER,
        edit(e -> e.put(COOKIE, out -> out.opaque16(new byte[16]))));
    refusesHello("no share", KEY_SHARE_REQUIRED, ILLEGAL_PARAMETER, shares());
    refusesHello(
        "early data", CHANGED_AFTER_RETRY, ILLEGAL_PARAMETER, edit(e -> e.flag(EARLY_DATA)));
    refusesHello(
        "another name",
        CHANGED_AFTER_RETRY,
        ILLEGAL_PARAMETER,
        edit(e -> e.put(SERVER_NAME, ExtensionBodies.hostName("other.test"))));
    refusesHello(
        "other suites",
        CHANGED_AFTER_RETRY,
        ILLEGAL_PARAMETER,
        fields(0x0303, CodeList.of(0x1302), CodeList.of(0)));
    return cases;
  }

  @TestFactory
  List<DynamicTest> preSharedKeys() {
    ExternalPsk psk = ExternalPsk.of(new byte[] {1}, Secret.wrap(new byte[32]));
    client = () -> client().externalPsk(psk);
    server = () -> server().externalPsk(psk);
    refusesHello(
        "changed under the binder", WRONG_BINDER, DECRYPT_ERROR, edit(e -> e.flag(0x1234)));
    refusesHello(
        "no modes",
        Misbehavior.MISSING_EXTENSION,
        Alert.MISSING_EXTENSION,
        edit(e -> e.remove(PSK_KEY_EXCHANGE_MODES)));
    refusesHello(
        "not last",
        PSK_NOT_LAST,
        ILLEGAL_PARAMETER,
        h -> h.withExtensions(h.extensions().toBuilder().flag(0x1234).build()));
    List<OfferedPsks.Entry> one = List.of(new OfferedPsks.Entry(new byte[] {1}, 0));
    refusesHello(
        "a binder too many",
        BINDER_COUNT_MISMATCH,
        ILLEGAL_PARAMETER,
        edit(
            e ->
                e.put(
                    PRE_SHARED_KEY,
                    new OfferedPsks(one, List.of(new byte[32], new byte[32]))::write)));
    refusesHello(
        "short binder",
        LENGTH_OUT_OF_RANGE,
        DECODE_ERROR,
        edit(e -> e.put(PRE_SHARED_KEY, new OfferedPsks(one, List.of(new byte[31]))::write)));
    server = () -> server().externalPsk(psk).groups(NamedGroup.SECP256R1);
    helloNumber = 2;
    refusesHello(
        "all dropped after a retry",
        Misbehavior.MISSING_EXTENSION,
        Alert.MISSING_EXTENSION,
        edit(e -> e.remove(PRE_SHARED_KEY)));
    List<OfferedPsks.Entry> other = List.of(new OfferedPsks.Entry(new byte[] {2}, 0));
    refusesHello(
        "replaced after a retry",
        CHANGED_AFTER_RETRY,
        ILLEGAL_PARAMETER,
        edit(e -> e.put(PRE_SHARED_KEY, new OfferedPsks(other, List.of(new byte[32]))::write)));
    return cases;
  }

  @Test
  void aSecondHelloMayDropOnlyATicketThatDoesNotFit() throws TlsException {
    ClientConfig config = client().build();
    ServerConfig issuer =
        server().ticketKeys(TicketKeys.of(TicketKey.generate(new SecureRandom()))).build();
    ServerConfig.Builder retrying = issuer.toBuilder().groups(NamedGroup.SECP256R1);
    Link.of(config, issuer).connect();
    Link link = Link.of(config, retrying.build());
    link.client.tamper = Tamper.clientHello(2, edit(e -> e.remove(PRE_SHARED_KEY)));
    link.assertServerRefuses(Misbehavior.MISSING_EXTENSION, Alert.MISSING_EXTENSION);
    ConnectionInfo info =
        Link.of(config, retrying.cipherSuites(CipherSuite.TLS_AES_256_GCM_SHA384).build())
            .connect()
            .serverInfo();
    assertTrue(info.wasRetried() && !info.isResumed());
  }

  @Test
  void aRequiredRawKeyIsMissedAtTheHelloAndAnOptionalOneIsNot() throws TlsException {
    Link link = Link.of(client(), server().requireClientCertificate(PINNED_CLIENT));
    link.assertServerRefuses(NO_COMMON_CERTIFICATE_TYPE, UNSUPPORTED_CERTIFICATE);
    assertEquals(
        Optional.empty(),
        Link.of(client(), server().requestClientCertificate(PINNED_CLIENT))
            .connect()
            .serverInfo()
            .peerCredential());
  }

  @TestFactory
  List<DynamicTest> tls12Hello() {
    client = () -> client(TLS_1_2);
    refusesHello(
        "TLS 1.1",
        NO_COMMON_VERSION,
        PROTOCOL_VERSION,
        fields(0x0302, CodeList.EMPTY, CodeList.of(0)));
    refusesHello(
        "SSL 3.0 beside a list of versions",
        WRONG_LEGACY_VERSION,
        PROTOCOL_VERSION,
        hello ->
            fields(0x0300, CodeList.EMPTY, CodeList.of(0))
                .apply(
                    hello.edit(
                        e ->
                            e.put(
                                SUPPORTED_VERSIONS,
                                ExtensionBodies.shortCodeList(CodeList.of(0x0303))))));
    refusesHello(
        "no groups", NO_COMMON_GROUP, HANDSHAKE_FAILURE, edit(e -> e.remove(SUPPORTED_GROUPS)));
    refusesHello(
        "no null compression",
        WRONG_COMPRESSION,
        ILLEGAL_PARAMETER,
        fields(0x0303, CodeList.EMPTY, CodeList.of(1)));
    refusesHello(
        "fallback",
        Misbehavior.INAPPROPRIATE_FALLBACK,
        Alert.INAPPROPRIATE_FALLBACK,
        fields(0x0303, CodeList.of(0xc02b, 0x5600), CodeList.of(0)));
    refusesHello(
        "CBC and key transport",
        NO_COMMON_SUITE,
        HANDSHAKE_FAILURE,
        fields(0x0303, CodeList.of(0xc009, 0x009c), CodeList.of(0)));
    refusesHello(
        "suite for a key we lack",
        NO_USABLE_IDENTITY,
        HANDSHAKE_FAILURE,
        fields(0x0303, CodeList.of(0xc02f), CodeList.of(0)));
    refusesHello(
        "only SHA-1",
        NO_USABLE_IDENTITY,
        HANDSHAKE_FAILURE,
        edit(e -> e.remove(SIGNATURE_ALGORITHMS)));
    refusesHello(
        "only a hybrid group",
        NO_COMMON_GROUP,
        HANDSHAKE_FAILURE,
        edit(e -> e.put(SUPPORTED_GROUPS, ExtensionBodies.longCodeList(CodeList.of(0x11ec)))));
    refusesHello(
        "not the curve of our key",
        NO_USABLE_IDENTITY,
        HANDSHAKE_FAILURE,
        edit(e -> e.put(SUPPORTED_GROUPS, ExtensionBodies.longCodeList(CodeList.of(0x1d, 0x18)))));
    refusesHello(
        "legacy master secret",
        EXTENDED_MASTER_SECRET_REQUIRED,
        HANDSHAKE_FAILURE,
        edit(e -> e.remove(EXTENDED_MASTER_SECRET)));
    refusesHello(
        "renegotiation info",
        INVALID_RENEGOTIATION_INFO,
        HANDSHAKE_FAILURE,
        edit(e -> e.put(RENEGOTIATION_INFO, new byte[] {1, 1})));
    refusesHello(
        "compressed points",
        NO_COMMON_POINT_FORMAT,
        ILLEGAL_PARAMETER,
        edit(e -> e.put(EC_POINT_FORMATS, new byte[] {1, 1})));
    refusesHello(
        "compressed points, on a curve that we lack",
        NO_COMMON_POINT_FORMAT,
        ILLEGAL_PARAMETER,
        edit(
            e ->
                e.put(EC_POINT_FORMATS, new byte[] {1, 1})
                    .put(SUPPORTED_GROUPS, ExtensionBodies.longCodeList(CodeList.of(0x1e)))));
    refuses(
        "empty point",
        LENGTH_OUT_OF_RANGE,
        DECODE_ERROR,
        Tamper.replace(CLIENT_KEY_EXCHANGE, out -> out.u8(0)));
    refuses(
        "low-order point",
        INVALID_KEY_SHARE,
        ILLEGAL_PARAMETER,
        Tamper.replace(CLIENT_KEY_EXCHANGE, out -> out.opaque8(new byte[32])));
    refuses(
        "early ChangeCipherSpec",
        Misbehavior.UNEXPECTED_MESSAGE,
        Alert.UNEXPECTED_MESSAGE,
        Tamper.drop(CLIENT_KEY_EXCHANGE));
    server = () -> server().versions(TLS_1_3);
    refuses("TLS 1.2 when it is off", NO_COMMON_VERSION, PROTOCOL_VERSION, MessageFilter.NONE);
    return cases;
  }

  @TestFactory
  List<DynamicTest> authentication() {
    server = () -> server().requireClientCertificate(Peers.ROOTS);
    client = () -> client(TLS_1_3);
    refuses("anonymous", CLIENT_CERTIFICATE_REQUIRED, CERTIFICATE_REQUIRED, MessageFilter.NONE);
    client = () -> client(TLS_1_2);
    refuses(
        "anonymous under TLS 1.2",
        CLIENT_CERTIFICATE_REQUIRED_TLS12,
        HANDSHAKE_FAILURE,
        MessageFilter.NONE);
    for (ProtocolVersion version : ProtocolVersion.values()) {
      client = () -> client(version).identity(Peers.CLIENT);
      refuses(
          version + " no Certificate",
          Misbehavior.UNEXPECTED_MESSAGE,
          Alert.UNEXPECTED_MESSAGE,
          Tamper.drop(CERTIFICATE));
      refuses(
          version + " no CertificateVerify",
          Misbehavior.UNEXPECTED_MESSAGE,
          Alert.UNEXPECTED_MESSAGE,
          Tamper.drop(CERTIFICATE_VERIFY));
      refuses(
          version + " wrong signature",
          WRONG_SIGNATURE,
          DECRYPT_ERROR,
          Tamper.flipLastBit(CERTIFICATE_VERIFY));
      refuses(
          version + " scheme of another key",
          UNOFFERED_SIGNATURE_SCHEME,
          ILLEGAL_PARAMETER,
          Tamper.replace(CERTIFICATE_VERIFY, new DigitallySigned(0x0804, new byte[256])::write));
      refuses(
          version + " wrong Finished", WRONG_FINISHED, DECRYPT_ERROR, Tamper.flipLastBit(FINISHED));
      refuses(
          version + " message after Finished",
          MESSAGE_SPANS_KEY_CHANGE,
          Alert.UNEXPECTED_MESSAGE,
          Tamper.follow(FINISHED, Message.empty(FINISHED)));
      client = () -> client(version).identity(Peers.rawKey(Peers.CLIENT));
      refuses(
          version + " only a raw key",
          NO_COMMON_CERTIFICATE_TYPE,
          UNSUPPORTED_CERTIFICATE,
          MessageFilter.NONE);
    }
    client = () -> client().identity(Peers.CLIENT);
    server = () -> server().requireClientCertificate(PINNED_CLIENT);
    refuses(
        "chain in place of a raw key",
        NO_COMMON_CERTIFICATE_TYPE,
        UNSUPPORTED_CERTIFICATE,
        MessageFilter.NONE);
    server = () -> server().requestClientCertificate(PINNED_CLIENT);
    refuses(
        "chain in place of an optional raw key",
        NO_COMMON_CERTIFICATE_TYPE,
        UNSUPPORTED_CERTIFICATE,
        MessageFilter.NONE);
    server = Peers::server;
    refuses(
        "Certificate unasked",
        Misbehavior.UNEXPECTED_MESSAGE,
        Alert.UNEXPECTED_MESSAGE,
        Tamper.precede(FINISHED, new CertificateMessage(List.of()).message()));
    refuses(
        "EndOfEarlyData unasked",
        Misbehavior.UNEXPECTED_MESSAGE,
        Alert.UNEXPECTED_MESSAGE,
        Tamper.precede(FINISHED, Message.empty(END_OF_EARLY_DATA)));
    return cases;
  }

  @Test
  void tls12TicketNeedsNoSessionId() throws TlsException {
    ClientConfig config = client(TLS_1_2).build();
    ServerConfig judge = server().build();
    Link.of(config, judge).connect();
    Link link = Link.of(config, judge);
    link.client.tamper = Tamper.clientHello(1, hello -> hello.withSessionId(new byte[0]));
    link.server.input(link.client.output());
    // RFC 5077 section 3.4: such a client knows resumption by the ChangeCipherSpec that follows.
    assertEquals(
        List.of(22, 20, 22),
        Link.split(link.server.output()).stream().map(record -> (int) record[0]).toList());
  }

  @Test
  void tls12SessionMayNotLoseItsExtendedMasterSecret() throws TlsException {
    ClientConfig culprit = client(TLS_1_2).build();
    ServerConfig judge = server().dangerousAllowLegacyMasterSecret().build();
    Link.of(culprit, judge).connect();
    Link link = Link.of(culprit, judge);
    link.client.tamper = Tamper.clientHello(1, edit(e -> e.remove(EXTENDED_MASTER_SECRET)));
    link.assertServerRefuses(EXTENDED_MASTER_SECRET_DROPPED, HANDSHAKE_FAILURE);
  }
}
