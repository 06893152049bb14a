package org.mortisetls.jsse;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLEngineResult;
import javax.net.ssl.SSLEngineResult.HandshakeStatus;
import javax.net.ssl.SSLEngineResult.Status;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSession;

/** Drives one engine as a strict framework would, with buffers of just the session's sizes. */
final class End {
  static final ByteBuffer NOTHING = ByteBuffer.allocate(0);

  final SSLEngine engine;

  /** What the peer has sent, ready for reading. */
  final ByteBuffer inbox = ByteBuffer.allocate(1 << 18).limit(0);

  final ByteArrayOutputStream received = new ByteArrayOutputStream();
  final List<SSLEngineResult> results = new ArrayList<>();
  End peer;
  boolean inTask;

  End(SSLEngine engine) {
    this.engine = engine;
  }

  void configure(Consumer<SSLParameters> change) {
    SSLParameters parameters = engine.getSSLParameters();
    change.accept(parameters);
    engine.setSSLParameters(parameters);
  }

  SSLSession session() {
    return engine.getSession();
  }

  ByteBuffer packetBuffer() {
    return ByteBuffer.allocate(session().getPacketBufferSize());
  }

  ByteBuffer applicationBuffer() {
    return ByteBuffer.allocate(session().getApplicationBufferSize());
  }

  void deliver(ByteBuffer records) {
    inbox.compact().put(records).flip();
  }

  SSLEngineResult wrap(ByteBuffer data) throws SSLException {
    ByteBuffer network = packetBuffer();
    int before = data.position();
    SSLEngineResult result = engine.wrap(data, network);
    assertEquals(data.position() - before, result.bytesConsumed());
    assertEquals(network.position(), result.bytesProduced());
    peer.deliver(network.flip());
    return noted(result);
  }

  SSLEngineResult unwrap() throws SSLException {
    ByteBuffer data = applicationBuffer();
    int before = inbox.position();
    SSLEngineResult result = engine.unwrap(inbox, data);
    assertEquals(inbox.position() - before, result.bytesConsumed());
    assertEquals(data.position(), result.bytesProduced());
    received.write(data.array(), data.arrayOffset(), data.position());
    return noted(result);
  }

  private SSLEngineResult noted(SSLEngineResult result) {
    assertNotEquals(Status.BUFFER_OVERFLOW, result.getStatus(), "the session's sizes must do");
    results.add(result);
    return result;
  }

  void send(String text) throws SSLException {
    for (ByteBuffer data = UTF_8.encode(text); data.hasRemaining(); ) {
      assertEquals(Status.OK, wrap(data).getStatus());
    }
  }

  String text() {
    return received.toString(UTF_8);
  }

  /** Does the one thing that the engine asks for, and tells whether that moved anything. */
  boolean step() throws SSLException {
    switch (engine.getHandshakeStatus()) {
      case NEED_TASK -> {
        inTask = true;
        engine.getDelegatedTask().run();
        inTask = false;
        return true;
      }
      case NEED_WRAP -> {
        SSLEngineResult result = wrap(NOTHING);
        assertTrue(
            result.bytesProduced() > 0 || result.getHandshakeStatus() == HandshakeStatus.FINISHED,
            "NEED_WRAP for nothing: " + result);
        return true;
      }
      default -> {
        return inbox.hasRemaining() && unwrap().bytesConsumed() > 0;
      }
    }
  }

  boolean run() throws SSLException {
    int steps = 0;
    while (step()) {
      assertTrue(++steps < 1000, "the engine spins");
    }
    return steps > 0;
  }

  long timesFinished() {
    return results.stream()
        .filter(result -> result.getHandshakeStatus() == HandshakeStatus.FINISHED)
        .count();
  }
}
