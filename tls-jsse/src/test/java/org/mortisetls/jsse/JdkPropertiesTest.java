package org.mortisetls.jsse;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.lang.reflect.Method;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.security.KeyManagementException;
import java.security.Security;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import javax.net.ssl.ExtendedSSLSession;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLHandshakeException;
import javax.net.ssl.SSLSession;
import javax.net.ssl.SSLSocket;
import org.junit.jupiter.api.Test;
import org.mortisetls.api.error.Incompatibility;
import org.mortisetls.core.ClientConfig;
import org.mortisetls.core.ServerConfig;
import org.mortisetls.core.handshake.LegacyTls12;

/** The JDK's properties for old peers, for the life of keys, and for tickets. */
class JdkPropertiesTest {
  private static final String TLS_12 = "TLSv1.2";
  private static final String TLS_13 = "TLSv1.3";
  private static final LegacyTls12[] OLD = {
    LegacyTls12.OMIT_EXTENDED_MASTER_SECRET, LegacyTls12.RESUMPTION_WITHOUT_EXTENDED_MASTER_SECRET
  };

  private final SSLContext jdk = Stack.JDK.context(Pki.SERVER_KEYS);
  private final SSLContext usual = Stack.MORTISE.context(Pki.SERVER_KEYS);
  private final SSLContext withoutExtendedSecret =
      Jsse.context(
          ClientConfig.builder().trust(Pki.roots()).dangerousAllow(OLD).build(),
          ServerConfig.builder().identity(Pki.identity(Pki.SERVER)).dangerousAllow(OLD).build());

  JdkPropertiesTest() throws Exception {
    new Pair(jdk, jdk, TLS_12).connect(); // SunJSSE reads properties once, and must not see ours.
  }

  static SSLContext with(String property, String value) throws Exception {
    System.setProperty(property, value);
    try {
      return Stack.MORTISE.context(Pki.SERVER_KEYS);
    } finally {
      System.clearProperty(property);
    }
  }

  private static boolean resumes(SSLContext client, SSLContext server, String identification)
      throws SSLException {
    Pair pair = null;
    for (int round = 0; round < 2; round++) {
      pair = new Pair(client, server, TLS_12);
      pair.client.configure(given -> given.setEndpointIdentificationAlgorithm(identification));
      pair.connect();
    }
    SSLSession ours =
        (Jsse.info(pair.client.session()).isPresent() ? pair.client : pair.server).session();
    return Jsse.info(ours).orElseThrow().isResumed();
  }

  @Test
  void peersWithoutTheExtendedMasterSecretAreAcceptedUnlessThatIsTurnedOff() throws Exception {
    new Pair(usual, withoutExtendedSecret, TLS_12).connect();
    new Pair(withoutExtendedSecret, usual, TLS_12).connect();
    SSLContext strict = with("jdk.tls.allowLegacyMasterSecret", "false");
    Pair asClient = new Pair(strict, withoutExtendedSecret, TLS_12);
    Pair asServer = new Pair(withoutExtendedSecret, strict, TLS_12);
    for (Pair.Refusal refusal :
        List.of(asClient.refusedBy(asClient.client), asServer.refusedBy(asServer.server))) {
      assertEquals(Incompatibility.EXTENDED_MASTER_SECRET_REQUIRED, refusal.reason());
      refusal.assertAlert("handshake_failure");
    }
  }

  @Test
  void theirSessionsResumeOnlyOnClientsThatCheckTheName() throws Exception {
    assertFalse(resumes(withoutExtendedSecret, usual, ""));
    assertTrue(resumes(usual, withoutExtendedSecret, "HTTPS"));
    assertFalse(resumes(usual, withoutExtendedSecret, ""));
    SSLContext strict = with("jdk.tls.allowLegacyResumption", "false");
    assertFalse(resumes(strict, withoutExtendedSecret, "HTTPS"));
  }

  @Test
  void theExtendedMasterSecretCanBeLeftOut() throws Exception {
    SSLContext old = with("jdk.tls.useExtendedMasterSecret", "false");
    assertTrue(resumes(old, withoutExtendedSecret, ""));
    assertTrue(resumes(withoutExtendedSecret, old, ""));
    Pair pair = new Pair(old, with("jdk.tls.allowLegacyMasterSecret", "false"), TLS_12);
    assertEquals(
        Incompatibility.EXTENDED_MASTER_SECRET_REQUIRED, pair.refusedBy(pair.server).reason());
  }

  /** The edit breaks the handshake at its end, but the client judges the hello before that. */
  private Pair answeredWithoutRenegotiationInfo(SSLContext client) throws SSLException {
    Pair pair = new Pair(client, jdk, TLS_12).begin();
    pair.client.run();
    pair.server.run();
    ByteBuffer flight = pair.client.inbox;
    byte[] bytes = new byte[flight.remaining()];
    flight.get(bytes);
    String extension = "ff01000100";
    String rest = HexFormat.of().formatHex(bytes).replaceFirst(extension, "");
    ByteBuffer edited = ByteBuffer.wrap(HexFormat.of().parseHex(rest));
    int extensions = 47 + edited.get(43); // They follow the session id, the suite and a zero.
    for (int length : new int[] {3, 7, extensions}) {
      edited.putChar(length, (char) (edited.getChar(length) - extension.length() / 2));
    }
    pair.client.deliver(edited);
    return pair;
  }

  @Test
  void aServerWithoutRenegotiationInfoIsAcceptedUnlessThatIsTurnedOff() throws Exception {
    Pair lenient = answeredWithoutRenegotiationInfo(usual);
    lenient.client.run();
    assertEquals(22, lenient.server.inbox.get(lenient.server.inbox.position()));
    Pair strict =
        answeredWithoutRenegotiationInfo(
            with("sun.security.ssl.allowLegacyHelloMessages", "false"));
    String message = assertThrows(SSLHandshakeException.class, strict.client::run).getMessage();
    assertTrue(message.contains("renegotiation"), message);
  }

  /**
   * Without its signalling suite SunJSSE sends the extension, which gets an unassigned type here.
   */
  private static Pair helloWithoutRenegotiationInfo(
      SSLContext client, SSLContext server, String version) throws SSLException {
    Pair pair = new Pair(client, server, version);
    pair.client.engine.setEnabledCipherSuites(
        new String[] {"TLS_AES_128_GCM_SHA256", "TLS_ECDHE_ECDSA_WITH_AES_128_GCM_SHA256"});
    pair.begin().client.run();
    ByteBuffer hello = pair.server.inbox;
    for (int at = hello.limit() - 5; at > 0; at--) {
      if (hello.getInt(at) == 0xff01_0001) {
        hello.putChar(at, (char) 0xfe77);
        break;
      }
    }
    return pair;
  }

  @Test
  void aClientWithoutRenegotiationInfoIsAcceptedUnlessThatIsTurnedOff() throws Exception {
    for (SSLContext lenient : List.of(jdk, usual)) {
      Pair pair = helloWithoutRenegotiationInfo(jdk, lenient, TLS_12);
      pair.server.run();
      assertEquals(22, pair.client.inbox.get(0));
    }
    SSLContext strict = with("sun.security.ssl.allowLegacyHelloMessages", "false");
    Pair pair = helloWithoutRenegotiationInfo(jdk, strict, TLS_12);
    var raised = assertThrows(SSLHandshakeException.class, pair.server::run);
    pair.server.run();
    var refusal = new Pair.Refusal(raised, assertThrows(SSLException.class, pair.client::run));
    assertEquals(Incompatibility.RENEGOTIATION_INFO_REQUIRED, refusal.reason());
    refusal.assertAlert("handshake_failure");

    new Pair(jdk, strict, TLS_12).connect(); // It signals by the suite, and ours by the extension.
    new Pair(usual, strict, TLS_12).connect();
    new Pair(jdk, strict, TLS_13).connect();
  }

  @Test
  void closeNotifyIsAnsweredUnderTls13OnlyIfThePropertySaysSo() throws Exception {
    assertFalse(answersCloseNotify(jdk));
    assertFalse(answersCloseNotify(usual));
    System.setProperty("jdk.tls.acknowledgeCloseNotify", "true");
    try {
      assertTrue(answersCloseNotify(usual));
    } finally {
      System.clearProperty("jdk.tls.acknowledgeCloseNotify");
    }
  }

  /** Tells whether a client answers, and checks that its engine and its socket agree. */
  private boolean answersCloseNotify(SSLContext client) throws Exception {
    Pair pair = new Pair(client, jdk, TLS_13).connect();
    pair.server.engine.closeOutbound();
    pair.settle();

    SSLEngine far = jdk.createSSLEngine();
    far.setUseClientMode(false);
    var plain = new MemorySocket(far, 443);
    var socket = (SSLSocket) client.getSocketFactory().createSocket(plain, Pki.HOST, 443, true);
    socket.startHandshake();
    plain.runFarEnd();
    far.closeOutbound();
    assertEquals(-1, socket.getInputStream().read());
    assertEquals(pair.server.engine.isInboundDone(), socket.isOutputShutdown());
    return socket.isOutputShutdown();
  }

  @Test
  @SuppressWarnings("AddressSelection") // The address must come without a name.
  void aPeerIsNamedByItsAddressUnlessTheNameServiceIsTrusted() throws Exception {
    try (var listener = new ServerSocket(0, 0, InetAddress.getByName("127.0.0.1"))) {
      assertEquals("127.0.0.1", peerHostOfSocketTo(listener));
      System.setProperty("jdk.tls.trustNameService", "true");
      try { // The hosts file names this address.
        assertEquals(
            InetAddress.getByName("127.0.0.1").getHostName(), peerHostOfSocketTo(listener));
      } finally {
        System.clearProperty("jdk.tls.trustNameService");
      }
    }
  }

  @SuppressWarnings("AddressSelection")
  private Object peerHostOfSocketTo(ServerSocket listener) throws Exception {
    try (Socket socket = usual.getSocketFactory().createSocket()) {
      socket.connect(new InetSocketAddress("127.0.0.1", listener.getLocalPort()));
      Method peerHost = socket.getClass().getMethod("getPeerHost");
      peerHost.setAccessible(true);
      return peerHost.invoke(socket);
    }
  }

  @Test
  void aServerSendsAsManyTicketsAsThePropertySays() throws Exception {
    for (int count : new int[] {0, 1, 3}) {
      SSLContext server = with("jdk.tls.server.newSessionTicketCount", String.valueOf(count));
      SSLContext client = Stack.MORTISE.context(null);
      new Pair(client, server, TLS_13).connect();
      // Each hello takes a ticket before any handshake has brought new ones.
      List<Pair> pairs = new ArrayList<>();
      while (pairs.size() <= count) {
        pairs.add(new Pair(client, server, TLS_13).begin());
      }
      int resumed = 0;
      for (Pair pair : pairs) {
        pair.settle();
        resumed += Jsse.info(pair.server.session()).orElseThrow().isResumed() ? 1 : 0;
      }
      assertEquals(count, resumed);
    }
  }

  @Test
  void keysChangeBeforeTheirLimit() throws Exception {
    String before = Security.getProperty("jdk.tls.keyLimits");
    Security.setProperty("jdk.tls.keyLimits", "AES/GCM/NoPadding KeyUpdate 2^17");
    var keys = new KeyWatch();
    Pair pair;
    try {
      pair = new Pair(keys.context(), jdk, TLS_13).connect();
    } finally {
      Security.setProperty("jdk.tls.keyLimits", before);
    }
    for (int round = 0; round < 4; round++) {
      int made = keys.made();
      pair.client.send("x".repeat(1 << 17));
      assertTrue(keys.made() > made);
      pair.settle();
    }
    assertEquals(4 << 17, pair.server.received.size());
  }

  @Test
  void aPeerMayUpdateItsKeysAnyNumberOfTimes() throws Exception {
    Pair pair = new Pair(usual, jdk, TLS_13).connect();
    for (int round = 0; round < 100; round++) {
      pair.server.engine.beginHandshake();
      pair.settle();
    }
    pair.client.send("still here");
    pair.settle();
    assertEquals("still here", pair.server.text());
  }

  @Test
  void withoutStatelessTicketsASessionNeedsTheCache() throws Exception {
    SSLContext server = with("jdk.tls.server.enableSessionTicketExtension", "false");
    assertTrue(resumes(jdk, server, ""));
    server.getServerSessionContext().setSessionCacheSize(1);
    new Pair(usual, server, TLS_12).connect();
    Pair evicted = new Pair(jdk, server, TLS_12).connect();
    assertFalse(Jsse.info(evicted.server.session()).orElseThrow().isResumed());
  }

  @Test
  void sniCanBeTurnedOff() throws Exception {
    Pair pair = new Pair(with("jsse.enableSNIExtension", "false"), jdk, TLS_13).connect();
    assertEquals(List.of(), ((ExtendedSSLSession) pair.server.session()).getRequestedServerNames());
  }

  @Test
  void aValueThatIsNeitherTrueNorFalseIsNamed() {
    String message =
        assertThrows(
                KeyManagementException.class, () -> with("jdk.tls.allowLegacyResumption", "no"))
            .getMessage();
    assertEquals("jdk.tls.allowLegacyResumption must be true or false, not \"no\"", message);
  }
}
