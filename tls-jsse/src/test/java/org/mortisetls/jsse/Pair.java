package org.mortisetls.jsse;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLEngineResult.HandshakeStatus;
import javax.net.ssl.SSLException;
import org.mortisetls.api.error.Reason;
import org.mortisetls.api.error.TlsException;

/** Two engines, joined in memory. */
final class Pair {
  final End client;
  final End server;

  Pair(SSLContext clientContext, SSLContext serverContext, String version) {
    this(clientContext.createSSLEngine(Pki.HOST, 443), serverContext.createSSLEngine(), version);
  }

  Pair(SSLEngine clientEngine, SSLEngine serverEngine, String version) {
    client = new End(clientEngine);
    server = new End(serverEngine);
    client.peer = server;
    server.peer = client;
    clientEngine.setUseClientMode(true);
    serverEngine.setUseClientMode(false);
    clientEngine.setEnabledProtocols(new String[] {version});
  }

  Pair begin() throws SSLException {
    client.engine.beginHandshake();
    server.engine.beginHandshake();
    return this;
  }

  Pair connect() throws SSLException {
    begin().settle();
    assertEquals(HandshakeStatus.NOT_HANDSHAKING, client.engine.getHandshakeStatus());
    assertEquals(HandshakeStatus.NOT_HANDSHAKING, server.engine.getHandshakeStatus());
    assertTrue(client.timesFinished() > 0 && server.timesFinished() > 0);
    return this;
  }

  void settle() throws SSLException {
    for (boolean moved = true; moved; ) {
      moved = client.run();
      moved |= server.run();
    }
  }

  /**
   * The two sides of a failed handshake.
   *
   * @param raised what the side that refused threw
   * @param heard what the other side threw when the alert came
   */
  record Refusal(SSLException raised, SSLException heard) {
    /** Checks the alert, as the JDK or Mortise words it. */
    void assertAlert(String name) {
      assertTrue(heard.getMessage().contains(name), heard.toString());
    }

    Reason reason() {
      return Stream.concat(Stream.of(raised.getCause()), Stream.of(raised.getSuppressed()))
          .filter(TlsException.class::isInstance)
          .map(failure -> ((TlsException) failure).reason())
          .findFirst()
          .orElseThrow();
    }
  }

  /** Runs a handshake that {@code refuser} must end, with an alert from its next wrap. */
  Refusal refusedBy(End refuser) throws SSLException {
    begin();
    SSLException raised = assertThrows(SSLException.class, this::settle);
    assertEquals(HandshakeStatus.NEED_WRAP, refuser.engine.getHandshakeStatus());
    assertTrue(refuser.wrap(End.NOTHING).bytesProduced() > 0);
    refuser.run();
    assertTrue(refuser.engine.isOutboundDone() && refuser.engine.isInboundDone());
    return new Refusal(raised, assertThrows(SSLException.class, refuser.peer::run));
  }
}
