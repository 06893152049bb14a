package org.mortisetls.cli;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.fixtures.CertificateDraft;
import org.mortisetls.fixtures.TestCa;
import org.mortisetls.fixtures.TestLeaf;

/**
 * Provokes each failure of docs/troubleshooting.md, compares the output with what the page quotes,
 * and then applies the remedy.
 */
class TroubleshootingTest {
  private static final TestCa ROOT =
      TestCa.selfSigned(KeyAlgorithm.P_256).subject("CN=Acme Root").issueCa();
  private static final TestCa OTHER =
      TestCa.selfSigned(KeyAlgorithm.P_256).subject("CN=Other Root").issueCa();

  @TempDir Path folder;
  private Pki good;

  @BeforeEach
  void writeCertificates() throws IOException {
    good = write("acme", ROOT, draft(ROOT, KeyAlgorithm.P_256).issue());
  }

  private static CertificateDraft draft(TestCa issuer, KeyAlgorithm kind) {
    return issuer.draft(kind).subject("CN=app").names("localhost");
  }

  private Pki write(String name, TestCa root, TestLeaf leaf) throws IOException {
    Pki pki = new Pki(folder.resolve(name));
    leaf.writePem(pki.folder());
    root.writePem(pki.folder());
    return pki;
  }

  private Pki other() throws IOException {
    return write("other", OTHER, draft(OTHER, KeyAlgorithm.P_256).issue());
  }

  private Server server(Object... options) throws InterruptedException {
    return new Server(good.serves(), List.of(options), "echo");
  }

  /** The page wraps its lines, and writes "..." for what it leaves out. */
  private void assertQuoted(String name, String output) throws IOException {
    String page =
        Files.readString(Path.of(System.getProperty("mortise.root"), "docs", "troubleshooting.md"));
    Matcher block =
        Pattern.compile("(?s)<!-- output: " + name + " -->\\R```text\\R(.*?)```").matcher(page);
    assertTrue(block.find(), name);
    String quoted =
        Stream.of(steady(block.group(1)).split("\\.\\.\\.", -1))
            .map(Pattern::quote)
            .collect(Collectors.joining(".*"));
    assertTrue(
        steady(output).matches(quoted), () -> "the page differs from " + name + ":\n" + output);
  }

  /** Removes what differs from run to run. */
  private String steady(String text) {
    return text.replace(folder + File.separator, "")
        .replace(File.separator, "/")
        .replaceAll("\\d{4}-[\\d-]+T[\\d:]+Z", "TIME")
        .replaceAll("127\\.0\\.0\\.1:\\d+", "ADDRESS")
        .replaceAll("\\[(client|server) \\d+]", "[$1]")
        .replaceAll("\\d+ bytes", "N bytes")
        .replaceAll("GREASE\\(\\w+\\)", "GREASE")
        .replaceAll("\\s+", " ")
        .strip();
  }

  private void assertClientSays(String name, Object... words) throws IOException {
    Run run = Run.of(words);
    run.fails();
    assertQuoted(name + ", client", run.err());
  }

  private void assertBothSay(String name, Server server, Object... options) throws Exception {
    assertClientSays(name, server.client(options));
    assertQuoted(name + ", server", server.await("mortise: "));
  }

  @Test
  void theTrace() throws Exception {
    try (Server server = server("--trace", "--group", "secp384r1")) {
      server.echoes(good.trusted());
      List<String> lines = new ArrayList<>();
      do {
        lines.add(server.await(""));
      } while (!lines.get(lines.size() - 1).contains("connected: "));
      assertQuoted("trace", String.join("\n", lines));
    }
  }

  @Test
  void anUnknownAuthority() throws Exception {
    try (Server server = server()) {
      assertBothSay("authority", server, other().trusted());
      server.echoes(good.trusted());
    }
  }

  @Test
  void aMissingIntermediate() throws Exception {
    TestCa issuing = ROOT.draft(KeyAlgorithm.P_256).subject("CN=Acme Issuing CA").issueCa();
    TestLeaf whole = draft(issuing, KeyAlgorithm.P_256).issue();
    var alone = new TestLeaf(whole.kind(), whole.keyPair(), List.of(whole.certificate()));
    try (Server broken = new Server(write("alone", ROOT, alone).serves(), "echo");
        Server mended = new Server(write("whole", ROOT, whole).serves(), "echo")) {
      assertClientSays("intermediate", broken.client(good.trusted()));
      mended.echoes(good.trusted());
    }
  }

  @Test
  void anotherName() throws Exception {
    try (Server server = server()) {
      assertClientSays(
          "name",
          "client",
          good.trusted(),
          "--server-name",
          "shop.test",
          "127.0.0.1:" + server.port());
      assertQuoted("name, server", server.await("mortise: "));
      server.echoes(good.trusted());
    }
  }

  @Test
  void anExpiredCertificate() throws Exception {
    TestLeaf old =
        draft(ROOT, KeyAlgorithm.P_256)
            .valid(Instant.EPOCH, Instant.parse("2025-03-01T00:00:00Z"))
            .issue();
    try (Server server = new Server(write("old", ROOT, old).serves(), "echo")) {
      assertClientSays("expired", server.client(good.trusted()));
    }
  }

  @Test
  void aClientCertificateThatIsMissingOrNotTrusted() throws Exception {
    try (Server server = server("--auth", good.ca(), "--require-auth")) {
      assertBothSay("anonymous", server, good.trusted());
      assertBothSay("stranger", server, good.trusted(), other().authenticates());
      server.echoes(good.trusted(), good.authenticates());
    }
  }

  @Test
  void noCommonVersion() throws Exception {
    try (Server server = server("--protover", "1.3")) {
      assertBothSay("version", server, good.trusted(), "--protover", "1.2");
      server.echoes(good.trusted());
    }
  }

  @Test
  void noCommonGroup() throws Exception {
    try (Server server = server("--group", "X25519MLKEM768")) {
      assertBothSay("group", server, good.trusted(), "--group", "x25519");
      server.echoes(good.trusted());
    }
  }

  @Test
  void theWrongKindOfKey() throws Exception {
    List<Object> rsaOnly =
        List.of("--protover", "1.2", "--suite", "TLS_ECDHE_RSA_WITH_AES_128_GCM_SHA256");
    Pki rsa = write("rsa", ROOT, draft(ROOT, KeyAlgorithm.RSA).issue());
    try (Server broken = server();
        Server mended = server(rsa.serves())) {
      Run.of(broken.client(good.trusted(), rsaOnly)).fails("handshake_failure");
      assertQuoted("kind, server", broken.await("mortise: "));
      mended.echoes(good.trusted(), rsaOnly);
    }
  }

  @Test
  void noCommonProtocol() throws Exception {
    try (Server server = server("--proto", "http/1.1")) {
      assertBothSay("alpn", server, good.trusted(), "--proto", "h2");
      server.echoes(good.trusted(), "--proto", "h2", "--proto", "http/1.1");
    }
  }

  @Test
  void aPeerThatDoesNotSpeakTls() throws Exception {
    try (Server server = server();
        Socket plain = server.dial()) {
      plain.getOutputStream().write("GET / HTTP/1.1\r\n\r\n".getBytes(US_ASCII));
      plain.shutdownOutput();
      assertQuoted("plain, server", server.await("mortise: "));
    }
    try (var silent = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      assertClientSays(
          "silence",
          "client",
          good.trusted(),
          "--handshake-timeout",
          "0.2",
          "127.0.0.1:" + silent.getLocalPort());
    }
  }

  @Test
  void aKeyOfAnotherCertificate() throws IOException {
    Run run = Run.of("server", "--port", 0, "--certs", good.cert(), "--key", other().key(), "echo");
    run.fails();
    assertQuoted("key, server", run.err());
  }
}
