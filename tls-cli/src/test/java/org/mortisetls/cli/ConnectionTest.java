package org.mortisetls.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.api.NamedGroup;
import org.mortisetls.brotli.Brotli;
import org.mortisetls.core.ClientConfig;
import org.mortisetls.core.TlsStream;
import org.mortisetls.core.keys.KeyFiles;
import org.mortisetls.core.keys.PemBlock;
import org.mortisetls.core.trust.KeyPin;
import org.mortisetls.core.trust.TrustRoots;
import org.mortisetls.fixtures.TestCa;

class ConnectionTest extends WithPki {
  @Test
  void bothSidesPrintTheSummary() throws Exception {
    try (var server = echoServer("--verbose", "--proto", "h2")) {
      assertEquals(
          """
          version: TLSv1.3
          suite: TLS_AES_128_GCM_SHA256
          group: X25519MLKEM768
          handshake: full
          authentication: signature
          ech: none
          server-name: localhost
          alpn: h2
          provider: bc
          peer: P-256 certificate "CN=localhost"
          """,
          server.echoes(pki.trusted(), "--proto", "spdy", "--proto", "h2").err());
      assertEquals("alpn: h2", server.await("alpn"));
      assertEquals("", Run.of(server.client(pki.trusted())).succeeds().err());
    }
  }

  @Test
  void optionsSteerTheHandshake() throws Exception {
    try (var server = echoServer("--compress-certs")) {
      server
          .echoes(
              pki.trusted(),
              "--suite",
              "tls_chacha20_poly1305_sha256",
              "--group",
              "P-384",
              "--provider",
              "JCA",
              "--compress-certs")
          .reports("suite: TLS_CHACHA20_POLY1305_SHA256", "group: secp384r1", "provider: jca");
      server
          .echoes(pki.trusted(), "--protover", "1.2", "--provider", "tink")
          .reports("version: TLSv1.2", "provider: tink");
    }
  }

  @Test
  void optionalGroupsAndBrotliAreThere() throws Exception {
    try (var server =
        echoServer("--compress-certs", "--group", "ffdhe2048", "--group", "mlkem768")) {
      server.echoes(pki.trusted(), "--group", "MLKEM768").reports("group: MLKEM768");
      List<String> trace = new CopyOnWriteArrayList<>();
      ClientConfig browser =
          ClientConfig.builder()
              .trust(TrustRoots.load(pki.ca()))
              .groups(NamedGroup.FFDHE2048)
              .certificateCompression(Brotli.compression())
              .trace(trace::add)
              .build();
      TlsStream.client(browser, "localhost", server.dial()).close();
      assertTrue(
          trace.stream().anyMatch(line -> line.contains("<<< CompressedCertificate")),
          trace::toString);
    }
  }

  @Test
  void mtuBoundsTheRecords() throws Exception {
    try (var listener = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      var client =
          CompletableFuture.supplyAsync(
              () ->
                  Run.of(
                      "client",
                      "-p",
                      listener.getLocalPort(),
                      "--mtu",
                      100,
                      pki.trusted(),
                      "127.0.0.1"));
      try (Socket socket = listener.accept()) {
        assertEquals(95, ByteBuffer.wrap(socket.getInputStream().readNBytes(5)).getShort(3));
      }
      client.get().fails();
    }
  }

  @Test
  void binaryDataFlowsBothWaysAtOnce() throws Exception {
    byte[] data = new byte[20 << 20];
    new Random(1).nextBytes(data);
    try (var server = echoServer()) {
      assertTrue(
          Arrays.equals(
              data,
              Run.withInput(
                      data, server.client(pki.trusted(), "--suite", "TLS_CHACHA20_POLY1305_SHA256"))
                  .succeeds()
                  .data()));
    }
  }

  @Test
  void failuresNameTheRemedy() throws Exception {
    List<Object> client;
    try (var server = echoServer("--protover", "1.3", "--proto", "h2")) {
      client = server.client(pki.trusted());
      Run.of(server.client(Pki.make(folder.resolve("other")).trusted()))
          .fails("unknown issuer", "other/ca.pem", "--cafile");
      Run.of("client", "-p", server.port(), pki.trusted(), "127.0.0.1")
          .fails("name mismatch", "localhost", "--server-name");
      Run.of(client, "--protover", "1.2").fails("protocol_version", "--protover");
      Run.of(client, "--proto", "imap").fails("no_application_protocol", "--proto");
      Run.of(client, "--pin", KeyPin.of(TestCa.create().certificate())).fails("pin mismatch");
      server.echoes(pki.trusted(), "--pin", KeyPin.of(KeyFiles.readPublicKey(pki.ca())));
      assertTrue(server.echoes("--insecure").err().startsWith("mortise: warning: --insecure"));
      Run.of("server", pki.serves(), "-p", server.port(), "echo")
          .fails("cannot listen on 127.0.0.1", "--port");
    }
    Run.of(client).fails("cannot connect to 127.0.0.1 port", "--port");
  }

  @Test
  void aSilentServerTimesOut() throws IOException {
    try (var silent = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      Run.of(
              "client",
              "-p",
              silent.getLocalPort(),
              "--handshake-timeout",
              "0.3",
              pki.trusted(),
              "127.0.0.1")
          .fails("handshake timed out", "--handshake-timeout");
    }
  }

  @Test
  void unreadableInputIsNotPassedOffAsComplete() throws Exception {
    InputStream broken = InputStream.nullInputStream();
    broken.close();
    try (var server = echoServer()) {
      Run.with(broken, Map.of(), server.client(pki.trusted())).fails("cannot read standard input");
      server.await("mortise: 127.0.0.1:");
    }
  }

  @Test
  void clientCertificatesAreOptionalOrRequired() throws Exception {
    try (var optional = echoServer("--auth", pki.ca());
        var required = echoServer("--auth", pki.ca(), "--require-auth", "--verbose")) {
      optional.echoes(pki.trusted());
      Run.withInput("hello", required.client(pki.trusted()))
          .fails("certificate_required", "--auth-certs");
      required.echoes(pki.trusted(), sibling("alice", "--name", "alice").authenticates());
      required.await("peer: P-256 certificate \"CN=alice\"");
    }
  }

  @Test
  void theServerChoosesByNameAndAlgorithm() throws Exception {
    Pki kem = sibling("kem", "--type", "ml-kem-768");
    try (var server = echoServer(kem.serves(), sibling("b", "--name", "b.test").serves())) {
      server.echoes(pki.trusted()).reports("authentication: signature");
      server.echoes(pki.trusted(), "--authkem").reports("authentication: authkem");
      Run.of("client", "-p", server.port(), "--server-name", "b.test", pki.trusted(), "127.0.0.1")
          .succeeds();
    }
  }

  @Test
  void authKemIsAbbreviatedWithAStoredKey() throws Exception {
    Pki kem = sibling("kem", "--type", "x25519");
    Path bare =
        Files.writeString(
            folder.resolve("pub.pem"), PemBlock.of(KeyFiles.readPublicKey(kem.cert())).encode());
    try (var server = new Server(kem.serves(), "--auth", pki.ca(), "echo")) {
      for (Path stored : List.of(kem.cert(), bare)) {
        server
            .echoes(pki.trusted(), "--authkem-server-key", stored)
            .reports("authentication: authkem-abbreviated");
      }
      server
          .echoes(
              pki.trusted(),
              "--authkem-server-key",
              bare,
              "--authkem-early-auth",
              kem.authenticates())
          .reports("authentication: authkem-abbreviated");
      server
          .echoes(
              pki.trusted(), "--authkem-server-key", sibling("stale", "--type", "x25519").cert())
          .reports("authentication: authkem");
      Run.of(
              server.client(
                  pki.trusted(),
                  "--authkem-server-key",
                  kem.cert(),
                  "--pin",
                  KeyPin.of(KeyFiles.readPublicKey(pki.cert()))))
          .fails("pin mismatch");
      Run.of(server.client(pki.trusted(), "--authkem-server-key", pki.cert()))
          .fails("cert.pem", "not for use with a KEM");
      Run.of(server.client(pki.trusted())).fails("handshake_failure", "--authkem");
    }
  }

  @Test
  void aPreSharedKeyNeedsNoCertificate() throws Exception {
    Path key = Files.writeString(folder.resolve("psk"), "AB".repeat(32) + "\r\n");
    var psk = List.of("--psk-file", key, "--psk-identity", "me");
    try (var server = new Server(psk, "echo")) {
      server.echoes(psk).reports("authentication: psk");
      Files.writeString(key, "a password");
      Run.of(server.client(psk)).fails("psk: it is not a key in hex");
    }
  }

  @Test
  void secretsAreLoggedOnRequest() throws Exception {
    Path log = folder.resolve("keys.log");
    try (var server = echoServer()) {
      Run.with(
              InputStream.nullInputStream(),
              Map.of("SSLKEYLOGFILE", log.toString()),
              server.client(pki.trusted()))
          .succeeds();
      Run.with(
              InputStream.nullInputStream(),
              Map.of("SSLKEYLOGFILE", folder + "/no/log"),
              server.client(pki.trusted()))
          .fails("SSLKEYLOGFILE", "does not exist");
    }
    assertTrue(Files.readString(log).contains("CLIENT_TRAFFIC_SECRET_0 "));
    Pki.assertOwnerOnly(log);
  }

  @Test
  void aPeersTextIsEscaped() throws Exception {
    var files =
        TestCa.create()
            .draft(KeyAlgorithm.P_256)
            .subject("CN=a\u001b[2J\u202eb")
            .names("localhost")
            .issue()
            .writePem(folder);
    try (var server =
        new Server(
            "--certs",
            files.certificates(),
            "--key",
            files.key(),
            "--proto",
            "a\u001b\nb",
            "echo")) {
      Run verbose =
          server.echoes("--insecure", "--proto", "a\u001b\nb").reports("alpn: a\\x1b\\x0ab");
      Run refused = Run.of(server.client(pki.trusted()));
      refused.fails("[2J");
      assertTrue((verbose.err() + refused.err()).matches("[\n -~]*"));
    }
  }
}
