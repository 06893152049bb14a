package org.mortisetls.jsse;

import static java.nio.charset.StandardCharsets.UTF_8;
import static javax.net.ssl.SSLEngineResult.HandshakeStatus.NEED_TASK;
import static javax.net.ssl.SSLEngineResult.HandshakeStatus.NEED_WRAP;
import static javax.net.ssl.SSLEngineResult.HandshakeStatus.NOT_HANDSHAKING;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.ByteBuffer;
import java.nio.ReadOnlyBufferException;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLEngineResult;
import javax.net.ssl.SSLEngineResult.HandshakeStatus;
import javax.net.ssl.SSLEngineResult.Status;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLPeerUnverifiedException;
import javax.net.ssl.SSLSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** What frameworks rely on in an engine of either role. The JDK's engine is the peer. */
@ParameterizedClass(name = "{0} {1} as client: {2}")
@MethodSource("cases")
class EngineContractTest {
  private final Stack stack;
  private final String version;
  private final Pair pair;
  private final End subject;
  private final End peer;

  EngineContractTest(Stack stack, String version, boolean asClient) throws Exception {
    this.stack = stack;
    this.version = version;
    pair =
        new Pair(
            (asClient ? stack : Stack.JDK).context(Pki.CLIENT_KEYS),
            (asClient ? Stack.JDK : stack).context(Pki.SERVER_KEYS),
            version);
    subject = asClient ? pair.client : pair.server;
    peer = subject.peer;
  }

  static Stream<Arguments> cases() {
    return Stack.withVersions()
        .map(Arguments::get)
        .flatMap(both -> Stream.of(true, false).map(role -> Arguments.of(both[0], both[1], role)));
  }

  /** The JDK says FINISHED again for tickets and key updates, which is what misleads frameworks. */
  private void assertFinishedOnce() {
    if (stack == Stack.MORTISE || version.equals("TLSv1.2")) {
      assertEquals(1, subject.timesFinished());
    }
  }

  @Test
  void theCallThatCompletesTheHandshakeSaysFinished() throws Exception {
    pair.server.engine.setNeedClientAuth(true);
    pair.begin();
    for (int round = 0; subject.timesFinished() == 0; round++) {
      assertTrue(round < 100);
      assertNotEquals(NOT_HANDSHAKING, subject.engine.getHandshakeStatus());
      peer.run();
      subject.step();
    }
    assertEquals(NOT_HANDSHAKING, subject.engine.getHandshakeStatus());
    assertEquals(version, subject.session().getProtocol());
    pair.settle();
    subject.send("ping");
    peer.send("pong");
    pair.settle();
    assertEquals("ping", peer.text());
    assertEquals("pong", subject.text());
    assertFinishedOnce();
  }

  @Test
  void wrapAndUnwrapStartTheHandshakeAndTakeNoDataBeforeItEnds() throws Exception {
    assertEquals(NOT_HANDSHAKING, subject.engine.getHandshakeStatus());
    assertEquals(0, pair.client.wrap(UTF_8.encode("early")).bytesConsumed());
    assertEquals(0, pair.server.wrap(UTF_8.encode("early")).bytesConsumed());
    pair.settle();
    assertTrue(subject.session().isValid());
    assertEquals("", peer.text());
  }

  @Test
  void unwrapTakesOneRecordAtATime() throws Exception {
    pair.connect();
    peer.send("one");
    int first = subject.inbox.remaining();
    peer.send("two");
    assertEquals(first, subject.unwrap().bytesConsumed());
    assertEquals("one", subject.text());
    subject.unwrap();
    assertEquals("onetwo", subject.text());
  }

  @Test
  void everyPartOfARecordIsAnUnderflowThatConsumesNothing() throws Exception {
    pair.connect();
    peer.send("whole");
    int start = subject.inbox.position();
    int end = subject.inbox.limit();
    for (int limit = start; limit < end; limit++) {
      subject.inbox.limit(limit);
      assertEquals(Status.BUFFER_UNDERFLOW, subject.unwrap().getStatus());
      assertEquals(start, subject.inbox.position());
    }
    subject.inbox.limit(end);
    subject.unwrap();
    assertEquals("whole", subject.text());
  }

  @Test
  void anOverflowConsumesNothingAndCanBeRetried() throws Exception {
    pair.connect();
    String text = "x".repeat(1000);
    peer.send(text);
    int waiting = subject.inbox.remaining();
    for (int room : new int[] {0, 999}) {
      ByteBuffer small = ByteBuffer.allocate(room);
      assertEquals(Status.BUFFER_OVERFLOW, subject.engine.unwrap(subject.inbox, small).getStatus());
      assertEquals(waiting, subject.inbox.remaining());
      assertEquals(0, small.position());
    }
    subject.unwrap();
    assertEquals(text, subject.text());

    ByteBuffer data = UTF_8.encode(text);
    ByteBuffer small = ByteBuffer.allocate(500);
    assertEquals(Status.BUFFER_OVERFLOW, subject.engine.wrap(data, small).getStatus());
    assertEquals(0, data.position() + small.position());
    subject.wrap(data);
    peer.run();
    assertEquals(text, peer.text());
  }

  @Test
  void gathersAndScattersOverPartsOfArraysOfHeapAndDirectBuffers() throws Exception {
    pair.connect();
    ByteBuffer direct = ByteBuffer.allocateDirect(3).put(UTF_8.encode("def")).flip();
    ByteBuffer[] sources = {
      null, UTF_8.encode("abc").asReadOnlyBuffer(), End.NOTHING, direct, UTF_8.encode("unsent")
    };
    ByteBuffer network = ByteBuffer.allocateDirect(subject.session().getPacketBufferSize());
    assertEquals(6, subject.engine.wrap(sources, 1, 3, network).bytesConsumed());
    peer.deliver(network.flip());
    peer.run();
    assertEquals("abcdef", peer.text());

    peer.send("0123456789");
    ByteBuffer[] parts = {
      ByteBuffer.allocate(9), ByteBuffer.allocateDirect(4), End.NOTHING, ByteBuffer.allocate(99)
    };
    assertEquals(10, subject.engine.unwrap(subject.inbox, parts, 1, 3).bytesProduced());
    assertEquals(0, parts[0].position());
    assertEquals("0123", UTF_8.decode(parts[1].flip()).toString());
    assertEquals("456789", UTF_8.decode(parts[3].flip()).toString());
  }

  @Test
  void fullRecordsFitTheSessionsBuffers() throws Exception {
    pair.connect();
    String text = "0123456789".repeat(10_000);
    subject.send(text);
    peer.send(text);
    pair.settle();
    assertEquals(text, subject.text());
    assertEquals(text, peer.text());
  }

  @Test
  void dataStillArrivesAfterCloseOutbound() throws Exception {
    pair.connect();
    peer.send("last words");
    subject.engine.closeOutbound();
    assertFalse(subject.engine.isOutboundDone());
    assertEquals(NEED_WRAP, subject.engine.getHandshakeStatus());
    SSLEngineResult closing = subject.wrap(UTF_8.encode("too late"));
    assertEquals(Status.CLOSED, closing.getStatus());
    assertEquals(0, closing.bytesConsumed());
    assertTrue(subject.engine.isOutboundDone());
    assertFalse(subject.engine.isInboundDone());
    subject.run();
    assertEquals("last words", subject.text());
    assertEquals(Status.CLOSED, peer.unwrap().getStatus());
    assertEquals(0, subject.wrap(UTF_8.encode("too late")).bytesProduced());
  }

  @Test
  void thePeersCloseEndsOurDirectionOnlyUnderTls12() throws Exception {
    pair.connect();
    peer.engine.closeOutbound();
    peer.run();
    assertEquals(Status.CLOSED, subject.unwrap().getStatus());
    assertTrue(subject.engine.isInboundDone());
    subject.engine.closeInbound();
    subject.run();
    assertEquals(version.equals("TLSv1.2"), subject.engine.isOutboundDone());
    if (version.equals("TLSv1.3")) {
      subject.send("still open");
      peer.run();
      assertEquals("still open", peer.text());
    }
  }

  @Test
  void closeInboundWithoutCloseNotifyIsAnErrorOnce() throws Exception {
    pair.connect();
    assertThrows(SSLException.class, subject.engine::closeInbound);
    assertTrue(subject.engine.isInboundDone());
    subject.engine.closeInbound();
  }

  @Test
  void aCloseInMidHandshakeNeverAsksForAnEmptyWrap() throws Exception {
    pair.begin();
    pair.client.run();
    pair.server.run();
    subject.inbox.limit(subject.inbox.position());
    subject.engine.closeOutbound();
    subject.run();
    assertTrue(subject.engine.isOutboundDone());
    assertNotEquals(NEED_WRAP, subject.engine.getHandshakeStatus());
    assertEquals(Status.CLOSED, subject.wrap(End.NOTHING).getStatus());
    assertEquals(0, subject.timesFinished());
  }

  @Test
  void aCloseBeforeTheHandshakeEndsAtOnce() throws Exception {
    subject.engine.closeOutbound();
    subject.run();
    assertTrue(subject.engine.isOutboundDone());
  }

  @Test
  void thePeersKeyUpdateIsNoRenegotiation() throws Exception {
    assumeTrue(version.equals("TLSv1.3"));
    pair.connect();
    SSLSession session = subject.session();
    subject.results.removeIf(result -> result.getHandshakeStatus() != HandshakeStatus.FINISHED);
    peer.engine.beginHandshake();
    peer.run();
    peer.send("after");
    subject.run();
    subject.send("answer");
    pair.settle();
    assertEquals("after", subject.text());
    assertEquals("answer", peer.text());
    assertSame(session, subject.session());
    assertTrue(
        subject.results.stream()
            .map(SSLEngineResult::getHandshakeStatus)
            .noneMatch(status -> status == NEED_TASK || status == HandshakeStatus.NEED_UNWRAP));
    assertFinishedOnce();
  }

  @Test
  void beginHandshakeAgainUpdatesTheKeys() throws Exception {
    assumeTrue(version.equals("TLSv1.3"));
    pair.connect();
    subject.engine.beginHandshake();
    assertEquals(HandshakeStatus.FINISHED, subject.wrap(End.NOTHING).getHandshakeStatus());
    assertTrue(peer.inbox.hasRemaining());
    subject.send("under new keys");
    pair.settle();
    assertEquals("under new keys", peer.text());
  }

  @Test
  void afterADamagedRecordTheNextWrapYieldsTheAlert() throws Exception {
    pair.connect();
    peer.send("to be damaged");
    int last = subject.inbox.limit() - 1;
    subject.inbox.put(last, (byte) ~subject.inbox.get(last));
    assertThrows(SSLException.class, subject::unwrap);
    assertEquals("", subject.text());
    assertEquals(NEED_WRAP, subject.engine.getHandshakeStatus());
    assertEquals(Status.CLOSED, subject.wrap(End.NOTHING).getStatus());
    assertTrue(subject.engine.isOutboundDone() && subject.engine.isInboundDone());
    assertTrue(assertThrows(SSLException.class, peer::run).getMessage().contains("bad_record_mac"));
  }

  @Test
  void nothingMovesWhileATaskIsOut() throws Exception {
    pair.begin();
    for (int round = 0; subject.engine.getHandshakeStatus() != NEED_TASK; round++) {
      assertTrue(round < 100);
      peer.run();
      subject.step();
    }
    Runnable task = subject.engine.getDelegatedTask();
    assertNull(subject.engine.getDelegatedTask());
    SSLEngineResult result = subject.unwrap();
    assertEquals(NEED_TASK, result.getHandshakeStatus());
    assertEquals(0, result.bytesConsumed());
    CompletableFuture.runAsync(task).join();
    pair.settle();
    assertTrue(subject.session().isValid());
  }

  @Test
  void theProtocolIsNullWhileUnknownAndEmptyIfNoneWasAgreed() throws Exception {
    subject.configure(parameters -> parameters.setApplicationProtocols(new String[] {"h2"}));
    assertNull(subject.engine.getApplicationProtocol());
    assertNull(subject.engine.getHandshakeApplicationProtocol());
    pair.connect();
    assertEquals("", subject.engine.getApplicationProtocol());
    assertNull(subject.engine.getHandshakeApplicationProtocol());
  }

  @Test
  void theServersOrderPicksTheProtocol() throws Exception {
    pair.client.configure(given -> given.setApplicationProtocols(new String[] {"a", "b", "c"}));
    pair.server.configure(given -> given.setApplicationProtocols(new String[] {"x", "c", "a"}));
    pair.connect();
    assertEquals("c", subject.engine.getApplicationProtocol());
  }

  @Test
  void theSessionIsBlankUntilTheHandshakeEnds() throws Exception {
    SSLSession blank = subject.session();
    assertEquals("SSL_NULL_WITH_NULL_NULL", blank.getCipherSuite());
    assertEquals("NONE", blank.getProtocol());
    assertEquals(0, blank.getId().length);
    assertThrows(SSLPeerUnverifiedException.class, blank::getPeerCertificates);
    assertNull(subject.engine.getHandshakeSession());
    pair.connect();
    assertEquals(peer.session().getCipherSuite(), subject.session().getCipherSuite());
    assertNull(subject.engine.getHandshakeSession());
  }

  @Test
  void badArgumentsThrowWhatTheJavadocSays() throws Exception {
    SSLEngine engine = subject.engine;
    ByteBuffer buffer = subject.packetBuffer();
    ByteBuffer[] one = {End.NOTHING};
    assertThrows(IllegalArgumentException.class, () -> engine.wrap((ByteBuffer) null, buffer));
    assertThrows(IllegalArgumentException.class, () -> engine.wrap(End.NOTHING, null));
    assertThrows(IllegalArgumentException.class, () -> engine.unwrap(null, buffer));
    assertThrows(IllegalArgumentException.class, () -> engine.unwrap(buffer, null, 0, 0));
    assertThrows(IndexOutOfBoundsException.class, () -> engine.wrap(one, 1, 1, buffer));
    assertThrows(IndexOutOfBoundsException.class, () -> engine.unwrap(buffer, one, -1, 1));
    ByteBuffer readOnly = buffer.asReadOnlyBuffer();
    assertThrows(ReadOnlyBufferException.class, () -> engine.wrap(End.NOTHING, readOnly));
    assertThrows(ReadOnlyBufferException.class, () -> engine.unwrap(End.NOTHING, readOnly));
    assertThrows(IllegalArgumentException.class, () -> engine.setEnabledProtocols(null));
    assertThrows(
        IllegalArgumentException.class, () -> engine.setEnabledCipherSuites(new String[] {"AES"}));
    SSLEngine modeless = stack.context(null).createSSLEngine();
    assertThrows(IllegalStateException.class, modeless::beginHandshake);
  }

  @Test
  void theModeIsFixedOnceTheHandshakeHasBegun() throws Exception {
    pair.connect();
    assertThrows(IllegalArgumentException.class, () -> subject.engine.setUseClientMode(true));
  }
}
