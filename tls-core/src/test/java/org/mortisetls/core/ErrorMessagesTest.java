package org.mortisetls.core;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mortisetls.api.ProtocolVersion.TLS_1_2;
import static org.mortisetls.api.ProtocolVersion.TLS_1_3;
import static org.mortisetls.core.testing.Peers.client;
import static org.mortisetls.core.testing.Peers.server;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.mortisetls.api.CipherSuite;
import org.mortisetls.api.NamedGroup;
import org.mortisetls.api.ProtocolVersion;
import org.mortisetls.api.SignatureScheme;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.api.internal.Registry;
import org.mortisetls.core.internal.spi.ClientHello;
import org.mortisetls.core.internal.spi.CodeList;
import org.mortisetls.core.internal.spi.ExtensionType;
import org.mortisetls.core.testing.Link;
import org.mortisetls.core.testing.Peers;
import org.mortisetls.core.testing.Tamper;
import org.mortisetls.core.trust.TrustRoots;
import org.mortisetls.fixtures.TestCa;

/** A failure names its cause, both offers, the step, and the setting that would help. */
class ErrorMessagesTest {
  private static void assertSays(Link.End end, String... phrases) {
    for (String phrase : phrases) {
      assertTrue(
          end.failure().getMessage().contains(phrase),
          () -> phrase + " is not in: " + end.failure().getMessage());
    }
  }

  @Test
  void groups() throws TlsException {
    Link link =
        Link.of(client().groups(NamedGroup.SECP384R1), server().groups(NamedGroup.X25519)).pump();
    assertSays(link.server, "secp384r1], and we have [x25519]", "groups(...)");
    assertSays(
        link.client,
        "handshake_failure in answer to our ClientHello",
        "server name \"server.test\"",
        "secp384r1",
        "TLS_AES_128_GCM_SHA256");
    assertFalse(link.server.failure().summary().contains("groups(...)"));
  }

  @Test
  void suitesAndVersionsThatWeLackHaveNames() throws TlsException {
    Link link = Link.of(client(TLS_1_2), server());
    link.client.tamper =
        Tamper.clientHello(
            1,
            hello ->
                new ClientHello(
                    0x0303,
                    hello.random(),
                    hello.sessionId(),
                    CodeList.of(0x002f, 0xc013, 0x1234),
                    hello.compression(),
                    hello.extensions()));
    assertSays(
        link.pump().server,
        "[TLS_RSA_WITH_AES_128_CBC_SHA, TLS_ECDHE_RSA_WITH_AES_128_CBC_SHA, 0x1234]",
        "we have [TLS_ECDHE_",
        "cipherSuites(...)");
    link = Link.of(client(TLS_1_2), server());
    link.client.tamper =
        Tamper.clientHello(
            1,
            hello ->
                new ClientHello(
                    0x0302,
                    hello.random(),
                    hello.sessionId(),
                    hello.suites(),
                    hello.compression(),
                    hello.extensions()));
    assertSays(link.pump().server, "offers [TLSv1.1], and we speak [TLSv1.3, TLSv1.2]", "obsolete");
    assertSays(link.client, "none of our versions, [TLSv1.2]", "versions(...)");
  }

  @Test
  void protocols() throws TlsException {
    Link link =
        Link.of(client().applicationProtocols("h2"), server().applicationProtocols("imap")).pump();
    assertSays(link.server, "offers [\"h2\"], and we speak [\"imap\"]");
    assertSays(link.client, "none of our ALPN protocols, [\"h2\"]", "applicationProtocols(...)");
  }

  @ParameterizedTest
  @EnumSource
  void aMissingClientCertificate(ProtocolVersion version) throws TlsException {
    Link link = Link.of(client(version), server().requireClientCertificate(Peers.ROOTS)).pump();
    assertSays(link.server, "the client sent none", "CN=Test Root", "requestClientCertificate");
    assertSays(
        link.client,
        "server wants a client certificate",
        version == TLS_1_3
            ? "after our side of the handshake"
            : "while we waited for its NewSessionTicket");
  }

  @ParameterizedTest
  @EnumSource
  void anUntrustedCertificateIsNamedOnBothSides(ProtocolVersion version) throws TlsException {
    TrustRoots others = TrustRoots.of(List.of(TestCa.create().certificate()));
    Link link = Link.of(client(version).trust(others), server()).pump();
    assertSays(link.client, "unknown issuer", "TrustRoots");
    assertSays(
        link.server,
        "unknown_ca while we waited for its",
        "client does not trust the issuer of our certificate",
        "for server.test");
    assertSays(
        Link.of(client(version).identity(Peers.CLIENT), server().requireClientCertificate(others))
            .pump()
            .client,
        "server does not trust the issuer",
        "for client.test");
  }

  @Test
  void aServerSeesThatItsCertificateLacksTheName() throws TlsException {
    Link link =
        new Link(client().build().newConnection("other.test"), server().build().newConnection())
            .pump();
    assertSays(
        link.server, "The client asked for \"other.test\", which is not a name of our certificate");
  }

  @Test
  void anAlertInsideTheServersAnswerIsNotAboutAClientCertificate() throws TlsException {
    Link link = Link.of(client(TLS_1_2), server());
    link.server.input(link.client.output());
    byte[] flight = link.server.output();
    // Only the ServerHello arrives, which is shorter than 256 bytes, and then handshake_failure.
    link.client.input(Link.record(22, Arrays.copyOfRange(flight, 5, 9 + (flight[8] & 0xff))));
    link.client.input(Link.record(21, (byte) 2, (byte) 40));
    assertSays(
        link.client, "while we waited for its Certificate", "We offered", "cipherSuites(...)");
    assertFalse(link.client.failure().getMessage().matches(".*(client certificate|GREASE).*"));
  }

  @Test
  void aCloseWithoutAnAlertAndAnotherProtocol() throws TlsException {
    Link link = Link.of(client(), server());
    assertThrows(TlsException.class, link.client.connection::endOfInput);
    assertSays(link.client, "ended in answer to our ClientHello", "We offered");
    link = Link.of(client(), server());
    link.client.input("220 mail.test ESMTP".getBytes(US_ASCII));
    assertSays(link.client, "\"220 m\"", "STARTTLS");
  }

  @Test
  void theRegistryAgreesWithOurAlgorithms() {
    CipherSuite.standard()
        .forEach(
            id -> assertEquals(Optional.of(id.name()), Registry.CIPHER_SUITES.nameOf(id.code())));
    NamedGroup.standard()
        .forEach(id -> assertEquals(Optional.of(id.name()), Registry.GROUPS.nameOf(id.code())));
    SignatureScheme.standard()
        .forEach(
            id ->
                assertEquals(Optional.of(id.name()), Registry.SIGNATURE_SCHEMES.nameOf(id.code())));
    ExtensionType.KNOWN
        .toList()
        .forEach(type -> assertTrue(Registry.EXTENSIONS.nameOf(type).isPresent()));
  }
}
