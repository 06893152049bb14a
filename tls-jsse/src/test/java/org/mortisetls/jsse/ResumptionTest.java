package org.mortisetls.jsse;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.lang.reflect.Field;
import java.math.BigInteger;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.security.AlgorithmConstraints;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Date;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import javax.net.ssl.KeyManager;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLHandshakeException;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLServerSocket;
import javax.net.ssl.SSLSession;
import javax.net.ssl.SSLSessionContext;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.SSLSocketFactory;
import javax.net.ssl.TrustManager;
import org.bouncycastle.cert.jcajce.JcaX509CertificateHolder;
import org.bouncycastle.cert.ocsp.BasicOCSPRespBuilder;
import org.bouncycastle.cert.ocsp.CertificateID;
import org.bouncycastle.cert.ocsp.CertificateStatus;
import org.bouncycastle.cert.ocsp.OCSPRespBuilder;
import org.bouncycastle.cert.ocsp.RespID;
import org.bouncycastle.operator.bc.BcDigestCalculatorProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.core.ServerConfig;
import org.mortisetls.core.keys.Identity;
import org.mortisetls.fixtures.TestCa;
import org.mortisetls.fixtures.TestLeaf;

/** When a session on managers resumes, and when it no longer may. */
@ParameterizedClass
@ValueSource(strings = {"TLSv1.3", "TLSv1.2"})
class ResumptionTest {
  private static final TrustManager CREDULOUS = Watch.trust((type, any) -> {});

  private final String version;
  private final SSLContext ours = Stack.MORTISE.context(Pki.SERVER_KEYS, CREDULOUS);
  private final SSLContext jdk = Stack.JDK.context(Pki.SERVER_KEYS, CREDULOUS);

  ResumptionTest(String version) throws Exception {
    this.version = version;
  }

  private static boolean isResumed(SSLSession session) {
    return Jsse.info(session).orElseThrow().isResumed();
  }

  private SSLSession serve(SSLContext client) throws Exception {
    return new Pair(client, ours, version).connect().server.session();
  }

  private void evictEverySession() throws Exception {
    ours.getServerSessionContext().setSessionCacheSize(1);
    Pair other = new Pair(Stack.JDK.context(null), ours, version);
    other.server.configure(given -> given.setAlgorithmConstraints(Pki.barring("MD2")));
    other.connect(); // Constraints put its session in the cache.
  }

  @Test
  void aServerShowsItsCertificatesAfterATicket() throws Exception {
    serve(jdk);
    SSLSession second = serve(jdk);
    assertTrue(isResumed(second));
    assertEquals(Pki.SERVER.chain(), List.of(second.getLocalCertificates()));
  }

  @Test
  void invalidateEndsATicketThatTheClientHasPutAside() throws Exception {
    SSLContext client = Stack.MORTISE.context(null);
    SSLContext server = JdkPropertiesTest.with("jdk.tls.server.newSessionTicketCount", "2");
    new Pair(client, server, version).connect();
    Pair aside = new Pair(client, server, version).begin();
    SSLSession current = new Pair(client, server, version).connect().server.session();
    assertTrue(isResumed(current));
    current.invalidate();
    aside.settle();
    assertFalse(isResumed(aside.server.session()));
  }

  @Test
  void aServerThatIdentifiesItsClientsResumesOnlyForTheHostThatItChecked() throws Exception {
    List<Boolean> resumed = new ArrayList<>();
    for (String host : List.of("unchecked", "a.example", "A.example", "b.example")) {
      boolean checks = !host.equals("unchecked");
      SSLEngine server = ours.createSSLEngine(checks ? host : "a.example", 1);
      Pair pair = new Pair(jdk.createSSLEngine(Pki.HOST, 443), server, version);
      pair.server.configure(
          given -> given.setEndpointIdentificationAlgorithm(checks ? "HTTPS" : null));
      server.setNeedClientAuth(true);
      resumed.add(isResumed(pair.connect().server.session()));
    }
    assertEquals(List.of(false, false, true, false), resumed);
    assertFalse(ours.getServerSessionContext().getIds().hasMoreElements());
  }

  @Test
  void underConstraintsAServerResumesOnlyWhatItHasCached() throws Exception {
    AlgorithmConstraints constraints = Pki.barring("MD5");
    for (int round = 0; round < 3; round++) {
      if (round == 2) {
        evictEverySession();
      }
      Pair pair = new Pair(jdk, ours, version);
      pair.server.configure(given -> given.setAlgorithmConstraints(constraints));
      assertEquals(round == 1, isResumed(pair.connect().server.session()));
    }
  }

  @Test
  void aTicketFromBeforeConstraintsDoesNotResumeUnderThem() throws Exception {
    serve(jdk);
    Pair pair = new Pair(jdk, ours, version);
    pair.server.configure(given -> given.setAlgorithmConstraints(Pki.barring("MD5")));
    assertFalse(isResumed(pair.connect().server.session()));
  }

  @Test
  void aSecondInitReachesFactoriesAndListeningSocketsAndEndsSessions() throws Exception {
    KeyManager[] keys = {Pki.SERVER_KEYS};
    ours.init(keys, new TrustManager[] {Pki.TRUST}, null);
    SSLSocketFactory factory = ours.getSocketFactory();
    assertTrue(open(factory, Pki.HOST, 443, true).getSession().isValid());
    try (var listener =
        (SSLServerSocket)
            ours.getServerSocketFactory()
                .createServerSocket(0, 0, InetAddress.getLoopbackAddress())) {
      listener.setNeedClientAuth(true);
      listener.setEnabledProtocols(new String[] {version});
      greet(listener);
      ours.init(keys, new TrustManager[] {Pki.trusting(TestCa.create())}, null);
      assertThrows(SSLHandshakeException.class, () -> greet(listener));
    }
    assertThrows(SSLHandshakeException.class, () -> open(factory, Pki.HOST, 443, true));
  }

  private void greet(SSLServerSocket listener) throws Exception {
    try (var client =
            (SSLSocket)
                jdk.getSocketFactory()
                    .createSocket(listener.getInetAddress(), listener.getLocalPort());
        var accepted = (SSLSocket) listener.accept()) {
      var connected = CompletableFuture.supplyAsync(client::getSession);
      accepted.getOutputStream().write(1);
      connected.get();
      assertEquals(1, client.getInputStream().read());
    }
  }

  private interface Expiring {
    SSLContext serverUntil(Instant expiry) throws Exception;
  }

  /** Tries again with more time, should the expiry come before the first two handshakes end. */
  private void assertResumesOnlyUntil(Expiring proof) throws Exception {
    for (int seconds = 2; ; seconds *= 2) {
      Instant expiry =
          Instant.now().plusSeconds(seconds).truncatedTo(ChronoUnit.SECONDS).plusSeconds(1);
      SSLContext server = proof.serverUntil(expiry);
      new Pair(ours, server, version).connect();
      boolean resumed = isResumed(new Pair(ours, server, version).connect().client.session());
      if (Instant.now().plusSeconds(1).isBefore(expiry)) {
        assertTrue(resumed);
        while (!Instant.now().isAfter(expiry)) {
          Thread.sleep(50);
        }
        assertFalse(isResumed(new Pair(ours, server, version).connect().client.session()));
        return;
      }
    }
  }

  @Test
  void aSessionEndsWithTheIntermediateCertificate() throws Exception {
    assumeTrue(version.equals("TLSv1.2"), "each version waits for one kind of expiry");
    assertResumesOnlyUntil(
        expiry -> {
          TestCa issuer =
              Pki.CA
                  .draft(KeyAlgorithm.P_256)
                  .subject("CN=Brief")
                  .valid(Instant.EPOCH, expiry)
                  .issueCa();
          return Stack.JDK.context(Pki.keys(issuer.issue(KeyAlgorithm.P_256, Pki.HOST)));
        });
  }

  @Test
  void aSessionEndsWithTheStaple() throws Exception {
    assumeTrue(version.equals("TLSv1.3"), "each version waits for one kind of expiry");
    assertResumesOnlyUntil(
        expiry -> {
          Identity bare = Pki.identity(Pki.SERVER);
          Identity stapled =
              Identity.of(bare.credential().withOcspResponse(goodUntil(expiry)), bare.key());
          return Jsse.context(ServerConfig.builder().identity(stapled).build());
        });
  }

  private static byte[] goodUntil(Instant expiry) throws Exception {
    var issuer = new JcaX509CertificateHolder(Pki.CA.certificate());
    BigInteger serial = Pki.SERVER.certificate().getSerialNumber();
    var digest = new BcDigestCalculatorProvider().get(CertificateID.HASH_SHA1);
    Date now = Date.from(Instant.now());
    var answer =
        new BasicOCSPRespBuilder(new RespID(issuer.getSubject()))
            .addResponse(
                new CertificateID(digest, issuer, serial),
                CertificateStatus.GOOD,
                now,
                Date.from(expiry))
            .build(Pki.CA.signer(), null, now);
    return new OCSPRespBuilder().build(OCSPRespBuilder.SUCCESSFUL, answer).getEncoded();
  }

  @Test
  void aCertificateThatWasAcceptedAlthoughItHadExpiredDoesNotEndTheSession() throws Exception {
    TestLeaf expired =
        Pki.CA.draft(KeyAlgorithm.P_256).valid(Instant.EPOCH, Instant.EPOCH.plusSeconds(1)).issue();
    SSLContext server = Stack.JDK.context(Watch.keys(expired, expired.jcaKey(), (a, b) -> {}));
    new Pair(ours, server, version).connect();
    assertTrue(isResumed(new Pair(ours, server, version).connect().client.session()));
  }

  private SSLSocket layer(
      SSLSocketFactory factory, MemorySocket plain, String host, boolean autoClose)
      throws Exception {
    plain.far.engine.setUseClientMode(false);
    var socket = (SSLSocket) factory.createSocket(plain, host, plain.getPort(), autoClose);
    socket.setEnabledProtocols(new String[] {version});
    return socket;
  }

  /** Reads a reply too, which brings the tickets in. */
  private static SSLSocket talk(SSLSocket socket, MemorySocket plain) throws Exception {
    socket.getOutputStream().write(1);
    plain.runFarEnd();
    plain.far.send("!");
    assertEquals('!', socket.getInputStream().read());
    return socket;
  }

  private SSLSocket open(SSLSocketFactory factory, String host, int port, boolean autoClose)
      throws Exception {
    var plain = new MemorySocket(jdk.createSSLEngine(), port);
    return talk(layer(factory, plain, host, autoClose), plain);
  }

  private SSLSession sessionTo(String host, int port) throws Exception {
    return open(ours.getSocketFactory(), host, port, true).getSession();
  }

  /** A value shows the descent, as only a TLS 1.2 session keeps its id. */
  private void assertResumes(SSLSession control, SSLSession data) {
    var mark = new Object();
    control.putValue("mark", mark);
    assertTrue(isResumed(data));
    assertEquals(mark, data.getValue("mark"));
    assertEquals(version.equals("TLSv1.2"), control.equals(data));
  }

  @Test
  void aDataConnectionThatFailsLeavesATls13ControlConnectionAbleToLend() throws Exception {
    assumeTrue(version.equals("TLSv1.3"));
    SSLSocket control = open(ours.getSocketFactory(), Pki.HOST, 21, false);
    var plain = new MemorySocket(jdk.createSSLEngine(), 5000);
    SSLSocket data = talk(layer(ours.getSocketFactory(), plain, Pki.HOST, true), plain);
    plain.far.peer.deliver(ByteBuffer.allocate(37).put(new byte[] {23, 3, 3, 0, 32}).clear());
    assertThrows(SSLException.class, data.getInputStream()::read);
    assertResumes(control.getSession(), sessionTo(Pki.HOST, 5001));
  }

  @Test
  void dataConnectionsResumeTheSessionOfAnOpenControlConnection() throws Exception {
    var plain = new MemorySocket(jdk.createSSLEngine(), 21);
    SSLSocket control = talk(layer(ours.getSocketFactory(), plain, Pki.HOST, false), plain);
    for (int port = 5000; port < 5004; port++) {
      assertResumes(control.getSession(), sessionTo(port % 2 == 0 ? "127.0.0.1" : Pki.HOST, port));
    }
    assertFalse(isResumed(sessionTo("other.example", 5004)));
    plain.close();
    assertFalse(isResumed(sessionTo("127.0.0.1", 5005)));
  }

  @Test
  void aLentSessionOutlivesARefusalButNotAWrongFinished() throws Exception {
    assumeTrue(version.equals("TLSv1.2"));
    var plain = new MemorySocket(jdk.createSSLEngine(), 21);
    SSLSocket control = talk(layer(ours.getSocketFactory(), plain, Pki.HOST, false), plain);
    for (byte alert : new byte[] {40, 51}) { // These are handshake_failure and decrypt_error.
      assertTrue(control.getSession().isValid());
      var data = new MemorySocket(jdk.createSSLEngine(), 5000);
      data.farIsSilent = true;
      data.far.peer.deliver(ByteBuffer.wrap(new byte[] {21, 3, 3, 0, 2, 2, alert}));
      assertThrows(
          SSLHandshakeException.class,
          layer(ours.getSocketFactory(), data, Pki.HOST, true)::startHandshake);
    }
    assertFalse(control.getSession().isValid());
  }

  @Test
  void anOrdinaryConnectionLendsNothingAndALoanSkipsNoNameCheck() throws Exception {
    sessionTo(Pki.HOST, 443);
    assertFalse(isResumed(sessionTo(Pki.HOST, 8443)));
    SSLSocket control = open(ours.getSocketFactory(), Pki.HOST, 21, false);
    var plain = new MemorySocket(jdk.createSSLEngine(), 5000);
    SSLSocket data = layer(ours.getSocketFactory(), plain, Pki.HOST, true);
    var checked = new SSLParameters();
    checked.setEndpointIdentificationAlgorithm("HTTPS");
    data.setSSLParameters(checked);
    assertTrue(control.getSession().isValid());
    assertFalse(isResumed(data.getSession()));
  }

  @Test
  void theReflectionThatFtpsClientsUseOnSunJsseWorks() throws Exception {
    SSLSession control = sessionTo(Pki.HOST, 990);
    SSLSessionContext sessions = control.getSessionContext();
    Field field = sessions.getClass().getDeclaredField("sessionHostPortCache");
    field.setAccessible(true);
    Object cache = field.get(sessions);
    var put = cache.getClass().getDeclaredMethod("put", Object.class, Object.class);
    put.setAccessible(true);
    put.invoke(cache, "data.example:5000", control);
    assertResumes(control, sessionTo("data.example", 5000));
    assertFalse(isResumed(sessionTo("data.example", 5001)));
  }
}
