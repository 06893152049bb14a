package org.mortisetls.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A front that has only the public name's certificate, and a backend for "localhost". */
class SplitModeTest extends WithPki {
  private Path key;

  @BeforeEach
  void makeKey() {
    key = keygen("ech.pem");
  }

  private Path keygen(String name) {
    Path file = folder.resolve(name);
    Run.of("ech", "keygen", "--public-name", "public.test", "--out", file, "--force").succeeds();
    return file;
  }

  private Server front(int backendPort, Object... options) throws InterruptedException {
    return new Server(
        sibling("front", "--name", "public.test").serves(),
        "--ech-key",
        key,
        "--ech-route",
        "LocalHost=127.0.0.1:" + backendPort,
        List.of(options),
        "echo");
  }

  private Run toPublicName(Server front, Object... options) {
    return Run.withInput(
        "hi",
        "client",
        "-p",
        front.port(),
        "--server-name",
        "public.test",
        pki.trusted(),
        "--verbose",
        List.of(options),
        "127.0.0.1");
  }

  @Test
  void theHiddenNameIsTheBackendsAndAllElseIsTheFronts() throws Exception {
    byte[] data = new byte[300_000];
    new Random(1).nextBytes(data);
    try (var backend = echoServer("--ech-backend", "--group", "secp384r1", "--verbose");
        var front = front(backend.port())) {
      Run run = Run.withInput(data, front.client(pki.trusted(), "--ech-config", key, "--verbose"));
      assertArrayEquals(data, run.reports("ech: accepted", "group: secp384r1").data());
      backend.await("ech: accepted");

      assertEquals("hi", toPublicName(front).reports("ech: none").out());
      assertEquals("hi", toPublicName(front, "--ech-config", key).reports("ech: accepted").out());
      Run stale = front.echoes(pki.trusted(), "--ech-config", keygen("stale.pem"));
      assertTrue(stale.reports("ech: accepted").err().contains("trying once more"));
    }
  }

  @Test
  void theFrontsKeyRotatesWithoutARestart() throws Exception {
    Path retired = keygen("retired.pem");
    try (var backend = echoServer("--ech-backend");
        var front = front(backend.port(), "--ech-retired-key", retired)) {
      Path first = Files.copy(key, folder.resolve("first.pem"));
      Files.copy(key, retired, StandardCopyOption.REPLACE_EXISTING);
      front.await("reloaded the ECH keys");
      keygen("ech.pem");
      front.await("reloaded the ECH keys");
      for (Path config : List.of(first, key)) {
        front
            .echoes(pki.trusted(), "--ech-config", config, "--no-ech-retry")
            .reports("ech: accepted");
      }
    }
  }

  @Test
  void aBackendThatFailsIsNamedAndTheClientGetsAnAlert() throws Exception {
    try (Socket unanswered = new Socket()) {
      unanswered.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
      try (var front = front(unanswered.getLocalPort())) {
        Run.of(front.client(pki.trusted(), "--ech-config", key)).fails("internal_error");
        front.await("cannot reach the --ech-route 127.0.0.1:" + unanswered.getLocalPort());
      }
    }
  }

  @Test
  void aClientThatSendsNoWholeHelloIsDropped() throws Exception {
    try (var backend = echoServer("--ech-backend");
        var front = front(backend.port(), "--handshake-timeout", "0.1");
        Socket stalled = front.dial()) {
      stalled.getOutputStream().write(new byte[] {22, 3, 1});
      front.await("timed out");
    }
  }

  @Test
  void wrongUsageIsExplained() {
    var server = List.of("server", "-p", 0, pki.serves(), "echo");
    Run.of(server, "--ech-route", "a.test=127.0.0.1:1").isWrongUsage("needs --ech-key");
    Run.of(server, "--ech-key", key, "--ech-backend").isWrongUsage("holds no --ech-key");
    for (String route :
        List.of(
            "a.test",
            "a.test=127.0.0.1",
            "=127.0.0.1:1",
            "127.0.0.1=127.0.0.1:1",
            "a.test=127.0.0.1:x")) {
      Run.of(server, "--ech-key", key, "--ech-route", route).isWrongUsage("NAME=HOST:PORT");
    }
    Run.of(
            server,
            "--ech-key",
            key,
            "--ech-route",
            "a.test=127.0.0.1:1",
            "--ech-route",
            "A.test=127.0.0.1:2")
        .isWrongUsage("more than one");
  }
}
