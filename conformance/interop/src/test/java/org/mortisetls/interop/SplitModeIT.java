package org.mortisetls.interop;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.cli.Mortise;
import org.mortisetls.core.trust.KeyPin;
import org.mortisetls.ech.EchKey;
import org.mortisetls.fixtures.TestCa;
import org.mortisetls.fixtures.TestDns;
import org.mortisetls.fixtures.TestLeaf;
import org.mortisetls.interop.harness.Loopback;
import org.mortisetls.interop.harness.Peers;
import org.mortisetls.interop.harness.Program;
import org.mortisetls.interop.harness.Report;

/**
 * Go and Chromium reach the command's backends through its front. Neither sends a share for
 * secp384r1, so a backend with that group alone sends a HelloRetryRequest.
 */
class SplitModeIT {
  private static final String PUBLIC_NAME = "public.test";
  private static final String ECHO = "echo.test";
  private static final String RETRYING = "retrying.test";
  private static final String PAGE = "page.test";
  private static final TestCa AUTHORITY = TestCa.create();
  private static final TestLeaf HIDDEN =
      AUTHORITY.issue(KeyAlgorithm.P_256, ECHO, RETRYING, PAGE, Loopback.HOST);
  private static final EchKey KEY = EchKey.generate(PUBLIC_NAME);
  private static final List<Program> SERVERS = new ArrayList<>();

  @TempDir static Path folder;
  private static int front;

  @BeforeAll
  static void start() throws IOException {
    KEY.write(folder.resolve("ech.pem"));
    var backend = List.of(identity(HIDDEN, "hidden"), "--ech-backend", "--tickets");
    Program echo = server(backend, "echo");
    Program page = server(backend, "--group", "secp384r1", "http");
    Program retrying = server(backend, "--group", "secp384r1", "echo");
    front =
        port(
            server(
                identity(AUTHORITY.issue(KeyAlgorithm.P_256, PUBLIC_NAME), "public"),
                "--ech-key",
                folder.resolve("ech.pem"),
                route(ECHO, echo),
                route(RETRYING, retrying),
                route(PAGE, page),
                "echo"));
  }

  @AfterAll
  static void stop() {
    SERVERS.forEach(Program::close);
  }

  private static List<Object> identity(TestLeaf leaf, String name) throws IOException {
    TestLeaf.PemFiles files = leaf.writePem(folder.resolve(name));
    return List.of("--certs", files.certificates(), "--key", files.key());
  }

  private static List<String> route(String name, Program backend) {
    return List.of("--ech-route", name + "=" + Loopback.HOST + ":" + port(backend));
  }

  private static Program server(Object... words) throws IOException {
    Program server =
        Program.start(
            Program.JAVA,
            "-XX:TieredStopAtLevel=1",
            "-XX:+UseSerialGC",
            "--class-path",
            System.getProperty("java.class.path"),
            Mortise.class.getName(),
            "server",
            "--port",
            0,
            List.of(words));
    SERVERS.add(server);
    return server;
  }

  private static int port(Program server) {
    return server.awaitPort("listening on [\\d.]+:(\\d+)\n");
  }

  private static Program goClient(String name, EchKey key) throws IOException {
    return Program.start(
        Peers.go(),
        "client",
        "--port",
        front,
        "--name",
        name,
        "--ca",
        AUTHORITY.writePem(folder),
        "--ech-config",
        HexFormat.of().formatHex(key.configs().encoded()),
        "--connections",
        2,
        "--size",
        100_000);
  }

  @ParameterizedTest
  @ValueSource(strings = {ECHO, RETRYING})
  void goIsAcceptedAndResumes(String name) throws IOException {
    try (Program go = goClient(name, KEY)) {
      for (boolean resumed : List.of(false, true)) {
        Report report = Report.next(go);
        assertTrue(report.is("ech"));
        assertEquals(name.equals(RETRYING), report.is("retried"));
        assertEquals(resumed, report.is("resumed"));
        assertEquals(100_000, report.number("echoed"));
      }
    }
  }

  @Test
  void theFrontCorrectsAStaleConfig() throws IOException {
    try (Program go = goClient(ECHO, EchKey.generate(PUBLIC_NAME))) {
      assertEquals("tls: server rejected ECH", Report.nextFailure(go));
      assertTrue(Report.next(go).is("ech"));
    }
  }

  @Test
  void chromiumLoadsAPageFromTheBackend() throws Exception {
    try (var dns =
        new TestDns(
            PAGE + " A " + Loopback.HOST,
            "_" + front + "._https." + PAGE + " HTTPS 1 " + PAGE + ". ech=" + KEY.configs())) {
      String page =
          Chromium.load(
              PAGE,
              front,
              dns.serveHttps(HIDDEN).getPort(),
              KeyPin.of(HIDDEN.publicKey()),
              folder.resolve("profile"));
      assertTrue(
          page.contains("group: secp384r1\n")
              && page.contains("ech: accepted\nserver-name: " + PAGE + "\n"),
          page);
    }
  }
}
