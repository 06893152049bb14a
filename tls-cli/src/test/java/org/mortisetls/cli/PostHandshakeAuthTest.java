package org.mortisetls.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import org.junit.jupiter.api.Test;

class PostHandshakeAuthTest extends WithPki {
  private static final String FLAG = "--post-handshake-auth";

  @Test
  void theServerAsksBeforeItAnswersHoweverLongTheInputIs() throws Exception {
    List<Object> alice = sibling("alice", "--name", "alice").authenticates();
    try (var server = echoServer(FLAG, "--auth", pki.ca(), "--require-auth", "--verbose")) {
      for (String input : List.of("", "x".repeat(3 << 20))) {
        assertEquals(
            input.length(),
            Run.withInput(input, server.client(pki.trusted(), alice, FLAG))
                .succeeds()
                .out()
                .length());
        server.await("peer: P-256 certificate \"CN=alice\"");
      }
      Run.withInput("hello", server.client(pki.trusted(), FLAG)).fails("certificate_required");
      server.await("declined");
      Run.withInput("hello", server.client(pki.trusted(), alice)).fails("certificate_required");
      server.await("cannot be asked after the handshake");
    }
  }

  @Test
  void withoutRequireAuthEveryClientIsServed() throws Exception {
    try (var server = echoServer(FLAG, "--auth", pki.ca())) {
      server.echoes(pki.trusted(), FLAG);
      server.echoes(pki.trusted());
      server.echoes(pki.trusted(), FLAG, "--protover", "1.2");
    }
    Run.of("server", pki.serves(), FLAG, "echo").isWrongUsage("needs --auth");
  }
}
