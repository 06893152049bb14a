package org.mortisetls.core;

import static org.junit.jupiter.api.DynamicTest.dynamicTest;
import static org.mortisetls.api.ProtocolVersion.TLS_1_2;
import static org.mortisetls.api.ProtocolVersion.TLS_1_3;
import static org.mortisetls.api.error.Alert.BAD_CERTIFICATE;
import static org.mortisetls.api.error.Alert.DECODE_ERROR;
import static org.mortisetls.api.error.Alert.DECRYPT_ERROR;
import static org.mortisetls.api.error.Alert.HANDSHAKE_FAILURE;
import static org.mortisetls.api.error.Alert.ILLEGAL_PARAMETER;
import static org.mortisetls.api.error.Alert.PROTOCOL_VERSION;
import static org.mortisetls.api.error.Alert.UNSUPPORTED_CERTIFICATE;
import static org.mortisetls.api.error.Alert.UNSUPPORTED_EXTENSION;
import static org.mortisetls.api.error.Incompatibility.EXTENDED_MASTER_SECRET_REQUIRED;
import static org.mortisetls.api.error.Incompatibility.NO_COMMON_CERTIFICATE_TYPE;
import static org.mortisetls.api.error.Incompatibility.NO_COMMON_POINT_FORMAT;
import static org.mortisetls.api.error.Incompatibility.NO_COMMON_VERSION;
import static org.mortisetls.api.error.Incompatibility.UNUSABLE_PEER_KEY;
import static org.mortisetls.api.error.Malformation.BAD_COMPRESSED_CERTIFICATE;
import static org.mortisetls.api.error.Malformation.DUPLICATE_EXTENSION;
import static org.mortisetls.api.error.Malformation.INVALID_RAW_KEY;
import static org.mortisetls.api.error.Malformation.LENGTH_OUT_OF_RANGE;
import static org.mortisetls.api.error.Malformation.MESSAGE_TOO_LARGE;
import static org.mortisetls.api.error.Malformation.TRAILING_BYTES;
import static org.mortisetls.api.error.Malformation.TRUNCATED_MESSAGE;
import static org.mortisetls.api.error.Malformation.UNKNOWN_STATUS_TYPE;
import static org.mortisetls.api.error.Misbehavior.CHANGED_AFTER_RETRY;
import static org.mortisetls.api.error.Misbehavior.DOWNGRADE_DETECTED;
import static org.mortisetls.api.error.Misbehavior.EARLY_DATA_MISMATCH;
import static org.mortisetls.api.error.Misbehavior.EMPTY_CERTIFICATE;
import static org.mortisetls.api.error.Misbehavior.EXTENDED_MASTER_SECRET_DROPPED;
import static org.mortisetls.api.error.Misbehavior.INVALID_KEY_SHARE;
import static org.mortisetls.api.error.Misbehavior.INVALID_KEY_UPDATE;
import static org.mortisetls.api.error.Misbehavior.INVALID_RECORD_SIZE_LIMIT;
import static org.mortisetls.api.error.Misbehavior.INVALID_RENEGOTIATION_INFO;
import static org.mortisetls.api.error.Misbehavior.KEY_SHARE_REQUIRED;
import static org.mortisetls.api.error.Misbehavior.MESSAGE_SPANS_KEY_CHANGE;
import static org.mortisetls.api.error.Misbehavior.MISPLACED_EXTENSION;
import static org.mortisetls.api.error.Misbehavior.NEEDLESS_RETRY;
import static org.mortisetls.api.error.Misbehavior.SESSION_ID_MISMATCH;
import static org.mortisetls.api.error.Misbehavior.SESSION_MISMATCH;
import static org.mortisetls.api.error.Misbehavior.TOO_MANY_TICKETS;
import static org.mortisetls.api.error.Misbehavior.UNOFFERED_CERTIFICATE_TYPE;
import static org.mortisetls.api.error.Misbehavior.UNOFFERED_COMPRESSION;
import static org.mortisetls.api.error.Misbehavior.UNOFFERED_GROUP;
import static org.mortisetls.api.error.Misbehavior.UNOFFERED_PROTOCOL;
import static org.mortisetls.api.error.Misbehavior.UNOFFERED_PSK;
import static org.mortisetls.api.error.Misbehavior.UNOFFERED_SIGNATURE_SCHEME;
import static org.mortisetls.api.error.Misbehavior.UNOFFERED_SUITE;
import static org.mortisetls.api.error.Misbehavior.UNOFFERED_VERSION;
import static org.mortisetls.api.error.Misbehavior.UNSOLICITED_EXTENSION;
import static org.mortisetls.api.error.Misbehavior.WRONG_COMPRESSION;
import static org.mortisetls.api.error.Misbehavior.WRONG_FINISHED;
import static org.mortisetls.api.error.Misbehavior.WRONG_KEY_FOR_SUITE;
import static org.mortisetls.api.error.Misbehavior.WRONG_LEGACY_VERSION;
import static org.mortisetls.api.error.Misbehavior.WRONG_REQUEST_CONTEXT;
import static org.mortisetls.api.error.Misbehavior.WRONG_SIGNATURE;
import static org.mortisetls.core.internal.spi.ExtensionType.ALPN;
import static org.mortisetls.core.internal.spi.ExtensionType.CLIENT_CERTIFICATE_TYPE;
import static org.mortisetls.core.internal.spi.ExtensionType.COOKIE;
import static org.mortisetls.core.internal.spi.ExtensionType.EARLY_DATA;
import static org.mortisetls.core.internal.spi.ExtensionType.EC_POINT_FORMATS;
import static org.mortisetls.core.internal.spi.ExtensionType.EXTENDED_MASTER_SECRET;
import static org.mortisetls.core.internal.spi.ExtensionType.KEY_SHARE;
import static org.mortisetls.core.internal.spi.ExtensionType.PRE_SHARED_KEY;
import static org.mortisetls.core.internal.spi.ExtensionType.QUIC_TRANSPORT_PARAMETERS;
import static org.mortisetls.core.internal.spi.ExtensionType.RECORD_SIZE_LIMIT;
import static org.mortisetls.core.internal.spi.ExtensionType.RENEGOTIATION_INFO;
import static org.mortisetls.core.internal.spi.ExtensionType.SERVER_CERTIFICATE_TYPE;
import static org.mortisetls.core.internal.spi.ExtensionType.SERVER_NAME;
import static org.mortisetls.core.internal.spi.ExtensionType.SIGNED_CERTIFICATE_TIMESTAMP;
import static org.mortisetls.core.internal.spi.ExtensionType.STATUS_REQUEST;
import static org.mortisetls.core.internal.spi.ExtensionType.SUPPORTED_VERSIONS;
import static org.mortisetls.core.internal.spi.MessageType.CERTIFICATE;
import static org.mortisetls.core.internal.spi.MessageType.CERTIFICATE_REQUEST;
import static org.mortisetls.core.internal.spi.MessageType.CERTIFICATE_STATUS;
import static org.mortisetls.core.internal.spi.MessageType.CERTIFICATE_VERIFY;
import static org.mortisetls.core.internal.spi.MessageType.COMPRESSED_CERTIFICATE;
import static org.mortisetls.core.internal.spi.MessageType.ENCRYPTED_EXTENSIONS;
import static org.mortisetls.core.internal.spi.MessageType.FINISHED;
import static org.mortisetls.core.internal.spi.MessageType.HELLO_REQUEST;
import static org.mortisetls.core.internal.spi.MessageType.KEY_UPDATE;
import static org.mortisetls.core.internal.spi.MessageType.NEW_SESSION_TICKET;
import static org.mortisetls.core.internal.spi.MessageType.SERVER_HELLO;
import static org.mortisetls.core.internal.spi.MessageType.SERVER_HELLO_DONE;
import static org.mortisetls.core.internal.spi.MessageType.SERVER_KEY_EXCHANGE;
import static org.mortisetls.core.testing.Peers.client;
import static org.mortisetls.core.testing.Peers.server;

import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.mortisetls.api.CipherSuite;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.api.NamedGroup;
import org.mortisetls.api.ProtocolVersion;
import org.mortisetls.api.SignatureScheme;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.crypto.KeyExchange;
import org.mortisetls.api.crypto.KeyShare;
import org.mortisetls.api.error.Alert;
import org.mortisetls.api.error.Misbehavior;
import org.mortisetls.api.error.Reason;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.handshake.CertificateCompression;
import org.mortisetls.core.internal.handshake.MessageFilter;
import org.mortisetls.core.internal.spi.Extensions;
import org.mortisetls.core.internal.spi.Message;
import org.mortisetls.core.internal.spi.MessageType;
import org.mortisetls.core.internal.spi.ServerHello;
import org.mortisetls.core.internal.wire.CertificateMessage;
import org.mortisetls.core.internal.wire.DigitallySigned;
import org.mortisetls.core.internal.wire.ExtensionBodies;
import org.mortisetls.core.internal.wire.KeyShareEntry;
import org.mortisetls.core.internal.wire.NewSessionTicket;
import org.mortisetls.core.testing.Intercept;
import org.mortisetls.core.testing.Link;
import org.mortisetls.core.testing.Peers;
import org.mortisetls.core.testing.Tamper;
import org.mortisetls.core.trust.Credential;
import org.mortisetls.core.trust.PeerVerifier;

/** Each check that a client makes, against a server that fails it. */
class BadServerTest {
  private final List<DynamicTest> cases = new ArrayList<>();
  private Supplier<ClientConfig.Builder> client = Peers::client;
  private Supplier<ServerConfig.Builder> server = Peers::server;

  private void refuses(String name, Reason reason, Alert alert, MessageFilter misdeed) {
    ClientConfig judge = client.get().build();
    ServerConfig culprit = server.get().with(misdeed).build();
    cases.add(dynamicTest(name, () -> Link.of(judge, culprit).assertClientRefuses(reason, alert)));
  }

  private static MessageFilter hello(Consumer<Extensions.Builder> edit) {
    return Tamper.serverHello(Tamper.extensions(edit));
  }

  private static MessageFilter retry(Consumer<Extensions.Builder> edit) {
    return Tamper.retryRequest(Tamper.extensions(edit));
  }

  private static MessageFilter suite(int code) {
    return Tamper.serverHello(
        h -> new ServerHello(h.legacyVersion(), h.random(), h.sessionId(), code, h.extensions()));
  }

  private static MessageFilter version(int code) {
    return Tamper.serverHello(
        h -> new ServerHello(code, h.random(), h.sessionId(), h.suite(), h.extensions()));
  }

  private static MessageFilter setByte(MessageType type, int index, int value) {
    return Tamper.message(
        type,
        message -> {
          byte[] body = message.body();
          body[index] = (byte) value;
          return Message.of(type, body);
        });
  }

  private static MessageFilter certificate(byte[] data, Consumer<Extensions.Builder> staples) {
    return Tamper.message(
        CERTIFICATE,
        message ->
            new CertificateMessage(
                    List.of(
                        new CertificateMessage.Entry(
                            data, Tamper.edited(Extensions.NONE, staples))))
                .message());
  }

  @TestFactory
  List<DynamicTest> serverHello() {
    refuses("unoffered suite", UNOFFERED_SUITE, ILLEGAL_PARAMETER, suite(0x1305));
    refuses("suite of TLS 1.2", UNOFFERED_SUITE, ILLEGAL_PARAMETER, suite(0xc02b));
    refuses("legacy version", WRONG_LEGACY_VERSION, PROTOCOL_VERSION, version(0x0304));
    refuses(
        "old selected version",
        UNOFFERED_VERSION,
        ILLEGAL_PARAMETER,
        hello(e -> e.put(SUPPORTED_VERSIONS, out -> out.u16(0x0303))));
    refuses(
        "session id",
        SESSION_ID_MISMATCH,
        ILLEGAL_PARAMETER,
        Tamper.serverHello(
            h -> new ServerHello(0x0303, h.random(), new byte[0], h.suite(), h.extensions())));
    refuses(
        "compression",
        WRONG_COMPRESSION,
        ILLEGAL_PARAMETER,
        setByte(SERVER_HELLO, 2 + 32 + 33 + 2, 1));
    refuses(
        "long session id", LENGTH_OUT_OF_RANGE, DECODE_ERROR, setByte(SERVER_HELLO, 2 + 32, 33));
    refuses(
        "truncated",
        TRUNCATED_MESSAGE,
        DECODE_ERROR,
        Tamper.replace(SERVER_HELLO, out -> out.u16(0x0303)));
    refuses(
        "unknown extension",
        UNSOLICITED_EXTENSION,
        UNSUPPORTED_EXTENSION,
        hello(e -> e.flag(0x1234)));
    refuses(
        "misplaced extension",
        MISPLACED_EXTENSION,
        ILLEGAL_PARAMETER,
        hello(e -> e.flag(SERVER_NAME)));
    refuses(
        "no key share",
        Misbehavior.MISSING_EXTENSION,
        Alert.MISSING_EXTENSION,
        hello(e -> e.remove(KEY_SHARE)));
    refuses(
        "group without a share",
        UNOFFERED_GROUP,
        ILLEGAL_PARAMETER,
        hello(e -> e.put(KEY_SHARE, new KeyShareEntry(0x17, new byte[65])::write)));
    refuses(
        "low-order point",
        INVALID_KEY_SHARE,
        ILLEGAL_PARAMETER,
        hello(e -> e.put(KEY_SHARE, new KeyShareEntry(0x1d, new byte[32])::write)));
    refuses(
        "short ciphertext",
        INVALID_KEY_SHARE,
        ILLEGAL_PARAMETER,
        hello(e -> e.put(KEY_SHARE, new KeyShareEntry(0x11ec, new byte[1119])::write)));
    refuses(
        "PSK that was never offered",
        UNSOLICITED_EXTENSION,
        UNSUPPORTED_EXTENSION,
        hello(e -> e.put(PRE_SHARED_KEY, out -> out.u16(0))));
    refuses(
        "spans the key change",
        MESSAGE_SPANS_KEY_CHANGE,
        Alert.UNEXPECTED_MESSAGE,
        Tamper.follow(SERVER_HELLO, Message.empty(ENCRYPTED_EXTENSIONS)));
    client = () -> client(TLS_1_3);
    server = () -> server();
    refuses(
        "TLS 1.2 when it is off",
        NO_COMMON_VERSION,
        PROTOCOL_VERSION,
        hello(e -> e.remove(SUPPORTED_VERSIONS)));
    return cases;
  }

  @TestFactory
  List<DynamicTest> helloRetryRequest() {
    server = () -> server().groups(NamedGroup.SECP256R1);
    refuses(
        "no change",
        NEEDLESS_RETRY,
        ILLEGAL_PARAMETER,
        retry(e -> e.remove(KEY_SHARE).remove(COOKIE)));
    refuses(
        "group already shared",
        NEEDLESS_RETRY,
        ILLEGAL_PARAMETER,
        retry(e -> e.put(KEY_SHARE, out -> out.u16(0x1d))));
    refuses(
        "unoffered group",
        UNOFFERED_GROUP,
        ILLEGAL_PARAMETER,
        retry(e -> e.put(KEY_SHARE, out -> out.u16(0x1e))));
    refuses(
        "huge cookie",
        MESSAGE_TOO_LARGE,
        ILLEGAL_PARAMETER,
        retry(e -> e.put(COOKIE, out -> out.opaque16(new byte[65_400]))));
    refuses(
        "empty cookie",
        LENGTH_OUT_OF_RANGE,
        DECODE_ERROR,
        retry(e -> e.put(COOKIE, out -> out.u16(0))));
    refuses(
        "no version",
        Misbehavior.MISSING_EXTENSION,
        Alert.MISSING_EXTENSION,
        retry(e -> e.remove(SUPPORTED_VERSIONS)));
    refuses(
        "unknown extension",
        UNSOLICITED_EXTENSION,
        UNSUPPORTED_EXTENSION,
        retry(e -> e.flag(0x1234)));
    refuses(
        "a second one",
        Misbehavior.UNEXPECTED_MESSAGE,
        Alert.UNEXPECTED_MESSAGE,
        Tamper.serverHello(
            h ->
                ServerHello.retryRequest(
                    h.sessionId(), CipherSuite.TLS_AES_128_GCM_SHA256, h.extensions())));
    refuses("suite changes", CHANGED_AFTER_RETRY, ILLEGAL_PARAMETER, suite(0x1303));
    refuses(
        "version changes",
        CHANGED_AFTER_RETRY,
        ILLEGAL_PARAMETER,
        hello(e -> e.remove(SUPPORTED_VERSIONS)));
    refuses(
        "group changes",
        UNOFFERED_GROUP,
        ILLEGAL_PARAMETER,
        hello(e -> e.put(KEY_SHARE, new KeyShareEntry(0x1d, new byte[32])::write)));
    return cases;
  }

  @TestFactory
  List<DynamicTest> encryptedExtensions() {
    client = () -> client().applicationProtocols("h2");
    refuses(
        "unoffered protocol",
        UNOFFERED_PROTOCOL,
        ILLEGAL_PARAMETER,
        Tamper.encryptedExtensions(e -> e.put(ALPN, ExtensionBodies.protocols(List.of("h3")))));
    refuses(
        "two protocols",
        TRAILING_BYTES,
        DECODE_ERROR,
        Tamper.encryptedExtensions(
            e -> e.put(ALPN, ExtensionBodies.protocols(List.of("h2", "h3")))));
    refuses(
        "no protocol",
        TRUNCATED_MESSAGE,
        DECODE_ERROR,
        Tamper.encryptedExtensions(e -> e.put(ALPN, ExtensionBodies.protocols(List.of()))));
    refuses(
        "empty protocol",
        LENGTH_OUT_OF_RANGE,
        DECODE_ERROR,
        Tamper.encryptedExtensions(e -> e.put(ALPN, ExtensionBodies.protocols(List.of("")))));
    refuses(
        "QUIC parameters",
        UNSOLICITED_EXTENSION,
        UNSUPPORTED_EXTENSION,
        Tamper.encryptedExtensions(e -> e.flag(QUIC_TRANSPORT_PARAMETERS)));
    refuses(
        "key share",
        MISPLACED_EXTENSION,
        ILLEGAL_PARAMETER,
        Tamper.encryptedExtensions(e -> e.flag(KEY_SHARE)));
    refuses(
        "early data unasked",
        UNSOLICITED_EXTENSION,
        UNSUPPORTED_EXTENSION,
        Tamper.encryptedExtensions(e -> e.flag(EARLY_DATA)));
    refuses(
        "name with a body",
        TRAILING_BYTES,
        DECODE_ERROR,
        Tamper.encryptedExtensions(e -> e.put(SERVER_NAME, new byte[1])));
    refuses(
        "tiny record limit",
        INVALID_RECORD_SIZE_LIMIT,
        ILLEGAL_PARAMETER,
        Tamper.encryptedExtensions(e -> e.put(RECORD_SIZE_LIMIT, out -> out.u16(63))));
    refuses(
        "duplicate",
        DUPLICATE_EXTENSION,
        DECODE_ERROR,
        Tamper.replace(ENCRYPTED_EXTENSIONS, out -> out.vector16(e -> e.u32(0).u32(0))));
    client =
        () ->
            client()
                .verifier(
                    PeerVerifier.pinnedRawKeys(List.of(Peers.SERVER.credential().publicKey())));
    server = () -> server().identity(Peers.rawKey(Peers.SERVER));
    refuses(
        "unoffered certificate type",
        UNOFFERED_CERTIFICATE_TYPE,
        ILLEGAL_PARAMETER,
        Tamper.encryptedExtensions(e -> e.put(SERVER_CERTIFICATE_TYPE, new byte[1])));
    refuses(
        "raw key that is none", INVALID_RAW_KEY, DECODE_ERROR, certificate(new byte[3], e -> {}));
    refuses(
        "empty certificate type",
        TRUNCATED_MESSAGE,
        DECODE_ERROR,
        Tamper.encryptedExtensions(e -> e.flag(SERVER_CERTIFICATE_TYPE)));
    refuses(
        "two certificate types",
        TRAILING_BYTES,
        DECODE_ERROR,
        Tamper.encryptedExtensions(e -> e.put(SERVER_CERTIFICATE_TYPE, new byte[] {2, 2})));
    MessageFilter silent = Tamper.encryptedExtensions(e -> e.remove(SERVER_CERTIFICATE_TYPE));
    MessageFilter chain = certificate(Peers.SERVER.credential().encoded().get(0), e -> {});
    refuses(
        "chain in place of a raw key",
        NO_COMMON_CERTIFICATE_TYPE,
        UNSUPPORTED_CERTIFICATE,
        message -> (message.is(CERTIFICATE) ? chain : silent).apply(message));
    client = () -> client().identity(Peers.rawKey(Peers.CLIENT));
    server = Peers::server;
    refuses(
        "unoffered type for the client",
        UNOFFERED_CERTIFICATE_TYPE,
        ILLEGAL_PARAMETER,
        Tamper.encryptedExtensions(e -> e.put(CLIENT_CERTIFICATE_TYPE, new byte[1])));
    return cases;
  }

  @TestFactory
  List<DynamicTest> authentication() {
    byte[] leaf = Peers.SERVER.credential().encoded().get(0);
    for (MessageType type : List.of(ENCRYPTED_EXTENSIONS, CERTIFICATE, CERTIFICATE_VERIFY)) {
      refuses(
          "no " + type.name(),
          Misbehavior.UNEXPECTED_MESSAGE,
          Alert.UNEXPECTED_MESSAGE,
          Tamper.drop(type));
    }
    refuses(
        "early KeyUpdate",
        Misbehavior.UNEXPECTED_MESSAGE,
        Alert.UNEXPECTED_MESSAGE,
        Tamper.precede(FINISHED, Message.of(KEY_UPDATE, new byte[1])));
    refuses(
        "empty certificate",
        EMPTY_CERTIFICATE,
        DECODE_ERROR,
        Tamper.replace(CERTIFICATE, out -> out.u32(0)));
    refuses(
        "certificate with a context",
        WRONG_REQUEST_CONTEXT,
        ILLEGAL_PARAMETER,
        Tamper.replace(CERTIFICATE, out -> out.opaque8(new byte[1]).u24(0)));
    refuses(
        "unknown staple",
        UNSOLICITED_EXTENSION,
        UNSUPPORTED_EXTENSION,
        certificate(leaf, e -> e.flag(0x1234)));
    refuses(
        "status of unknown type",
        UNKNOWN_STATUS_TYPE,
        DECODE_ERROR,
        certificate(leaf, e -> e.put(STATUS_REQUEST, new byte[] {2})));
    refuses(
        "empty SCT list",
        LENGTH_OUT_OF_RANGE,
        DECODE_ERROR,
        certificate(leaf, e -> e.put(SIGNED_CERTIFICATE_TIMESTAMP, new byte[2])));
    refuses(
        "key that cannot sign",
        UNUSABLE_PEER_KEY,
        UNSUPPORTED_CERTIFICATE,
        certificate(
            Credential.ofChain(Peers.CA.issue(KeyAlgorithm.X25519, Peers.NAME).chain())
                .encoded()
                .get(0),
            e -> {}));
    refuses(
        "another holder's certificate",
        WRONG_SIGNATURE,
        DECRYPT_ERROR,
        certificate(
            Peers.identity(KeyAlgorithm.P_256, Peers.NAME).credential().encoded().get(0), e -> {}));
    refuses(
        "wrong signature", WRONG_SIGNATURE, DECRYPT_ERROR, Tamper.flipLastBit(CERTIFICATE_VERIFY));
    refuses(
        "scheme of another curve",
        UNOFFERED_SIGNATURE_SCHEME,
        ILLEGAL_PARAMETER,
        setByte(CERTIFICATE_VERIFY, 0, 5));
    refuses(
        "SHA-1", UNOFFERED_SIGNATURE_SCHEME, ILLEGAL_PARAMETER, setByte(CERTIFICATE_VERIFY, 0, 2));
    refuses("wrong Finished", WRONG_FINISHED, DECRYPT_ERROR, Tamper.flipLastBit(FINISHED));
    refuses("empty Finished", WRONG_FINISHED, DECRYPT_ERROR, Tamper.replace(FINISHED, out -> {}));
    refuses(
        "huge message",
        MESSAGE_TOO_LARGE,
        ILLEGAL_PARAMETER,
        Tamper.message(CERTIFICATE, message -> Message.wrap(new byte[] {11, 2, 0, 1})));
    refuses(
        "compression unasked",
        Misbehavior.UNEXPECTED_MESSAGE,
        Alert.UNEXPECTED_MESSAGE,
        Tamper.precede(CERTIFICATE, Message.empty(COMPRESSED_CERTIFICATE)));
    client = () -> client().signatureSchemes(SignatureScheme.ECDSA_SECP256R1_SHA256);
    refuses(
        "key for no offered scheme",
        UNOFFERED_SIGNATURE_SCHEME,
        ILLEGAL_PARAMETER,
        certificate(
            Peers.identity(KeyAlgorithm.ED25519, Peers.NAME).credential().encoded().get(0),
            e -> {}));
    client = Peers::client;
    server = () -> ServerConfig.builder().identity(Peers.identity(KeyAlgorithm.RSA, Peers.NAME));
    refuses(
        "PKCS#1 under TLS 1.3",
        UNOFFERED_SIGNATURE_SCHEME,
        ILLEGAL_PARAMETER,
        Tamper.replace(CERTIFICATE_VERIFY, new DigitallySigned(0x0401, new byte[256])::write));
    server = () -> server().requestClientCertificate(Peers.ROOTS);
    refuses(
        "request without schemes",
        Misbehavior.MISSING_EXTENSION,
        Alert.MISSING_EXTENSION,
        Tamper.replace(CERTIFICATE_REQUEST, out -> out.u24(0)));
    refuses(
        "request with a key share",
        MISPLACED_EXTENSION,
        ILLEGAL_PARAMETER,
        Tamper.replace(
            CERTIFICATE_REQUEST, out -> out.u8(0).vector16(e -> e.u16(KEY_SHARE).u16(0))));
    refuses(
        "two requests",
        Misbehavior.UNEXPECTED_MESSAGE,
        Alert.UNEXPECTED_MESSAGE,
        Tamper.expand(CERTIFICATE_REQUEST, message -> List.of(message, message)));
    return cases;
  }

  @TestFactory
  List<DynamicTest> compressedCertificate() {
    client = () -> client().certificateCompression(CertificateCompression.zlib());
    server = () -> server().certificateCompression(CertificateCompression.zlib());
    refuses(
        "unoffered algorithm",
        UNOFFERED_COMPRESSION,
        ILLEGAL_PARAMETER,
        setByte(COMPRESSED_CERTIFICATE, 1, 2));
    refuses(
        "over the limit",
        BAD_COMPRESSED_CERTIFICATE,
        BAD_CERTIFICATE,
        setByte(COMPRESSED_CERTIFICATE, 2, 0xff));
    refuses(
        "longer than stated",
        BAD_COMPRESSED_CERTIFICATE,
        BAD_CERTIFICATE,
        setByte(COMPRESSED_CERTIFICATE, 3, 0));
    refuses(
        "shorter than stated",
        BAD_COMPRESSED_CERTIFICATE,
        BAD_CERTIFICATE,
        setByte(COMPRESSED_CERTIFICATE, 3, 0x40));
    refuses(
        "corrupt",
        BAD_COMPRESSED_CERTIFICATE,
        BAD_CERTIFICATE,
        Tamper.flipLastBit(COMPRESSED_CERTIFICATE));
    return cases;
  }

  @TestFactory
  List<DynamicTest> afterTheHandshake() {
    Function<Message, MessageFilter> instead =
        sent -> Tamper.message(NEW_SESSION_TICKET, ticket -> sent);
    refuses(
        "empty ticket",
        LENGTH_OUT_OF_RANGE,
        DECODE_ERROR,
        instead.apply(
            new NewSessionTicket(1, 1, new byte[0], new byte[0], Extensions.NONE).message()));
    refuses(
        "ticket with a key share",
        MISPLACED_EXTENSION,
        ILLEGAL_PARAMETER,
        instead.apply(
            new NewSessionTicket(
                    1,
                    1,
                    new byte[0],
                    new byte[1],
                    Tamper.edited(Extensions.NONE, e -> e.flag(KEY_SHARE)))
                .message()));
    refuses(
        "flood of tickets",
        TOO_MANY_TICKETS,
        Alert.UNEXPECTED_MESSAGE,
        Tamper.expand(NEW_SESSION_TICKET, ticket -> Collections.nCopies(17, ticket)));
    refuses(
        "CertificateRequest",
        Misbehavior.UNEXPECTED_MESSAGE,
        Alert.UNEXPECTED_MESSAGE,
        instead.apply(Message.empty(CERTIFICATE_REQUEST)));
    refuses(
        "HelloRequest",
        Misbehavior.UNEXPECTED_MESSAGE,
        Alert.UNEXPECTED_MESSAGE,
        instead.apply(Message.empty(HELLO_REQUEST)));
    refuses(
        "unknown KeyUpdate",
        INVALID_KEY_UPDATE,
        ILLEGAL_PARAMETER,
        instead.apply(Message.of(KEY_UPDATE, new byte[] {2})));
    refuses(
        "KeyUpdate within a record",
        MESSAGE_SPANS_KEY_CHANGE,
        Alert.UNEXPECTED_MESSAGE,
        instead.apply(Message.of(KEY_UPDATE, new byte[1])));
    return cases;
  }

  @TestFactory
  List<DynamicTest> tls12() {
    server = () -> server().versions(TLS_1_2);
    refuses(
        "downgrade",
        DOWNGRADE_DETECTED,
        ILLEGAL_PARAMETER,
        Tamper.serverHello(ServerHello::withDowngradeSignal));
    refuses("TLS 1.1", NO_COMMON_VERSION, PROTOCOL_VERSION, version(0x0302));
    refuses("suite of TLS 1.3", UNOFFERED_SUITE, ILLEGAL_PARAMETER, suite(0x1301));
    refuses("RSA suite with an ECDSA key", WRONG_KEY_FOR_SUITE, ILLEGAL_PARAMETER, suite(0xc02f));
    refuses(
        "legacy master secret",
        EXTENDED_MASTER_SECRET_REQUIRED,
        HANDSHAKE_FAILURE,
        hello(e -> e.remove(EXTENDED_MASTER_SECRET)));
    refuses(
        "renegotiation info",
        INVALID_RENEGOTIATION_INFO,
        HANDSHAKE_FAILURE,
        hello(e -> e.put(RENEGOTIATION_INFO, new byte[] {1, 1})));
    refuses(
        "compressed points",
        NO_COMMON_POINT_FORMAT,
        ILLEGAL_PARAMETER,
        hello(e -> e.put(EC_POINT_FORMATS, new byte[] {1, 1})));
    refuses(
        "no point format",
        LENGTH_OUT_OF_RANGE,
        DECODE_ERROR,
        hello(e -> e.put(EC_POINT_FORMATS, new byte[1])));
    refuses(
        "QUIC parameters",
        UNSOLICITED_EXTENSION,
        UNSUPPORTED_EXTENSION,
        hello(e -> e.flag(QUIC_TRANSPORT_PARAMETERS)));
    refuses(
        "key share", UNSOLICITED_EXTENSION, UNSUPPORTED_EXTENSION, hello(e -> e.flag(KEY_SHARE)));
    refuses(
        "empty certificate",
        EMPTY_CERTIFICATE,
        DECODE_ERROR,
        Tamper.replace(CERTIFICATE, out -> out.u24(0)));
    refuses(
        "explicit curve", UNOFFERED_GROUP, ILLEGAL_PARAMETER, setByte(SERVER_KEY_EXCHANGE, 0, 1));
    refuses(
        "unoffered curve",
        UNOFFERED_GROUP,
        ILLEGAL_PARAMETER,
        setByte(SERVER_KEY_EXCHANGE, 2, 0x1e));
    refuses(
        "wrong signature", WRONG_SIGNATURE, DECRYPT_ERROR, Tamper.flipLastBit(SERVER_KEY_EXCHANGE));
    refuses(
        "status unannounced",
        Misbehavior.UNEXPECTED_MESSAGE,
        Alert.UNEXPECTED_MESSAGE,
        Tamper.follow(
            CERTIFICATE,
            Message.of(CERTIFICATE_STATUS, ExtensionBodies.certificateStatus(new byte[1]))));
    refuses(
        "HelloDone with a body",
        TRAILING_BYTES,
        DECODE_ERROR,
        Tamper.replace(SERVER_HELLO_DONE, out -> out.u8(0)));
    refuses("wrong Finished", WRONG_FINISHED, DECRYPT_ERROR, Tamper.flipLastBit(FINISHED));
    for (MessageType type : List.of(CERTIFICATE, SERVER_KEY_EXCHANGE, NEW_SESSION_TICKET)) {
      refuses(
          "no " + type.name(),
          Misbehavior.UNEXPECTED_MESSAGE,
          Alert.UNEXPECTED_MESSAGE,
          Tamper.drop(type));
    }
    client = () -> client(TLS_1_2);
    refuses(
        "TLS 1.3 unasked",
        UNSOLICITED_EXTENSION,
        UNSUPPORTED_EXTENSION,
        hello(e -> e.put(SUPPORTED_VERSIONS, out -> out.u16(0x0304))));
    return cases;
  }

  @Test
  void aSignedTls12ShareMustBeOnItsCurve() throws TlsException {
    KeyExchange real = Peers.PROVIDER.keyExchange(NamedGroup.SECP256R1).orElseThrow();
    KeyExchange offCurve =
        Intercept.method(
            KeyExchange.class,
            real,
            "offer",
            arguments -> {
              KeyShare share = real.offer(new SecureRandom());
              return Intercept.method(
                  KeyShare.class,
                  share,
                  "publicShare",
                  none -> Tamper.flipLastBit(share.publicShare()));
            });
    CryptoProvider faulty =
        CryptoProvider.builder("faulty").add(offCurve).build().over(Peers.PROVIDER);
    Link.of(
            client(TLS_1_2),
            ServerConfig.builder(faulty).identity(Peers.SERVER).groups(NamedGroup.SECP256R1))
        .assertClientRefuses(INVALID_KEY_SHARE, ILLEGAL_PARAMETER);
  }

  @Test
  void downgradeOnThePathIsDetected() throws TlsException {
    Link link = Link.of(client(), server());
    link.client.tamper =
        Tamper.clientHello(1, hello -> hello.edit(e -> e.remove(SUPPORTED_VERSIONS)));
    link.assertClientRefuses(DOWNGRADE_DETECTED, ILLEGAL_PARAMETER);
  }

  @Test
  void tls12ServerMayNotResumeWhatWasNotOffered() throws TlsException {
    AtomicReference<byte[]> offeredId = new AtomicReference<>();
    Link link =
        Link.of(
            client(),
            server()
                .versions(TLS_1_2)
                .with(
                    Tamper.serverHello(
                        h ->
                            new ServerHello(
                                0x0303, h.random(), offeredId.get(), h.suite(), h.extensions()))));
    link.client.tamper =
        Tamper.clientHello(
            1,
            hello -> {
              offeredId.set(hello.sessionId());
              return hello;
            });
    link.assertClientRefuses(SESSION_ID_MISMATCH, ILLEGAL_PARAMETER);
  }

  @TestFactory
  List<DynamicTest> resumption() {
    refusesResuming(
        "PSK out of range",
        TLS_1_3,
        UNOFFERED_PSK,
        ILLEGAL_PARAMETER,
        hello(e -> e.put(PRE_SHARED_KEY, out -> out.u16(1))));
    refusesResuming(
        "PSK with another hash", TLS_1_3, UNOFFERED_PSK, ILLEGAL_PARAMETER, suite(0x1302));
    refusesResuming(
        "PSK without key exchange",
        TLS_1_3,
        KEY_SHARE_REQUIRED,
        ILLEGAL_PARAMETER,
        hello(e -> e.remove(KEY_SHARE)));
    refusesResuming(
        "CertificateRequest",
        TLS_1_3,
        Misbehavior.UNEXPECTED_MESSAGE,
        Alert.UNEXPECTED_MESSAGE,
        Tamper.precede(FINISHED, Message.empty(CERTIFICATE_REQUEST)));
    refusesResuming(
        "early data under another protocol",
        TLS_1_3,
        EARLY_DATA_MISMATCH,
        ILLEGAL_PARAMETER,
        Tamper.encryptedExtensions(e -> e.put(ALPN, ExtensionBodies.protocols(List.of("h2")))));
    refusesResuming("another suite", TLS_1_2, SESSION_MISMATCH, ILLEGAL_PARAMETER, suite(0xcca9));
    refusesResuming(
        "legacy master secret",
        TLS_1_2,
        EXTENDED_MASTER_SECRET_DROPPED,
        HANDSHAKE_FAILURE,
        hello(e -> e.remove(EXTENDED_MASTER_SECRET)));
    return cases;
  }

  private void refusesResuming(
      String name, ProtocolVersion version, Reason reason, Alert alert, MessageFilter misdeed) {
    cases.add(
        dynamicTest(
            version + " " + name,
            () -> {
              ClientConfig judge =
                  client(version).applicationProtocols("h2").enableEarlyData().build();
              ServerConfig honest = server().enableEarlyData(100).build();
              Link.of(judge, honest).connect();
              Link.of(judge, honest.toBuilder().with(misdeed).build())
                  .assertClientRefuses(reason, alert);
            }));
  }
}
