package org.mortisetls.core;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;
import static org.mortisetls.api.ProtocolVersion.TLS_1_2;
import static org.mortisetls.api.ProtocolVersion.TLS_1_3;
import static org.mortisetls.core.testing.Peers.client;
import static org.mortisetls.core.testing.Peers.server;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.mortisetls.api.ProtocolVersion;
import org.mortisetls.api.error.Alert;
import org.mortisetls.api.error.Malformation;
import org.mortisetls.api.error.Reason;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.api.key.PublicKeyInfo;
import org.mortisetls.core.handshake.CertificateCompression;
import org.mortisetls.core.internal.handshake.MessageFilter;
import org.mortisetls.core.internal.spi.ClientHelloSeam;
import org.mortisetls.core.internal.spi.ExtensionType;
import org.mortisetls.core.internal.spi.Extensions;
import org.mortisetls.core.internal.spi.Message;
import org.mortisetls.core.internal.spi.MessageType;
import org.mortisetls.core.internal.wire.CertificateMessage;
import org.mortisetls.core.internal.wire.ExtensionBodies;
import org.mortisetls.core.testing.Link;
import org.mortisetls.core.testing.Peers;
import org.mortisetls.core.testing.Tamper;
import org.mortisetls.core.trust.PeerVerifier;

/** Vectors that may not be empty and are, and bodies that must be empty and are not. */
class BadLengthTest {
  private final List<DynamicTest> cases = new ArrayList<>();
  private Reason reason = Malformation.LENGTH_OUT_OF_RANGE;

  private void serverRefuses(String name, ProtocolVersion version, int extension, String hex) {
    cases.add(
        dynamicTest(
            name,
            () -> {
              Link link = Link.of(client(version), server());
              link.client.tamper =
                  Tamper.clientHello(
                      1,
                      hello ->
                          hello.edit(
                              e ->
                                  e.put(extension, HexFormat.of().parseHex(hex.replace(" ", "")))));
              link.assertServerRefuses(reason, Alert.DECODE_ERROR);
            }));
  }

  private void clientRefuses(String name, ProtocolVersion version, MessageFilter misdeed) {
    CertificateCompression zlib = CertificateCompression.zlib();
    cases.add(
        dynamicTest(
            name,
            () ->
                Link.of(client(version).certificateCompression(zlib), server().with(misdeed))
                    .assertClientRefuses(reason, Alert.DECODE_ERROR)));
  }

  private static MessageFilter hello(int extension, byte[] body) {
    return Tamper.serverHello(Tamper.extensions(e -> e.put(extension, body)));
  }

  private static MessageFilter certificate(Message replacement) {
    return Tamper.message(MessageType.CERTIFICATE, message -> replacement);
  }

  private static MessageFilter entry(byte[] data, Extensions staples) {
    return certificate(
        new CertificateMessage(List.of(new CertificateMessage.Entry(data, staples))).message());
  }

  @TestFactory
  List<DynamicTest> emptyVectorsOfAClient() {
    serverRefuses("key share", TLS_1_3, ExtensionType.KEY_SHARE, "0004 001d 0000");
    serverRefuses("server name list", TLS_1_3, ExtensionType.SERVER_NAME, "0000");
    serverRefuses("host name", TLS_1_3, ExtensionType.SERVER_NAME, "0003 00 0000");
    serverRefuses("groups", TLS_1_3, ExtensionType.SUPPORTED_GROUPS, "0000");
    serverRefuses("schemes", TLS_1_3, ExtensionType.SIGNATURE_ALGORITHMS, "0000");
    serverRefuses("versions", TLS_1_3, ExtensionType.SUPPORTED_VERSIONS, "00");
    serverRefuses("PSK modes", TLS_1_3, ExtensionType.PSK_KEY_EXCHANGE_MODES, "00");
    serverRefuses("compression algorithms", TLS_1_3, ExtensionType.COMPRESS_CERTIFICATE, "00");
    serverRefuses("point formats", TLS_1_2, ExtensionType.EC_POINT_FORMATS, "00");
    String binders = "0021 20" + "00".repeat(32);
    serverRefuses("PSK identities", TLS_1_3, ExtensionType.PRE_SHARED_KEY, "0000" + binders);
    serverRefuses(
        "PSK identity", TLS_1_3, ExtensionType.PRE_SHARED_KEY, "0006 0000 00000000" + binders);
    serverRefuses(
        "PSK binders", TLS_1_3, ExtensionType.PRE_SHARED_KEY, "0007 000101 00000000 0000");
    return cases;
  }

  @TestFactory
  List<DynamicTest> emptyVectorsOfAServer() {
    clientRefuses("key share", TLS_1_3, hello(ExtensionType.KEY_SHARE, new byte[] {0, 0x1d, 0, 0}));
    clientRefuses("certificate entry", TLS_1_3, entry(new byte[0], Extensions.NONE));
    clientRefuses(
        "TLS 1.2 certificate entry",
        TLS_1_2,
        Tamper.replace(MessageType.CERTIFICATE, out -> out.u24(3).u24(0)));
    clientRefuses(
        "OCSP response",
        TLS_1_3,
        entry(
            Peers.SERVER.credential().encoded().get(0),
            Tamper.edited(
                Extensions.NONE,
                e ->
                    e.put(
                        ExtensionType.STATUS_REQUEST,
                        ExtensionBodies.certificateStatus(new byte[0])))));
    clientRefuses(
        "compressed body",
        TLS_1_3,
        certificate(
            Message.of(MessageType.COMPRESSED_CERTIFICATE, out -> out.u16(1).u24(9).u24(0))));
    clientRefuses(
        "point",
        TLS_1_2,
        Tamper.replace(
            MessageType.SERVER_KEY_EXCHANGE,
            out -> out.u8(3).u16(0x1d).u8(0).u16(0x0403).opaque16(new byte[8])));
    return cases;
  }

  @TestFactory
  List<DynamicTest> extensionsThatMustBeEmpty() {
    reason = Malformation.TRAILING_BYTES;
    clientRefuses("session_ticket", TLS_1_2, hello(ExtensionType.SESSION_TICKET, new byte[1]));
    clientRefuses("status_request", TLS_1_2, hello(ExtensionType.STATUS_REQUEST, new byte[1]));
    clientRefuses(
        "a server's extended_master_secret",
        TLS_1_2,
        hello(ExtensionType.EXTENDED_MASTER_SECRET, new byte[1]));
    serverRefuses(
        "a client's extended_master_secret", TLS_1_2, ExtensionType.EXTENDED_MASTER_SECRET, "00");
    serverRefuses(
        "signed_certificate_timestamp", TLS_1_3, ExtensionType.SIGNED_CERTIFICATE_TIMESTAMP, "00");
    return cases;
  }

  @Test
  void aHelloRequestHasNoBody() throws TlsException {
    Link link = Link.of(client(TLS_1_2), server()).pump();
    link.server.connection.transport.send(Message.of(MessageType.HELLO_REQUEST, new byte[1]));
    link.assertClientRefuses(Malformation.TRAILING_BYTES, Alert.DECODE_ERROR);
  }

  @Test
  void aRawKeyIsOneEntry() throws TlsException {
    PublicKeyInfo key = Peers.SERVER.credential().publicKey();
    var entry = new CertificateMessage.Entry(key.encoded(), Extensions.NONE);
    Link.of(
            client().verifier(PeerVerifier.pinnedRawKeys(List.of(key))),
            server()
                .identity(Peers.rawKey(Peers.SERVER))
                .with(certificate(new CertificateMessage(List.of(entry, entry)).message())))
        .assertClientRefuses(Malformation.INVALID_RAW_KEY, Alert.DECODE_ERROR);
  }

  /** RFC 8879 section 3. */
  @Test
  void tls12IgnoresAMalformedCompressCertificate() throws TlsException {
    ClientHelloSeam malformed =
        Tamper.ownHello(real -> real.edit(e -> e.flag(ExtensionType.COMPRESS_CERTIFICATE)));
    assertEquals(
        TLS_1_2,
        Link.of(client().with(malformed), server().versions(TLS_1_2))
            .connect()
            .serverInfo()
            .version());
  }
}
