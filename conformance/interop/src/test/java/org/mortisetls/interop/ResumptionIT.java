package org.mortisetls.interop;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.mortisetls.api.NamedGroup;
import org.mortisetls.api.ProtocolVersion;
import org.mortisetls.core.ClientConfig;
import org.mortisetls.core.ClientConnection;
import org.mortisetls.core.ServerConfig;
import org.mortisetls.core.TlsConnection;
import org.mortisetls.core.TlsStream;
import org.mortisetls.core.handshake.ConnectionInfo;
import org.mortisetls.core.handshake.EarlyDataStatus;
import org.mortisetls.core.session.ServerSessionStore;
import org.mortisetls.core.session.TicketKeys;
import org.mortisetls.interop.harness.Loopback;
import org.mortisetls.interop.harness.Report;

/** Tickets, stored sessions and 0-RTT. */
class ResumptionIT {
  private static final byte[] EARLY = "early bird\n".getBytes(StandardCharsets.US_ASCII);

  private final Credentials credentials = Credentials.usual();

  /** Go issues stateless tickets. rustls stores its sessions, by session id under TLS 1.2. */
  @ParameterizedTest
  @MethodSource("org.mortisetls.interop.Peer#withEachVersion")
  void clientResumes(Peer peer, ProtocolVersion version) throws IOException {
    var config = Credentials.client().identity(credentials.identity()).build();
    try (var server =
        peer.server(credentials, "--version", version.code(), "--ca", Credentials.rootFile())) {
      for (boolean resumed : List.of(false, true, true)) {
        assertResumed(resumed, Echo.expect(config, server.port()), server.report());
      }
    }
  }

  @ParameterizedTest
  @MethodSource("org.mortisetls.interop.Peer#withEachVersion")
  void serverResumesTickets(Peer peer, ProtocolVersion version) throws IOException {
    var config = credentials.server().versions(version).build();
    assertSecondResumes(true, peer, config, config);
  }

  @ParameterizedTest
  @EnumSource
  void serverResumesStoredSessions(ProtocolVersion version) throws IOException {
    var config =
        credentials
            .server()
            .versions(version)
            .sessionStore(ServerSessionStore.inMemory(10))
            .build();
    assertSecondResumes(true, Peer.RUSTLS, config, config);
  }

  @ParameterizedTest
  @EnumSource
  void onlyServersThatShareKeysResumeEachOther(ProtocolVersion version) throws IOException {
    TicketKeys shared = TicketKeys.rotating(Duration.ofHours(1));
    var first = credentials.server().versions(version).ticketKeys(shared).build();
    assertSecondResumes(
        true, Peer.GO, first, credentials.server().ticketKeys(shared).versions(version).build());
    assertSecondResumes(false, Peer.GO, first, credentials.server().versions(version).build());
  }

  @ParameterizedTest
  @EnumSource
  void bindersSurviveRetry(Peer peer) throws IOException {
    var first = credentials.server().build();
    assertTrue(
        assertSecondResumes(
                true, peer, first, first.toBuilder().groups(NamedGroup.SECP256R1).build())
            .wasRetried());

    // The client remembers a server's group, so the second connection must not have that one.
    var client = Credentials.client().groups(NamedGroup.SECP256R1).build();
    try (var server =
        peer.server(
            credentials,
            "--group",
            NamedGroup.SECP256R1.code(),
            "--group",
            NamedGroup.SECP384R1.code())) {
      Echo.expect(client, server.port());
      var info =
          Echo.expect(
                  client.toBuilder().groups(NamedGroup.X25519, NamedGroup.SECP384R1).build(),
                  server.port())
              .info();
      assertTrue(info.isResumed());
      assertTrue(info.wasRetried());
    }
  }

  private static ConnectionInfo assertSecondResumes(
      boolean resumes, Peer peer, ServerConfig first, ServerConfig second) throws IOException {
    try (var listener = new Listener();
        var client = peer.client(listener, "--connections", 2)) {
      assertResumed(false, listener.echo(first), Report.next(client));
      TlsConnection ours = listener.echo(second);
      assertResumed(resumes, ours, Report.next(client));
      return ours.info();
    }
  }

  private static void assertResumed(boolean expected, TlsConnection ours, Report theirs) {
    assertEquals(expected, ours.info().isResumed());
    assertEquals(expected, theirs.is("resumed"));
  }

  @Test
  void clientSendsEarlyData() throws IOException {
    var config = Credentials.client().enableEarlyData().build();
    try (var server = Peer.RUSTLS.server(credentials, "--early-data")) {
      Echo.expect(config, server.port());
      assertEquals(0, server.report().number("early"));
      assertArrayEquals(EARLY, sendEarly(config, server, EarlyDataStatus.ACCEPTED));
      assertEquals(EARLY.length, server.report().number("early"));
    }
  }

  @Test
  void clientLearnsThatEarlyDataWasRejected() throws IOException {
    var config = Credentials.client().enableEarlyData().build();
    try (var issuer = Peer.RUSTLS.server(credentials, "--early-data");
        var stranger = Peer.RUSTLS.server(credentials, "--early-data")) {
      Echo.expect(config, issuer.port());
      assertArrayEquals(new byte[0], sendEarly(config, stranger, EarlyDataStatus.REJECTED));
      assertEquals(0, stranger.report().number("echoed"));
    }
  }

  private static byte[] sendEarly(ClientConfig config, Peer.Server server, EarlyDataStatus expected)
      throws IOException {
    ClientConnection connection = config.newConnection(Credentials.NAME);
    assertEquals(EARLY.length, connection.writeEarlyData(ByteBuffer.wrap(EARLY)));
    try (var tls = TlsStream.over(connection, Loopback.connect(server.port()))) {
      tls.handshake();
      assertEquals(expected, connection.earlyDataStatus());
      tls.shutdownOutput();
      return tls.input().readAllBytes();
    }
  }

  @Test
  void serverAcceptsEarlyDataOncePerTicket(@TempDir Path folder) throws IOException {
    var config = credentials.server().enableEarlyData(1000).ticketCount(1).build();
    Path session = folder.resolve("session");
    Path early = Files.write(folder.resolve("early"), EARLY);
    try (var listener = new Listener()) {
      try (var client = Console.openSslClient(listener, "-sess_out", session)) {
        Console.greet(listener, config, client);
      }
      for (boolean accepted : List.of(true, false)) {
        try (var client =
                Console.openSslClient(listener, "-sess_in", session, "-early_data", early);
            var tls = listener.accept(config)) {
          byte[] buffer = new byte[100];
          int count = tls.readEarlyData(buffer, 0, buffer.length);
          assertArrayEquals(
              accepted ? EARLY : new byte[0], Arrays.copyOf(buffer, Math.max(count, 0)));
          client.await("Early data was " + (accepted ? "accepted" : "rejected"));
          Console.greet(tls, client);
        }
      }
    }
  }

  @Test
  void serverSkipsEarlyDataBeforeRetry() throws IOException {
    var first = credentials.server().enableEarlyData(1000).build();
    try (var listener = new Listener();
        var client = Peer.RUSTLS.client(listener, "--connections", 2, "--early-data")) {
      assertResumed(false, listener.echo(first), Report.next(client));
      var second = listener.echo(first.toBuilder().groups(NamedGroup.SECP384R1).build());
      assertTrue(second.info().wasRetried());
      Report report = Report.next(client);
      assertEquals(100, report.number("early-offered"));
      assertEquals(0, report.number("early"));
    }
  }
}
