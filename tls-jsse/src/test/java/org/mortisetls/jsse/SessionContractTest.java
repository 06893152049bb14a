package org.mortisetls.jsse;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.security.Principal;
import java.security.cert.CertificateException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import javax.net.ssl.KeyManager;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLSession;
import javax.net.ssl.SSLSessionBindingEvent;
import javax.net.ssl.SSLSessionBindingListener;
import javax.net.ssl.SSLSessionContext;
import javax.net.ssl.TrustManager;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;
import org.mortisetls.api.error.Incompatibility;

/** Sessions and their contexts. A trust manager that is not asked shows a resumption. */
@ParameterizedClass(name = "{0} {1}")
@MethodSource("org.mortisetls.jsse.Stack#withVersions")
class SessionContractTest {
  private final AtomicInteger fullHandshakes = new AtomicInteger();
  private final TrustManager counting =
      Watch.trust((type, any) -> fullHandshakes.incrementAndGet());
  private final Stack stack;
  private final String version;
  private final SSLContext client;
  private final SSLContext server;

  SessionContractTest(Stack stack, String version) throws Exception {
    this.stack = stack;
    this.version = version;
    client = stack.context(Pki.CLIENT_KEYS, counting);
    server = stack.context(Pki.SERVER_KEYS);
  }

  private Pair pair() {
    return new Pair(client, server, version);
  }

  @Test
  void aResumedSessionKeepsItsPeersAndItsCreationTime() throws Exception {
    List<Pair> pairs = List.of(pair(), pair(), pair());
    for (Pair pair : pairs) {
      pair.server.engine.setNeedClientAuth(true);
      pair.connect();
    }
    assertEquals(1, fullHandshakes.get());
    Pair last = pairs.get(2);
    assertEquals(
        pairs.get(0).client.session().getCreationTime(), last.client.session().getCreationTime());
    assertEquals(Pki.SERVER.certificate(), last.client.session().getPeerCertificates()[0]);
    assertEquals(Pki.CLIENT.certificate(), last.client.session().getLocalCertificates()[0]);
    assertEquals(Pki.CLIENT.certificate(), last.server.session().getPeerCertificates()[0]);
  }

  @Test
  void resumesWithTheJdkInEitherRole() throws Exception {
    SSLContext jdk = Stack.JDK.context(Pki.SERVER_KEYS, counting);
    for (int round = 0; round < 2; round++) {
      new Pair(client, jdk, version).connect();
      new Pair(jdk, server, version).connect();
    }
    assertEquals(2, fullHandshakes.get());
  }

  @Test
  void anInvalidatedSessionIsNotResumed() throws Exception {
    SSLSession session = pair().connect().client.session();
    session.invalidate();
    assertFalse(session.isValid());
    assertNull(client.getClientSessionContext().getSession(session.getId()));
    pair().connect();
    assertEquals(2, fullHandshakes.get());
  }

  @Test
  void anotherPortGetsAnotherSession() throws Exception {
    pair().connect();
    new Pair(client.createSSLEngine(Pki.HOST, 8443), server.createSSLEngine(), version).connect();
    assertEquals(2, fullHandshakes.get());
  }

  @Test
  void aSessionMadeWithoutANameCheckIsNotResumedWithOne() throws Exception {
    SSLContext plain = stack.context(null, Pki.plainTrust());
    new Pair(plain.createSSLEngine("other.example", 1), server.createSSLEngine(), version)
        .connect();
    Pair second =
        new Pair(plain.createSSLEngine("other.example", 1), server.createSSLEngine(), version);
    second.client.configure(given -> given.setEndpointIdentificationAlgorithm("HTTPS"));
    assertInstanceOf(
        CertificateException.class, second.refusedBy(second.client).raised().getCause());
  }

  @Test
  void anAnonymousSessionIsNotResumedWhereAClientIsNeeded() throws Exception {
    pair().connect();
    Pair second = pair();
    second.server.engine.setNeedClientAuth(true);
    assertEquals(
        Pki.CLIENT.certificate(), second.connect().server.session().getPeerCertificates()[0]);
  }

  @Test
  void aSessionResumesWhereLessIsChecked() throws Exception {
    Pair first = pair();
    first.server.engine.setNeedClientAuth(true);
    first.client.configure(given -> given.setEndpointIdentificationAlgorithm("HTTPS"));
    first.client.configure(given -> given.setAlgorithmConstraints(Pki.barring("MD5")));
    first.server.configure(given -> given.setAlgorithmConstraints(Pki.barring("MD5")));
    first.connect();
    assertEquals(
        Pki.CLIENT.certificate(), pair().connect().server.session().getPeerCertificates()[0]);
    assertEquals(1, fullHandshakes.get());
  }

  @Test
  void aClientThatWasOnlyWantedResumesWhereItIsNeeded() throws Exception {
    Pair first = pair();
    first.server.engine.setWantClientAuth(true);
    first.connect();
    Pair second = pair();
    second.server.engine.setNeedClientAuth(true);
    second.connect();
    assertEquals(1, fullHandshakes.get());
  }

  @Test
  void aClientThatDeclinedToShowACertificateIsRefusedWhereItIsNeeded() throws Exception {
    SSLContext anonymous = stack.context(null);
    Pair first = new Pair(anonymous, server, version);
    first.server.engine.setWantClientAuth(true);
    first.connect();
    Pair second = new Pair(anonymous, server, version);
    second.server.engine.setNeedClientAuth(true);
    Pair.Refusal refusal = second.refusedBy(second.server);
    if (stack == Stack.MORTISE) {
      boolean tls13 = version.equals("TLSv1.3");
      assertEquals(
          tls13
              ? Incompatibility.CLIENT_CERTIFICATE_REQUIRED
              : Incompatibility.CLIENT_CERTIFICATE_REQUIRED_TLS12,
          refusal.reason());
      refusal.assertAlert(tls13 ? "certificate_required" : "handshake_failure");
    }
  }

  @Test
  void oneTls12SessionResumesOnManyConnectionsAtOnce() throws Exception {
    assumeTrue(version.equals("TLSv1.2"));
    SSLContext withoutTickets =
        JdkPropertiesTest.with("jdk.tls.server.enableSessionTicketExtension", "false");
    for (SSLContext peer : List.of(server, withoutTickets)) {
      new Pair(client, peer, version).connect();
      fullHandshakes.set(0);
      List<Pair> pairs = List.of(new Pair(client, peer, version), new Pair(client, peer, version));
      for (Pair pair : pairs) {
        pair.begin().client.run();
        pair.server.run();
      }
      for (Pair pair : pairs) {
        pair.settle();
        assertTrue(pair.server.timesFinished() > 0);
      }
      assertEquals(0, fullHandshakes.get());
    }
  }

  @Test
  void onlyATls13ServerHasItsSessionAfterItsFirstFlight() throws Exception {
    Pair pair = pair().begin();
    pair.client.run();
    pair.server.run();
    SSLSession early = pair.server.session();
    boolean tls13 = version.equals("TLSv1.3");
    assertEquals(tls13 ? version : "NONE", early.getProtocol());
    assertEquals(tls13, early.isValid());
    early.putValue("name", "value");
    pair.settle();
    assertEquals(tls13 ? "value" : null, pair.server.session().getValue("name"));
  }

  @Test
  void aClientsKeyManagerSeesTheServersCertificate() throws Exception {
    List<Principal> seen = new ArrayList<>();
    KeyManager keys =
        Watch.keys(
            Pki.CLIENT,
            Pki.CLIENT.jcaKey(),
            (issuers, engine) ->
                seen.add(
                    assertDoesNotThrow(
                        ((SSLEngine) engine).getHandshakeSession()::getPeerPrincipal)));
    Pair pair = new Pair(stack.context(keys), server, version);
    pair.server.engine.setNeedClientAuth(true);
    pair.connect();
    assertEquals(Pki.SERVER.certificate().getSubjectX500Principal(), seen.get(0));
  }

  @Test
  void withoutSessionCreationOnlyResumptionSucceeds() throws Exception {
    Pair first = pair();
    first.client.engine.setEnableSessionCreation(false);
    assertThrows(SSLException.class, first::connect);
    assertEquals(0, first.client.timesFinished());
    Pair second = pair().connect();
    assertTrue(second.server.session().isValid());
    Pair third = pair();
    third.client.engine.setEnableSessionCreation(false);
    assertTrue(third.connect().client.session().isValid());
  }

  @Test
  void theContextListsItsSessionsUpToItsSize() throws Exception {
    SSLSessionContext sessions = client.getClientSessionContext();
    pair().connect();
    List<byte[]> ids = Collections.list(sessions.getIds());
    assertFalse(ids.isEmpty());
    assertEquals(Pki.HOST, sessions.getSession(ids.get(0)).getPeerHost());
    assertNull(sessions.getSession(new byte[32]));
    sessions.setSessionCacheSize(1);
    new Pair(client.createSSLEngine(Pki.HOST, 8443), server.createSSLEngine(), version).connect();
    assertEquals(1, Collections.list(sessions.getIds()).size());
    pair().connect();
    assertEquals(3, fullHandshakes.get());
    assertThrows(IllegalArgumentException.class, () -> sessions.setSessionCacheSize(-1));
    assertThrows(IllegalArgumentException.class, () -> sessions.setSessionTimeout(-1));
    assertThrows(NullPointerException.class, () -> sessions.getSession(null));
  }

  @Test
  void valuesTellTheirListeners() throws Exception {
    SSLSession session = pair().connect().server.session();
    List<String> events = new ArrayList<>();
    var value =
        new SSLSessionBindingListener() {
          @Override
          public void valueBound(SSLSessionBindingEvent event) {
            events.add("bound " + event.getName());
          }

          @Override
          public void valueUnbound(SSLSessionBindingEvent event) {
            events.add("unbound " + event.getName());
          }
        };
    session.putValue("name", value);
    assertSame(value, session.getValue("name"));
    assertArrayEquals(new String[] {"name"}, session.getValueNames());
    session.removeValue("name");
    assertEquals(List.of("bound name", "unbound name"), events);
    assertThrows(IllegalArgumentException.class, () -> session.putValue("name", null));
    assertThrows(IllegalArgumentException.class, () -> session.getValue(null));
  }
}
