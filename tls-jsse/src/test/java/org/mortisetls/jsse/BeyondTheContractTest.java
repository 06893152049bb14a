package org.mortisetls.jsse;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.lang.management.ManagementFactory;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.security.AlgorithmConstraints;
import java.security.PrivateKey;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.logging.Level;
import java.util.logging.Logger;
import javax.net.ssl.KeyManager;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngineResult.HandshakeStatus;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLHandshakeException;
import javax.net.ssl.SSLPeerUnverifiedException;
import javax.net.ssl.SSLSession;
import javax.net.ssl.SSLSessionContext;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.SSLSocketFactory;
import javax.net.ssl.TrustManager;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.api.NamedGroup;
import org.mortisetls.api.error.LocalFailure;
import org.mortisetls.core.ClientConfig;
import org.mortisetls.core.ServerConfig;
import org.mortisetls.core.TlsConnection;
import org.mortisetls.fixtures.TestCa;
import org.mortisetls.fixtures.TestLeaf;

/** What Mortise promises on managers and the JDK's provider does not. */
class BeyondTheContractTest {
  private static final String TLS_13 = "TLSv1.3";

  private final SSLContext context;

  BeyondTheContractTest() throws Exception {
    context = Stack.MORTISE.context(Pki.SERVER_KEYS);
  }

  private static boolean resumes(Pair pair) throws SSLException {
    return Jsse.info(pair.connect().client.session()).orElseThrow().isResumed();
  }

  @Test
  void aContextWithoutATrustManagerTrustsNobody() throws Exception {
    SSLContext trustless = SSLContext.getInstance("TLS", new MortiseProvider());
    trustless.init(null, new TrustManager[0], null);
    Pair pair = new Pair(trustless, context, TLS_13);
    pair.refusedBy(pair.client).assertAlert("unknown_ca");
  }

  @Test
  void aFailureNamesThePeer() throws Exception {
    Pair pair =
        new Pair(Stack.MORTISE.context(null, Pki.trusting(TestCa.create())), context, TLS_13);
    String message = pair.refusedBy(pair.client).raised().getMessage();
    assertTrue(message.contains(" (peer server.example:443)"), message);
  }

  @Test
  void aManagerThatThrowsFailsTheHandshakeWithItsException() throws Exception {
    var fault = new IllegalStateException("a broken manager");
    var broken =
        Watch.trust(
            (type, any) -> {
              throw fault;
            });
    Pair pair = new Pair(Stack.MORTISE.context(null, broken), context, TLS_13);
    Pair.Refusal refusal = pair.refusedBy(pair.client);
    assertSame(fault, refusal.raised().getCause().getCause());
    refusal.assertAlert("internal_error");
  }

  @ParameterizedTest
  @ValueSource(strings = {"TLSv1.3", "TLSv1.2"})
  void withoutStatelessTicketsAServerKeepsValuesAndListsWhatCanResume(String version)
      throws Exception {
    SSLContext storing =
        JdkPropertiesTest.with("jdk.tls.server.enableSessionTicketExtension", "false");
    SSLSession first = new Pair(context, storing, version).connect().server.session();
    first.putValue("user", "known");
    SSLSessionContext sessions = storing.getServerSessionContext();
    List<SSLSession> listed =
        Collections.list(sessions.getIds()).stream().map(sessions::getSession).toList();
    Pair second = new Pair(context, storing, version);
    assertTrue(resumes(second));
    assertTrue(listed.contains(second.server.session()));
    assertEquals(!version.equals(TLS_13), first.equals(second.server.session()));
    assertEquals("known", second.server.session().getValue("user"));
    first.invalidate();
    assertFalse(second.server.session().isValid());
    assertFalse(sessions.getIds().hasMoreElements());
    assertFalse(resumes(new Pair(context, storing, version)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"TLSv1.3", "TLSv1.2"})
  void aServerWithoutSessionCreationRefusesAndIssuesNothing(String version) throws Exception {
    Pair pair = new Pair(context, context, version);
    pair.server.engine.setEnableSessionCreation(false);
    Pair.Refusal refusal = pair.refusedBy(pair.server);
    assertEquals(LocalFailure.ACCESS_DENIED, refusal.reason());
    refusal.assertAlert("access_denied");
    assertFalse(resumes(new Pair(context, context, version)));
  }

  @Test
  void aSessionEndsAtItsTimeout() throws Exception {
    SSLSession session = new Pair(context, context, TLS_13).connect().client.session();
    context.getClientSessionContext().setSessionTimeout(1);
    while (session.isValid()) {
      Thread.sleep(20);
    }
    assertFalse(context.getClientSessionContext().getIds().hasMoreElements());
    assertFalse(resumes(new Pair(context, context, TLS_13)));
  }

  @Test
  void sessionsAreTiedToTheirConstraintsAndTheirManagers() throws Exception {
    new Pair(context, context, TLS_13).connect();
    AlgorithmConstraints constraints = Pki.barring("MD5");
    for (boolean again : new boolean[] {false, true}) {
      Pair pair = new Pair(context, context, TLS_13);
      pair.client.configure(given -> given.setAlgorithmConstraints(constraints));
      assertEquals(again, resumes(pair));
    }
    context.init(new KeyManager[] {Pki.SERVER_KEYS}, new TrustManager[] {Pki.plainTrust()}, null);
    assertFalse(resumes(new Pair(context, context, TLS_13)));
  }

  @Test
  void aTls12ClientThatLacksTheKeysCurveGetsTheNextKey() throws Exception {
    TestLeaf rsa = Pki.CA.issue(KeyAlgorithm.RSA, Pki.HOST);
    ClientConfig client =
        ClientConfig.builder().trust(Pki.roots()).groups(NamedGroup.X25519).build();
    Pair pair =
        new Pair(Jsse.context(client), Stack.MORTISE.context(Pki.keys(Pki.SERVER, rsa)), "TLSv1.2");
    assertEquals(rsa.certificate(), pair.connect().client.session().getPeerCertificates()[0]);
  }

  @Test
  void constraintsBarGroups() throws Exception {
    Pair pair = new Pair(context, context, TLS_13);
    pair.server.configure(
        given -> given.setAlgorithmConstraints(Pki.barring("X25519MLKEM768", "x25519")));
    NamedGroup group =
        Jsse.info(pair.connect().client.session()).orElseThrow().group().orElseThrow();
    assertFalse(List.of(NamedGroup.X25519MLKEM768, NamedGroup.X25519).contains(group));
  }

  @Test
  void anotherHandshakeCannotAuthenticateAClient() throws Exception {
    Pair older = new Pair(context, context, "TLSv1.2").connect();
    assertThrows(SSLHandshakeException.class, older.client.engine::beginHandshake);
    Pair newer = new Pair(context, context, TLS_13).connect();
    newer.server.engine.setNeedClientAuth(true);
    assertThrows(SSLHandshakeException.class, newer.server.engine::beginHandshake);
    older.client.send("unharmed");
    older.settle();
    assertEquals("unharmed", older.server.text());
  }

  @Test
  void aClientIsNotShownBeforeItsFinishedAsItsHelloMayBeAReplay() throws Exception {
    SSLContext client = Stack.MORTISE.context(Pki.CLIENT_KEYS);
    Pair first = new Pair(client, context, TLS_13);
    Pair second = new Pair(client, context, TLS_13);
    first.server.engine.setNeedClientAuth(true);
    second.server.engine.setNeedClientAuth(true);
    first.connect();
    second.begin().client.run();
    second.server.run();
    SSLSession early = second.server.session();
    assertThrows(SSLPeerUnverifiedException.class, early::getPeerCertificates);
    second.settle();
    assertTrue(Jsse.info(early).orElseThrow().isResumed());
    assertEquals(Pki.CLIENT.certificate(), early.getPeerCertificates()[0]);
  }

  @Test
  void invalidatingEachListedIdLogsEveryoneOutOfAServerThatStoresTickets() throws Exception {
    SSLContext server =
        JdkPropertiesTest.with("jdk.tls.server.enableSessionTicketExtension", "false");
    List<SSLContext> clients = List.of(context, Stack.MORTISE.context(Pki.CLIENT_KEYS));
    for (SSLContext client : clients) {
      assertFalse(resumes(new Pair(client, server, TLS_13)));
      assertTrue(resumes(new Pair(client, server, TLS_13)));
    }
    SSLSessionContext sessions = server.getServerSessionContext();
    for (byte[] id : Collections.list(sessions.getIds())) {
      sessions.getSession(id).invalidate();
    }
    for (SSLContext client : clients) {
      assertFalse(resumes(new Pair(client, server, TLS_13)));
    }
  }

  @Test
  void anIdThatWasShownStaysEvenIfTheTicketHadOneToo() throws Exception {
    SSLContext server =
        JdkPropertiesTest.with("jdk.tls.server.enableSessionTicketExtension", "false");
    new Pair(context, server, TLS_13).connect();
    assertTrue(server.getServerSessionContext().getIds().hasMoreElements());
    Pair pair = new Pair(context, server, TLS_13).begin();
    pair.client.run();
    pair.server.run();
    byte[] early = pair.server.session().getId();
    pair.settle();
    assertTrue(Jsse.info(pair.server.session()).orElseThrow().isResumed());
    assertArrayEquals(early, pair.server.session().getId());
  }

  @Test
  void nobodyEvictsASessionByNamingItsId() throws Exception {
    SSLContext server =
        JdkPropertiesTest.with("jdk.tls.server.enableSessionTicketExtension", "false");
    new Pair(context, server, "TLSv1.2").connect();
    Pair broken = new Pair(context, server, "TLSv1.2").begin();
    broken.client.run();
    broken.server.run();
    broken.server.deliver(ByteBuffer.wrap(new byte[] {21, 3, 3, 0, 2, 2, 40}));
    assertThrows(SSLHandshakeException.class, broken.server::run);
    assertTrue(resumes(new Pair(context, server, "TLSv1.2")));
  }

  @Test
  void aSocketThatNeedsRenegotiationIsToldThatThereIsNone() throws Exception {
    var plain = new MemorySocket(context.createSSLEngine(), 443);
    plain.far.engine.setUseClientMode(false);
    var socket = (SSLSocket) context.getSocketFactory().createSocket(plain, Pki.HOST, 443, true);
    socket.setEnabledProtocols(new String[] {"TLSv1.2"});
    socket.startHandshake();
    List<String> logged = new ArrayList<>();
    Logger log = Logger.getLogger("org.mortisetls");
    Level level = log.getLevel();
    log.setLevel(Level.FINE); // Only the first is a warning.
    log.setFilter(entry -> !logged.add(entry.getMessage()));
    try {
      socket.startHandshake();
    } finally {
      log.setFilter(null);
      log.setLevel(level);
    }
    assertTrue(logged.toString().contains("Renegotiation is not supported"), logged::toString);

    String[] suites = socket.getEnabledCipherSuites();
    socket.setEnabledCipherSuites(new String[] {"TLS_ECDHE_RSA_WITH_AES_256_GCM_SHA384"});
    assertThrows(SSLHandshakeException.class, socket::startHandshake);
    socket.setEnabledCipherSuites(suites);
    socket.getSession().invalidate();
    String message = assertThrows(SSLHandshakeException.class, socket::startHandshake).getMessage();
    assertTrue(message.contains("renegotiation is not supported"), message);
  }

  @Test
  void aKeyThatNothingCanUseIsNamed() throws Exception {
    @SuppressWarnings("serial")
    var opaque =
        new PrivateKey() {
          @Override
          public String getAlgorithm() {
            return "EC";
          }

          @Override
          public String getFormat() {
            return null;
          }

          @Override
          public byte[] getEncoded() {
            return null;
          }
        };
    SSLContext server = Stack.MORTISE.context(Watch.keys(Pki.SERVER, opaque, (issuers, any) -> {}));
    Pair pair = new Pair(context, server, TLS_13);
    String message = pair.refusedBy(pair.server).raised().getMessage();
    assertTrue(message.contains("\"only\" is unusable: no JCA provider can sign"), message);
  }

  @Test
  void whatFollowsCloseNotifyStaysInASocketThatIsNotClosed() throws Exception {
    SSLSocketFactory factory = context.getSocketFactory();
    try (var listener = new ServerSocket(0, 0, InetAddress.getLoopbackAddress());
        var clientPlain = new Socket(listener.getInetAddress(), listener.getLocalPort());
        Socket serverPlain = listener.accept()) {
      var client = (SSLSocket) factory.createSocket(clientPlain, Pki.HOST, 443, false);
      var connected = CompletableFuture.supplyAsync(client::getSession);
      try (Socket server = factory.createSocket(serverPlain, null, false)) {
        server.getOutputStream().write("secret".getBytes(UTF_8));
      }
      serverPlain.getOutputStream().write("plain".getBytes(UTF_8));
      serverPlain.shutdownOutput();
      assertTrue(connected.get().isValid());
      assertEquals("secret", new String(client.getInputStream().readAllBytes(), UTF_8));
      client.close();
      assertEquals("plain", new String(clientPlain.getInputStream().readAllBytes(), UTF_8));
    }
  }

  @Test
  void aCloseWhileATaskIsOutSendsNothingButItsAlerts() throws Exception {
    Pair pair = new Pair(context, context, TLS_13).begin();
    pair.client.run();
    assertEquals(HandshakeStatus.NEED_TASK, pair.server.unwrap().getHandshakeStatus());
    Runnable task = pair.server.engine.getDelegatedTask();
    pair.server.engine.closeOutbound();
    task.run();
    pair.server.run();
    assertTrue(pair.server.engine.isOutboundDone());
    assertEquals(2 * 7, pair.client.inbox.remaining());
    assertThrows(SSLHandshakeException.class, pair.client::run);
    pair.client.run();
    assertTrue(pair.client.engine.isOutboundDone() && pair.client.engine.isInboundDone());
  }

  @Test
  void aSlowSignatureIsATaskOnAClientToo() throws Exception {
    SSLContext client = Stack.MORTISE.context(Pki.CLIENT_KEYS, Watch.trust((type, any) -> {}));
    Pair pair = new Pair(client, context, TLS_13);
    pair.server.engine.setNeedClientAuth(true);
    // Small records keep the server's Finished apart from the certificate, whose check is a task.
    pair.server.configure(given -> given.setMaximumPacketSize(64));
    pair.connect();
    assertEquals(
        2,
        pair.client.results.stream()
            .filter(result -> result.getHandshakeStatus() == HandshakeStatus.NEED_TASK)
            .count());
  }

  /** The JDK's cipher allocates too, so the measure is against the bare connection. */
  @Test
  void aRecordCostsNoMoreThanItsTwoResults() throws Exception {
    ClientConfig client = ClientConfig.builder().trust(Pki.roots()).noResumption().build();
    ServerConfig server = ServerConfig.builder().identity(Pki.identity(Pki.SERVER)).build();
    Pair pair = new Pair(Jsse.context(client), Jsse.context(server), TLS_13).connect();
    TlsConnection sender = client.newConnection(Pki.HOST);
    TlsConnection receiver = server.newConnection();
    ByteBuffer data = ByteBuffer.allocate(16_384);
    ByteBuffer network = pair.client.packetBuffer();
    ByteBuffer opened = pair.client.applicationBuffer();
    for (int flight = 0; flight < 3; flight++) {
      (flight % 2 == 0 ? sender : receiver).flush(network.clear());
      for (network.flip(); network.hasRemaining(); ) {
        (flight % 2 == 0 ? receiver : sender).receive(network, opened);
      }
    }
    long bare =
        allocatedPerCall(
            () -> {
              sender.send(data.clear(), network.clear());
              return receiver.receive(network.flip(), opened.clear());
            });
    long wrapped =
        allocatedPerCall(
            () -> {
              pair.client.engine.wrap(data.clear(), network.clear());
              return pair.server.engine.unwrap(network.flip(), opened.clear());
            });
    assertEquals(data.capacity(), opened.position());
    assertTrue(wrapped - bare <= 2 * 48, wrapped + " bytes against " + bare);
  }

  private static long allocatedPerCall(Callable<?> call) throws Exception {
    var threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
    long least = Long.MAX_VALUE;
    for (int round = 0; round < 200; round++) {
      long before = threads.getCurrentThreadAllocatedBytes();
      call.call();
      least = Math.min(least, threads.getCurrentThreadAllocatedBytes() - before);
    }
    return least;
  }
}
