package org.mortisetls.interop;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mortisetls.interop.Failures.assertFails;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;
import org.mortisetls.api.ProtocolVersion;
import org.mortisetls.api.error.Incompatibility;
import org.mortisetls.api.error.Interruption;
import org.mortisetls.api.error.Misbehavior;
import org.mortisetls.core.ClientConnection;
import org.mortisetls.core.TlsConnection;
import org.mortisetls.core.TlsStream;
import org.mortisetls.interop.harness.Loopback;
import org.mortisetls.interop.harness.Program;
import org.mortisetls.interop.harness.Report;

/** What real peers can still be made to do, and we refuse. */
class RefusalsIT {
  private final Credentials credentials = Credentials.usual();

  @Test
  void serverRefusesTls11() throws IOException {
    try (var listener = new Listener();
        var client = Console.openSslClient(listener, "-tls1_1", "-cipher", "ALL:@SECLEVEL=0")) {
      assertFails(
          Incompatibility.NO_COMMON_VERSION, () -> listener.accept(credentials.server().build()));
      client.await("alert protocol version");
    }
  }

  @Test
  void serverRefusesCbc() throws IOException {
    try (var listener = new Listener();
        var client =
            Console.openSslClient(listener, "-tls1_2", "-cipher", "ECDHE-ECDSA-AES128-SHA256")) {
      assertFails(
          Incompatibility.NO_COMMON_SUITE, () -> listener.accept(credentials.server().build()));
      client.await("alert handshake failure");
    }
  }

  @Test
  void serverRefusesNeedlessFallback() throws IOException {
    try (var listener = new Listener();
        var client = Console.openSslClient(listener, "-tls1_2", "-fallback_scsv")) {
      assertFails(
          Misbehavior.INAPPROPRIATE_FALLBACK, () -> listener.accept(credentials.server().build()));
      client.await("alert inappropriate fallback");
    }
  }

  @Test
  void bothRolesRequireTheExtendedMasterSecret() throws IOException {
    String priority = Console.gnuTlsPriority(ProtocolVersion.TLS_1_2) + ":%NO_SESSION_HASH";
    try (var server = Console.gnuTlsServer(priority, credentials.flags());
        var listener = new Listener();
        var client = Console.gnuTlsClient(listener, priority)) {
      assertFails(
          Incompatibility.EXTENDED_MASTER_SECRET_REQUIRED,
          () -> Echo.connect(Credentials.client().build(), server.port()));
      assertTrue(server.failure().contains("fatal alert"));
      assertFails(
          Incompatibility.EXTENDED_MASTER_SECRET_REQUIRED,
          () -> listener.accept(credentials.server().build()));
      client.await("Received alert \\[40\\]");
    }
  }

  @Test
  void legacyMasterSecretWorksOnceAllowed() throws IOException {
    String priority = Console.gnuTlsPriority(ProtocolVersion.TLS_1_2) + ":%NO_SESSION_HASH";
    try (var server = Console.gnuTlsServer(priority, credentials.flags());
        var listener = new Listener();
        var client = Console.gnuTlsClient(listener, priority)) {
      Echo.expect(Credentials.client().dangerousAllowLegacyMasterSecret().build(), server.port());
      Console.greet(
          listener, credentials.server().dangerousAllowLegacyMasterSecret().build(), client);
    }
  }

  @Test
  void serverRefusesRenegotiation() throws IOException {
    try (var listener = new Listener();
        var client = Console.openSslClient(listener, "-tls1_2", "-msg");
        var tls = listener.accept(credentials.server().build())) {
      assertRefusesRenegotiation(tls, client, "R\n");
    }
  }

  @Test
  void clientRefusesRenegotiation() throws IOException {
    try (var server = Console.openSslServer(credentials.flags(), "-tls1_2", "-msg");
        var tls = Echo.connect(Credentials.client().build(), server.port())) {
      assertRefusesRenegotiation(tls, server.program(), "r\n");
    }
  }

  /** OpenSSL answers our warning with a fatal alert. */
  private static void assertRefusesRenegotiation(TlsStream tls, Program openSsl, String command)
      throws IOException {
    Console.greet(tls, openSsl);
    openSsl.send(command);
    assertFails(Interruption.ALERT_RECEIVED, () -> tls.input().read());
    openSsl.await("^<<< .*warning no_renegotiation");
  }

  @Test
  void goSeesOurServersDowngradeMark() throws IOException {
    try (var listener = new Listener();
        var client = Peer.GO.client(listener);
        var socket = listener.accept()) {
      InputStream in = socket.getInputStream();
      var tampered =
          new SequenceInputStream(new ByteArrayInputStream(withoutTls13(readRecord(in))), in);
      var tls =
          TlsStream.over(
              credentials.server().build().newConnection(),
              tampered,
              socket.getOutputStream(),
              socket);
      assertFails(Interruption.ALERT_RECEIVED, tls::handshake);
      assertTrue(Report.nextFailure(client).contains("downgrade attempt detected"));
    }
  }

  @Test
  void ourClientSeesGosDowngradeMark() throws IOException {
    ClientConnection connection = Credentials.client().build().newConnection(Credentials.NAME);
    ByteBuffer hello = ByteBuffer.allocate(TlsConnection.MAX_RECORD_SIZE);
    connection.flush(hello);
    try (var server = Peer.GO.server(credentials);
        var socket = Loopback.connect(server.port())) {
      socket.getOutputStream().write(withoutTls13(Arrays.copyOf(hello.array(), hello.position())));
      assertFails(Misbehavior.DOWNGRADE_DETECTED, TlsStream.over(connection, socket)::handshake);
      assertEquals("remote error: tls: illegal parameter", server.failure());
    }
  }

  private static byte[] readRecord(InputStream in) throws IOException {
    byte[] header = in.readNBytes(5);
    byte[] body = in.readNBytes(ByteBuffer.wrap(header).getShort(3));
    return ByteBuffer.allocate(header.length + body.length).put(header).put(body).array();
  }

  /** Makes supported_versions, which may start with a GREASE value, list TLS 1.2 twice. */
  private static byte[] withoutTls13(byte[] hello) {
    String hex = HexFormat.of().formatHex(hello);
    return HexFormat.of()
        .parseHex(hex.replaceFirst("(002b00(?:0504|0706.a.a))03040303", "$103030303"));
  }
}
