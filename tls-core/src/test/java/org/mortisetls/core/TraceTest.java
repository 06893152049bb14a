package org.mortisetls.core;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mortisetls.api.ProtocolVersion.TLS_1_2;
import static org.mortisetls.core.testing.Peers.client;
import static org.mortisetls.core.testing.Peers.server;

import java.security.SecureRandom;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.mortisetls.api.NamedGroup;
import org.mortisetls.api.ProtocolVersion;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.internal.spi.ExtensionType;
import org.mortisetls.core.internal.wire.ExtensionBodies;
import org.mortisetls.core.session.TicketKey;
import org.mortisetls.core.session.TicketKeys;
import org.mortisetls.core.testing.Link;
import org.mortisetls.core.testing.Peers;
import org.mortisetls.core.testing.Tamper;
import org.mortisetls.core.testing.TestClock;

/** What a trace shows, and what it must never show. */
class TraceTest {
  private final List<String> lines = new ArrayList<>();

  private void assertShows(String... phrases) {
    int next = 0;
    for (String line : lines) {
      if (next < phrases.length && line.contains(phrases[next])) {
        next++;
      }
    }
    int found = next;
    assertEquals(
        phrases.length,
        found,
        () -> "no \"" + phrases[found] + "\" in its place in\n" + String.join("\n", lines));
  }

  @Test
  void aClientShowsEveryMessageOfTls13() throws TlsException {
    Link.of(
            client().identity(Peers.CLIENT).applicationProtocols("h2").trace(lines::add),
            server()
                .groups(NamedGroup.SECP384R1)
                .applicationProtocols("h2")
                .requireClientCertificate(Peers.ROOTS))
        .connect()
        .client
        .connection
        .updateKeys();
    assertShows(
        "not resuming: no usable session",
        ">>> ClientHello",
        "cipher_suites: [GREASE(0x",
        "server_name: \"server.test\"",
        "supported_groups: [GREASE(",
        "X25519MLKEM768 (1216 bytes)",
        "<<< HelloRetryRequest",
        "key_share: secp384r1",
        ">>> ClientHello",
        "<<< ServerHello",
        "cipher_suite: TLS_AES_128_GCM_SHA256",
        "<<< EncryptedExtensions",
        "application_layer_protocol_negotiation: [\"h2\"]",
        "<<< CertificateRequest",
        "certificate_authorities: [\"CN=Test Root",
        "<<< Certificate",
        "for server.test, issued by",
        "the verifier accepted",
        "<<< CertificateVerify",
        "algorithm: ecdsa_secp256r1_sha256",
        "<<< Finished",
        "the only candidate",
        ">>> Certificate",
        ">>> CertificateVerify",
        ">>> Finished",
        "connected: TLSv1.3",
        "<<< NewSessionTicket",
        ">>> KeyUpdate");
    assertEquals(
        1, lines.stream().map(line -> line.substring(0, line.indexOf(']'))).distinct().count());
    assertFalse(lines.stream().anyMatch(line -> line.contains("malformed")));
  }

  @Test
  void aServerShowsEveryMessageAndDecisionOfTls12() throws TlsException {
    ServerConfig server = server().requestClientCertificate(Peers.ROOTS).trace(lines::add).build();
    new Link(
            client(TLS_1_2).build().newConnection(Peers.NAME),
            Acceptor.of(hello -> completedFuture(server)).newConnection())
        .connect();
    assertShows(
        "<<< ClientHello",
        "version TLSv1.2",
        "not resumed: the client named no session",
        "group x25519: our first",
        "certificate \"",
        "suite TLS_ECDHE_ECDSA_WITH_AES_128_GCM_SHA256: the client's first that we have",
        ">>> ServerHello",
        ">>> Certificate",
        ">>> ServerKeyExchange",
        "named_curve: x25519",
        ">>> CertificateRequest",
        ">>> ServerHelloDone",
        "<<< Certificate",
        "certificate_list: empty",
        "<<< ClientKeyExchange",
        "<<< ChangeCipherSpec",
        "<<< Finished",
        ">>> NewSessionTicket",
        ">>> Finished",
        "connected");
    assertFalse(lines.stream().anyMatch(line -> line.contains("malformed")));
  }

  @Test
  void itSaysWhyASessionDidNotResume() throws TlsException {
    TestClock clock = new TestClock();
    ClientConfig client = client().build();
    ServerConfig server =
        server()
            .ticketKeys(TicketKeys.of(TicketKey.generate(new SecureRandom())))
            .clock(clock)
            .trace(lines::add)
            .build();
    Link.of(client, server).connect();
    clock.advance(Duration.ofHours(13));
    Link.of(client, server).connect();
    Link.of(client, server.toBuilder().sessionContext(new byte[1]).build()).connect();
    Link.of(client, server().trace(lines::add).build()).connect();
    assertShows(
        "not resumed: the client offers no session",
        "cannot be resumed: it expired at",
        "cannot be resumed: it was made for another name",
        "a ticket does not open");
  }

  @Test
  void itSaysWhyEarlyDataWasRefused() throws TlsException {
    ClientConfig client =
        client().enableEarlyData().applicationProtocols("a", "b").trace(lines::add).build();
    ServerConfig server =
        server().enableEarlyData(100).applicationProtocols("a").trace(lines::add).build();
    Link.of(client, server).connect();
    Link.of(client, server).connect();
    Link.of(client, server.toBuilder().applicationProtocols("b").build()).connect();
    assertShows(
        "early data accepted",
        "early data refused: the suite or the ALPN protocol differs",
        "early data refused: the server resumed without it");
  }

  @ParameterizedTest
  @EnumSource
  void itHoldsNoSecretNoTicketAndNoData(ProtocolVersion version) throws TlsException {
    ClientConfig client = client(version).trace(lines::add).build();
    ServerConfig server = server().trace(lines::add).build();
    Link.of(client, server).connect();
    assertTrue(Link.of(client, server).connect().clientInfo().isResumed());
    // Bytes could be shown only as a long run of hex or base64, as a list of numbers, or raw.
    Pattern bytes =
        Pattern.compile("\\p{XDigit}{12}|[A-Za-z0-9+/]{28}|(-?\\d+, ){4}|[^ -~]|ping|pong");
    assertTrue(lines.size() > 100);
    assertEquals(List.of(), lines.stream().filter(line -> bytes.matcher(line).find()).toList());
  }

  @Test
  void aPeersTextCannotForgeALine() throws TlsException {
    Link link =
        Link.of(
            client().applicationProtocols("a\n[server 1] connected\u0085"),
            server().trace(lines::add));
    link.client.tamper =
        Tamper.clientHello(
            1,
            hello ->
                hello.edit(
                    e ->
                        e.put(ExtensionType.SERVER_NAME, ExtensionBodies.hostName("b\r\n\033[2J"))
                            .put(ExtensionType.CERTIFICATE_AUTHORITIES, new byte[3])));
    link.pump();
    assertShows(
        "server_name: \"b???[2J\"",
        "\"a?[server 1] connected?\"",
        "certificate_authorities: malformed",
        "failed: ");
    assertTrue(lines.stream().allMatch(line -> line.matches("\\[server \\d+\\] [ -~]*")));
  }

  @Test
  void theLoggersLevelTurnsItOn() throws TlsException {
    Logger logger = Logger.getLogger("org.mortisetls");
    logger.setFilter(record -> !lines.add(record.getMessage()));
    try {
      Link.of(client(), server()).connect();
      assertEquals(List.of(), lines);
      logger.setLevel(Level.FINER);
      Link.of(client(), server()).connect();
    } finally {
      logger.setLevel(null);
      logger.setFilter(null);
    }
    assertShows(">>> ClientHello", "<<< ClientHello", "connected");
  }
}
