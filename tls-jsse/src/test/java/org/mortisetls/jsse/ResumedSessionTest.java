package org.mortisetls.jsse;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLSession;
import javax.net.ssl.SSLSessionContext;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** How a resumed session relates to the earlier ones. The other end is always SunJSSE. */
@ParameterizedClass(name = "{0} {1}")
@MethodSource("org.mortisetls.jsse.Stack#withVersions")
class ResumedSessionTest {
  private final Stack stack;
  private final String version;
  private final boolean tls13;
  private final SSLContext context;
  private final SSLContext jdk;
  private int fullHandshakes;
  private int clientPort = 1000;
  private boolean bindsInHandshake;

  ResumedSessionTest(Stack stack, String version) throws Exception {
    this.stack = stack;
    this.version = version;
    tls13 = version.equals("TLSv1.3");
    context =
        stack.context(
            Pki.SERVER_KEYS,
            Watch.trust(
                (type, engine) -> {
                  fullHandshakes++;
                  if (bindsInHandshake) {
                    ((SSLEngine) engine).getHandshakeSession().putValue("user", "known");
                  }
                }));
    jdk = Stack.JDK.context(Pki.SERVER_KEYS, Watch.trust((type, any) -> {}));
  }

  private End connect() throws Exception {
    return new Pair(context, jdk, version).connect().client;
  }

  private End accept(SSLContext client) throws Exception {
    SSLEngine server = context.createSSLEngine("client" + clientPort, clientPort++);
    server.setNeedClientAuth(true);
    return new Pair(client.createSSLEngine(Pki.HOST, 443), server, version).connect().server;
  }

  private static List<SSLSession> listed(SSLSessionContext sessions) {
    return Collections.list(sessions.getIds()).stream().map(sessions::getSession).toList();
  }

  private static List<Boolean> validity(End... ends) {
    return Stream.of(ends).map(end -> end.session().isValid()).toList();
  }

  private static void fail(End end) {
    end.deliver(ByteBuffer.allocate(37).put(new byte[] {23, 3, 3, 0, 32}).clear());
    assertThrows(SSLException.class, end::run);
  }

  private void evictFromTheServer() throws Exception {
    context.getServerSessionContext().setSessionCacheSize(1);
    accept(Stack.JDK.context(Pki.CLIENT_KEYS));
  }

  @Test
  void onlyUnderTls13IsTheIdNewAndTheCreationTimeNeverIs() throws Exception {
    for (List<End> ends :
        List.of(
            List.of(connect(), connect(), connect()),
            List.of(accept(jdk), accept(jdk), accept(jdk)))) {
      List<SSLSession> sessions = ends.stream().map(End::session).toList();
      assertEquals(
          tls13 ? 3 : 1,
          sessions.stream().map(SSLSession::getId).map(ByteBuffer::wrap).distinct().count());
      assertEquals(tls13 ? 3 : 1, sessions.stream().distinct().count());
      assertEquals(1, sessions.stream().map(SSLSession::getCreationTime).distinct().count());
    }
    assertEquals(2, fullHandshakes);
  }

  @Test
  void theTwoEndsShareAnIdOnlyUnderTls12OnSunJsse() throws Exception {
    for (End end : List.of(connect(), connect(), accept(jdk), accept(jdk))) {
      assertEquals(
          stack == Stack.JDK && !tls13,
          Arrays.equals(end.session().getId(), end.peer.session().getId()));
    }
  }

  @Test
  void aClientsSessionsShareTheirValues() throws Exception {
    SSLSession first = connect().session();
    first.putValue("early", 1);
    SSLSession second = connect().session();
    second.putValue("late", 2);
    assertEquals(List.of(1, 2), List.of(second.getValue("early"), first.getValue("late")));
  }

  @Test
  void aClientListsTheFirstSessionAndThatOfEachUnusedTicket() throws Exception {
    SSLSessionContext sessions = context.getClientSessionContext();
    SSLSession first = connect().session();
    List<SSLSession> before = listed(sessions);
    assertEquals(tls13 ? 2 : 1, before.size());
    assertTrue(before.contains(first));
    for (SSLSession session : before) {
      assertArrayEquals(first.getPeerCertificates(), session.getPeerCertificates());
    }
    SSLSession second = connect().session();
    assertTrue(before.contains(second) && second.isValid());
    assertEquals(tls13 ? null : first, sessions.getSession(second.getId()));
    assertEquals(before.size(), listed(sessions).size());
  }

  @Test
  void invalidatingAllThatAClientListsEndsResumption() throws Exception {
    connect();
    connect();
    listed(context.getClientSessionContext()).forEach(SSLSession::invalidate);
    connect();
    assertEquals(2, fullHandshakes);
  }

  @Test
  void aLoopThatInvalidatesEachListedIdFindsThemAll() throws Exception {
    assumeTrue(stack != Stack.JDK); // There the order of the ids decides.
    SSLContext server = stack.context(Pki.SERVER_KEYS);
    for (int round = 0; round < 2; round++) {
      for (int port : new int[] {1, 1, 1, 2, 3}) {
        new Pair(context.createSSLEngine(Pki.HOST, port), server.createSSLEngine(), version)
            .connect();
      }
      assertEquals(3 * (round + 1), fullHandshakes);
      SSLSessionContext sessions = context.getClientSessionContext();
      for (byte[] id : Collections.list(sessions.getIds())) {
        sessions.getSession(id).invalidate();
      }
      assertEquals(List.of(), listed(sessions));
    }
  }

  @Test
  void aClientsSessionEndsWithItsDescendantsButNotItsAncestors() throws Exception {
    for (boolean byFailure : new boolean[] {false, true}) {
      fullHandshakes = 0;
      End[] ends = {connect(), connect(), connect(), connect()};
      if (byFailure) {
        fail(ends[2]);
      } else {
        ends[2].session().invalidate();
      }
      assertEquals(List.of(tls13, tls13, false, false), validity(ends));
      ends[0].session().invalidate();
      assertEquals(List.of(false, false, false, false), validity(ends));
      assertEquals(1, fullHandshakes);
    }
  }

  @Test
  void aMapFindsASessionThatWasPutInDuringItsResumption() throws Exception {
    accept(jdk).session().getId();
    Pair pair = new Pair(jdk, context, version).begin();
    pair.client.run();
    pair.server.run();
    Map<SSLSession, String> map =
        new HashMap<>(Map.of(pair.server.engine.getHandshakeSession(), "found"));
    pair.settle();
    assertEquals("found", map.get(pair.server.session()));
    assertEquals(1, fullHandshakes);
  }

  @Test
  void aClientDropsASessionThatTheServerWillNotResume() throws Exception {
    assumeTrue(!tls13);
    SSLSession first = connect().session();
    Pair other = new Pair(context, Stack.JDK.context(Pki.SERVER_KEYS), version).connect();
    assertFalse(first.isValid());
    assertEquals(List.of(other.client.session()), listed(context.getClientSessionContext()));
  }

  @Test
  void aServerKeepsNothingBesideAStatelessTicket() throws Exception {
    SSLSession first = accept(jdk).session();
    first.putValue("name", "value");
    evictFromTheServer();
    SSLSession second = accept(jdk).session();
    assertEquals(2, fullHandshakes);
    assertEquals(List.of(), listed(context.getServerSessionContext()));
    assertEquals(context.getServerSessionContext(), second.getSessionContext());
    assertNull(second.getValue("name"));
    assertEquals(first.getPeerPrincipal(), second.getPeerPrincipal());
    assertEquals("client1000:1000", second.getPeerHost() + ":" + second.getPeerPort());
  }

  /** SunJSSE does not resume such a TLS 1.2 session at all with a client that takes tickets. */
  @Test
  void aValueFromTheHandshakeIsNeverMissingFromAServersSession() throws Exception {
    bindsInHandshake = true;
    accept(jdk);
    assertNotEquals(List.of(), listed(context.getServerSessionContext()));
    assertEquals("known", accept(jdk).session().getValue("user"));
    assertEquals(stack == Stack.JDK && !tls13 ? 2 : 1, fullHandshakes);
    evictFromTheServer();
    fullHandshakes = 0;
    assertEquals("known", accept(jdk).session().getValue("user"));
    assertEquals(1, fullHandshakes);
  }

  @Test
  void aStatelessTicketOutlivesAFailureThatTheClientDidNotSee() throws Exception {
    End first = accept(jdk);
    fail(first);
    assertEquals(List.of(false, true), validity(first, accept(jdk)));
    assertEquals(1, fullHandshakes);
  }

  @Test
  void onlyOnSunJsseDoesAStatelessTicketOutliveALogout() throws Exception {
    End[] ends = {accept(jdk), accept(jdk), accept(jdk)};
    ends[1].session().invalidate();
    assertEquals(List.of(true, false, true), validity(ends));
    accept(jdk);
    assertEquals(stack == Stack.JDK ? 1 : 2, fullHandshakes);
  }

  @Test
  void aServersIdDoesNotChangeWhenTheClientsFinishedArrives() throws Exception {
    assumeTrue(tls13);
    accept(jdk);
    Pair pair = new Pair(jdk, context, version).begin();
    pair.client.run();
    pair.server.run();
    byte[] early = pair.server.session().getId();
    pair.settle();
    assertEquals(Pki.SERVER.certificate(), pair.server.session().getPeerCertificates()[0]);
    assertArrayEquals(early, pair.server.session().getId());
  }
}
