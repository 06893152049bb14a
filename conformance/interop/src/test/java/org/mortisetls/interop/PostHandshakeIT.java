package org.mortisetls.interop;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mortisetls.core.ClientConfig;
import org.mortisetls.core.ClientConnection;
import org.mortisetls.core.ServerConfig;
import org.mortisetls.core.handshake.PostHandshakeAuthentication;
import org.mortisetls.interop.harness.Loopback;
import org.mortisetls.interop.harness.Peers;
import org.mortisetls.interop.harness.Program;

/** Client authentication after the handshake, with Python's ssl and Apache httpd in both roles. */
class PostHandshakeIT {
  private static final Duration PATIENCE = Duration.ofSeconds(60);

  private final Credentials site = Credentials.usual();
  private final Credentials user = Credentials.named("user.test");
  @TempDir Path folder;

  private ClientConfig.Builder willing() throws IOException {
    return Credentials.client().identity(user.identity()).enablePostHandshakeAuthentication();
  }

  private ServerConfig asking() throws IOException {
    return site.server().postHandshakeClientCertificate(Credentials.roots()).build();
  }

  private void assertIsUser(PostHandshakeAuthentication answer) {
    assertEquals(user.leaf().chain().get(0), answer.peerCredential().orElseThrow().chain().get(0));
  }

  private static Program python(String role, Credentials own, Object... port) throws IOException {
    return Program.start(
        "python3",
        Peers.conformance().resolve("peers/post_handshake_peer.py"),
        role,
        own.chain(),
        own.key(),
        Credentials.rootFile(),
        List.of(port));
  }

  @Test
  void pythonAsksUs() throws IOException {
    try (var server = Peer.listening(python("server", site));
        var tls = Echo.connect(willing().build(), server.port())) {
      tls.updateKeys(); // The Finished of the answer is then keyed from the second secret.
      tls.output().write('1');
      assertEquals("22", new String(tls.input().readNBytes(2), US_ASCII));
      tls.output().write('3');
      server.program().await("^before None\nafter .*user\\.test");
    }
  }

  @Test
  void weAskPython() throws IOException {
    try (var listener = new Listener();
        var client = python("client", user, listener.port());
        var tls = listener.accept(asking())) {
      for (int round = 0; round < 2; round++) {
        PostHandshakeAuthentication answer = tls.requestClientCertificate(PATIENCE, 1);
        assertIsUser(answer);
        assertEquals(1, answer.dataOffset());
      }
      assertEquals('1', tls.input().read());
      tls.output().write('2');
      client.await("^got 2\n");
    }
  }

  private Peer.Server apache(String directives) throws IOException {
    int port = Loopback.freePort();
    String modules =
        Stream.of("mpm_event", "authz_core", "ssl", "proxy", "proxy_http")
            .map(
                name ->
                    "LoadModule %s_module /usr/lib/apache2/modules/mod_%s.so\n"
                        .formatted(name, name))
            .collect(Collectors.joining());
    Path config =
        Files.writeString(
            folder.resolve("httpd.conf"),
            modules
                + """
    ServerName localhost
    Listen %s:%d
    PidFile httpd.pid
    ErrorLog /dev/stderr
    User nobody
    Group nogroup
    """
                    .formatted(Loopback.HOST, port)
                + directives);
    // Apache ends its whole process group when it stops, so it gets one of its own.
    Program program =
        Program.start("setsid", "/usr/sbin/apache2", "-DFOREGROUND", "-d", folder, "-f", config);
    program.awaitPort("pid (\\d+).*resuming normal operations");
    return new Peer.Server(program, port);
  }

  private static String get(String path, InputStream in, OutputStream out) throws IOException {
    out.write(("GET " + path + " HTTP/1.1\r\nHost: localhost\r\n\r\n").getBytes(US_ASCII));
    return readHead(in).lines().findFirst().orElseThrow();
  }

  private static String readHead(InputStream in) throws IOException {
    StringBuilder head = new StringBuilder();
    while (head.indexOf("\r\n\r\n") < 0) {
      int next = in.read();
      assertNotEquals(-1, next, head::toString);
      head.append((char) next);
    }
    return head.toString();
  }

  @Test
  void apacheProtectsOneFolder() throws IOException {
    Path pages = Files.createDirectories(folder.resolve("pages/private")).getParent();
    Files.createFile(pages.resolve("public"));
    Files.createFile(pages.resolve("private/page"));
    try (Stream<Path> all = Files.walk(folder)) { // Under root, Apache reads them as another user.
      for (Path each : all.toList()) {
        Files.setPosixFilePermissions(each, PosixFilePermissions.fromString("rwxr-xr-x"));
      }
    }
    try (var server =
        apache(
            """
    SSLEngine on
    SSLCertificateFile %s
    SSLCertificateKeyFile %s
    SSLCACertificateFile %s
    DocumentRoot pages
    <Location /private>
      SSLVerifyClient require
    </Location>
    """
                .formatted(site.chain(), site.key(), Credentials.rootFile()))) {
      try (var tls = Echo.connect(willing().build(), server.port())) {
        var connection = (ClientConnection) tls.connection();
        assertEquals("HTTP/1.1 200 OK", get("/public", tls.input(), tls.output()));
        assertEquals(0, connection.answeredCertificateRequests());
        assertEquals("HTTP/1.1 200 OK", get("/private/page", tls.input(), tls.output()));
        assertEquals(1, connection.answeredCertificateRequests());
      }
      try (var tls =
          Echo.connect(Credentials.client().identity(user.identity()).build(), server.port())) {
        assertEquals("HTTP/1.1 403 Forbidden", get("/private/page", tls.input(), tls.output()));
      }
    }
  }

  @Test
  void weAskApachesProxy() throws IOException {
    Path identity =
        Files.writeString(
            folder.resolve("user.pem"),
            Files.readString(user.chain()) + Files.readString(user.key()));
    try (var listener = new Listener();
        var proxy =
            apache(
                """
    SSLProxyEngine on
    SSLProxyCheckPeerName off
    SSLProxyMachineCertificateFile %s
    ProxyPass / https://%s:%d/
    """
                    .formatted(identity, Loopback.HOST, listener.port()));
        var browser = Loopback.connect(proxy.port())) {
      var page =
          Background.start(
              () ->
                  assertEquals(
                      "HTTP/1.1 204 No Content",
                      get("/", browser.getInputStream(), browser.getOutputStream())));
      try (var tls = listener.accept(asking())) {
        assertTrue(readHead(tls.input()).startsWith("GET / "));
        assertIsUser(tls.requestClientCertificate(PATIENCE, 0));
        tls.output().write("HTTP/1.1 204 No Content\r\n\r\n".getBytes(US_ASCII));
        page.join();
      }
    }
  }
}
