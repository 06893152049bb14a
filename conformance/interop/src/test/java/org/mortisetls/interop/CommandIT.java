package org.mortisetls.interop;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mortisetls.core.keys.KeyFiles;
import org.mortisetls.core.trust.KeyPin;
import org.mortisetls.fixtures.TestDns;
import org.mortisetls.interop.harness.Loopback;
import org.mortisetls.interop.harness.Program;

/**
 * {@code bin/mortise}, from a checkout in which nothing was built, with other people's programs.
 */
class CommandIT {
  private static final String HIDDEN = "hidden.test";
  private static final List<String> IDENTITY =
      List.of("--certs", "pki/cert.pem", "--key", "pki/key.pem");

  @TempDir static Path folder;
  private static Checkout checkout;

  @BeforeAll
  static void buildOnFirstUse() throws IOException {
    checkout = Checkout.copyTo(folder.resolve("fresh clone"));
    assertEquals(
        "mortise: building; later runs start at once\nwrote pki/ca-key.pem, pki/ca.pem, pki/key.pem, pki/cert.pem\n",
        checkout.run(
            "cert",
            "--out",
            "pki",
            "--name",
            "localhost",
            "--name",
            Loopback.HOST,
            "--name",
            HIDDEN));
  }

  @Test
  void curlFetchesAPage() throws IOException {
    try (var server = checkout.server(IDENTITY, "http")) {
      String page =
          Program.run(
              "curl",
              "--disable",
              "--noproxy",
              "*",
              "--fail",
              "--silent",
              "--show-error",
              "--cacert",
              folder.resolve("pki/ca.pem"),
              "https://" + Loopback.HOST + ":" + server.port());
      assertTrue(page.startsWith("Hello from Mortise.\n\nversion: TLSv1.3\n"), page);
    }
  }

  @ParameterizedTest
  @CsvSource({"ecdsa-p256, rsa", "rsa, ed25519", "ed25519, ecdsa-p384"})
  void theClientFetchesAPageFromOpenSsl(String type, String caType) throws IOException {
    Path pki = folder.resolve(type);
    checkout.run(
        "cert", "--out", pki, "--name", Loopback.HOST, "--type", type, "--ca-type", caType);
    Program.run(
        "openssl",
        "verify",
        "-x509_strict",
        "-purpose",
        "sslserver",
        "-CAfile",
        pki.resolve("ca.pem"),
        pki.resolve("cert.pem"));
    try (var server =
        Console.openSslServer(
            "-www", "-cert", pki.resolve("cert.pem"), "-key", pki.resolve("key.pem"))) {
      String page =
          checkout.run(
              "client",
              "--http",
              "--cafile",
              pki.resolve("ca.pem"),
              "-p",
              server.port(),
              Loopback.HOST);
      assertTrue(page.startsWith("HTTP/1.0 200 ok") && page.contains("</HTML>"), page);
    }
  }

  @Test
  void aHundredMegabytesEchoBackIntact() throws Exception {
    byte[] block = new byte[1_000_000];
    var random = new Random(1);
    Path sent = folder.resolve("sent");
    Path received = folder.resolve("received");
    try (var out = Files.newOutputStream(sent)) {
      for (int i = 0; i < 100; i++) {
        random.nextBytes(block);
        out.write(block);
      }
    }
    try (var server = checkout.server(IDENTITY, "echo")) {
      Process client =
          checkout
              .mortise("client", "--cafile", "pki/ca.pem", "-p", server.port(), Loopback.HOST)
              .redirectInput(sent.toFile())
              .redirectOutput(received.toFile())
              .redirectError(ProcessBuilder.Redirect.INHERIT)
              .start();
      try {
        assertTrue(client.waitFor(3, TimeUnit.MINUTES));
        assertEquals(0, client.exitValue());
      } finally {
        client.destroyForcibly();
      }
    }
    assertEquals(-1, Files.mismatch(sent, received));
  }

  @Test
  void aBrowserLoadsAPageWithEch() throws IOException {
    checkout.run("ech", "keygen", "--public-name", "public.test", "--out", "ech.pem");
    KeyPin pin = KeyPin.of(KeyFiles.readPublicKey(folder.resolve("pki/cert.pem")));
    try (var site = checkout.server(IDENTITY, "--ech-key", "ech.pem", "http");
        var dns =
            new TestDns(
                HIDDEN + " A " + Loopback.HOST,
                checkout
                    .run("ech", "record", "--name", HIDDEN, "-p", site.port(), "ech.pem")
                    .strip());
        var resolver = checkout.server(IDENTITY, "forward", dns.serveHttp())) {
      String page =
          Chromium.load(HIDDEN, site.port(), resolver.port(), pin, folder.resolve("profile"));
      assertTrue(page.contains("ech: accepted\nserver-name: " + HIDDEN + "\n"), page);
    }
  }

  @Test
  void mavenRunsOnlyAfterTheSourcesChange() throws IOException {
    Path tools = Files.createDirectory(folder.resolve("tools"));
    Files.writeString(tools.resolve("mvn"), "#!/bin/sh\necho Maven was called\nexit 1\n")
        .toFile()
        .setExecutable(true);
    Files.createSymbolicLink(tools.resolve("absolute"), checkout.launcher());
    Path link = Files.createSymbolicLink(tools.resolve("relative"), Path.of("absolute"));
    ProcessBuilder linked = checkout.mortise().command(link.toString(), "--help");
    linked
        .environment()
        .merge("PATH", tools.toString(), (rest, first) -> first + File.pathSeparator + rest);
    assertTrue(Program.run(linked, Checkout.BUILD_LIMIT).startsWith("Usage: mortise"));

    Path source = checkout.root().resolve("tls-cli/src/main/java/org/mortisetls/cli/Mortise.java");
    String original = Files.readString(source);
    Files.writeString(source, original.replace("Show this help.", "Show changed help."));
    try (var failing = Program.start(linked)) {
      assertEquals(1, failing.awaitExit());
      assertTrue(
          failing.output().contains("Maven was called\nmortise: the build failed"),
          failing.output());
      assertTrue(checkout.run("--help").contains("Show changed help."));
    } finally {
      Files.writeString(source, original);
    }
  }

  @Test
  void theSameJarsRunAsModules() throws IOException {
    try (var builds =
        Files.find(
            checkout.root().resolve("target/launcher"),
            2,
            (path, attributes) -> path.endsWith("lib"))) {
      String table =
          Program.run(
              Program.JAVA,
              "--module-path",
              builds.findFirst().orElseThrow(),
              "--module",
              "org.mortisetls.cli/org.mortisetls.cli.Mortise",
              "demo");
      assertTrue(table.contains("Hybrid + ECH + AuthKEM"), table);
    }
  }
}
