package org.mortisetls.cli;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class ServerTest extends WithPki {
  @Test
  void badClientsDoNotHarmOthers() throws Exception {
    List<Socket> stalled = new ArrayList<>();
    try (var server = echoServer()) {
      for (int i = 0; i < 200; i++) {
        stalled.add(server.dial());
      }
      try (Socket plaintext = server.dial()) {
        plaintext.getOutputStream().write("GET / HTTP/1.1\r\n\r\n".getBytes(US_ASCII));
        server.await("mortise: 127.0.0.1:" + plaintext.getLocalPort());
      }
      try (Socket abrupt = server.dial()) {
        pki.connect(abrupt).output().write(1);
        abrupt.setSoLinger(true, 0);
      }
      server.echoes(pki.trusted());
    } finally {
      for (Socket socket : stalled) {
        socket.close();
      }
    }
  }

  @Test
  void aStalledHandshakeTimesOutAndGivesUpItsPlace() throws Exception {
    try (var server = echoServer("--max-connections", 1, "--handshake-timeout", "0.5");
        Socket first = server.dial();
        Socket second = server.dial()) {
      second.getOutputStream().write(new byte[16]);
      assertTrue(
          server.await("mortise: ").contains(first.getLocalPort() + ": handshake timed out"));
      server.await(second.getLocalPort() + ": ");
      assertEquals(-1, first.getInputStream().read());
    }
  }

  @Test
  void aClientThatNeverReadsIsDropped() throws Exception {
    try (var server = echoServer("--idle-timeout", "0.5");
        var tls = pki.connect(server.dial())) {
      byte[] block = new byte[1 << 20];
      assertThrows(
          IOException.class,
          () -> {
            for (int i = 0; i < 1024; i++) {
              tls.output().write(block);
            }
          });
      server.await("--idle-timeout");
    }
  }

  @Test
  void httpAnswersEachKindOfRequest() throws Exception {
    try (var server = new Server(pki.serves(), "http")) {
      String page = Run.of(server.client(pki.trusted(), "--http")).succeeds().out();
      String body = page.substring(page.indexOf("\r\n\r\n") + 4);
      assertTrue(
          page.startsWith("HTTP/1.1 200 OK\r\n")
              && page.contains("Content-Length: " + body.length() + "\r\n"),
          page);
      assertTrue(body.contains("server-name: localhost\n"));
      Map.of(
              "HEAD / HTTP/1.0\n\n",
              "(?s)HTTP/1.1 200 .*\r\n\r\n",
              "PUT / HTTP/1.1\r\n\r\n",
              "(?s)HTTP/1.1 405 .*",
              "hello\n\n",
              "(?s)HTTP/1.1 400 .*",
              "GET / HTTP/1.1\r\nHost: cut short",
              "(?s)HTTP/1.1 400 .*",
              "GET / HTTP/1.1\r\nA: " + "a".repeat(16_400) + "\r\n\r\n",
              "(?s)HTTP/1.1 400 .*")
          .forEach(
              (request, answer) ->
                  assertTrue(
                      Run.withInput(request, server.client(pki.trusted())).out().matches(answer),
                      answer));
    }
  }

  @Test
  void forwardPassesOnEndsAndFailuresAsSuch() throws Exception {
    var backend = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
    try (var server = new Server(pki.serves(), "forward", backend.getLocalPort())) {
      try (backend) {
        var orderly =
            CompletableFuture.supplyAsync(
                () -> Run.withInput("question", server.client(pki.trusted())));
        try (Socket socket = backend.accept()) {
          assertEquals("question", new String(socket.getInputStream().readAllBytes(), UTF_8));
          socket.getOutputStream().write("answer".getBytes(UTF_8));
        }
        assertEquals("answer", orderly.get().succeeds().out());

        var cut = CompletableFuture.supplyAsync(() -> Run.of(server.client(pki.trusted())));
        try (Socket socket = backend.accept()) {
          assertEquals(-1, socket.getInputStream().read());
          socket.setSoLinger(true, 0);
        }
        cut.get().fails("without close notify", "cut short");

        Socket vanishing = server.dial();
        pki.connect(vanishing).output().write(7);
        try (Socket socket = backend.accept()) {
          assertEquals(7, socket.getInputStream().read());
          vanishing.close();
          assertThrows(SocketException.class, socket.getInputStream()::read);
        }
      }
      Run.of(server.client(pki.trusted())).fails();
      server.await("cannot forward to port " + backend.getLocalPort());
    }
  }
}
