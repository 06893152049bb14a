package org.mortisetls.core.internal.client;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotSame;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;
import org.mortisetls.api.CipherSuite;
import org.mortisetls.api.key.Secret;
import org.mortisetls.core.handshake.Authentication;
import org.mortisetls.core.internal.session.PeerVerification;
import org.mortisetls.core.internal.session.Session;
import org.mortisetls.core.internal.spi.Role;
import org.mortisetls.core.internal.trace.Diagnostics;
import org.mortisetls.core.internal.trace.Trace;
import org.mortisetls.core.session.ClientSessionCache;
import org.mortisetls.core.testing.Peers;
import org.mortisetls.core.trust.Credential;
import org.mortisetls.fixtures.TestCa;

/** The default storage, which keeps objects, must behave as one that keeps the stored form. */
@ParameterizedClass
@ValueSource(booleans = {true, false})
class SessionStorageTest {
  private static final Trace TRACE = new Diagnostics(Role.CLIENT).trace();

  private final SessionStorage storage;

  SessionStorageTest(boolean inMemory) {
    storage =
        inMemory
            ? new SessionStorage.InMemory()
            : new SessionStorage.InStore(new ClientSessionCache(256));
  }

  /** Keeps a session whose secret is its number, and then wipes that as a handshake would. */
  private void put(String server, int number) {
    put(server, number, verified(null, List.of()));
  }

  private void put(String server, int number, PeerVerification verification) {
    Instant now = Instant.now();
    Secret secret = Secret.wrap(new byte[] {(byte) number});
    storage.put(
        server,
        Session.issue(
            new byte[32],
            CipherSuite.TLS_AES_128_GCM_SHA256,
            secret,
            now,
            Duration.ofHours(1),
            verification,
            Session.Handle.NONE,
            Session.EarlyData.NONE));
    secret.wipe();
  }

  private static PeerVerification verified(Credential peer, List<X509Certificate> path) {
    return PeerVerification.fresh(Authentication.SIGNATURE, peer, path, Instant.now(), Instant.MAX);
  }

  private static int numberOf(Session session) {
    return session.secret().exposeSecret()[0];
  }

  private List<Integer> takeAll(String server) {
    return Stream.generate(() -> storage.take(server, TRACE, any -> null))
        .limit(100)
        .takeWhile(Optional::isPresent)
        .map(found -> numberOf(found.get()))
        .toList();
  }

  @Test
  void aServersNewestEightAreTakenOnceEach() {
    for (int number = 1; number <= 10; number++) {
      put("a", number);
    }
    assertEquals(List.of(10, 9, 8, 7, 6, 5, 4, 3), takeAll("a"));
  }

  @Test
  void theServerThatHasGoneLongestWithoutASessionMakesRoom() {
    for (int server = 0; server < 256; server++) {
      put("server " + server, 1);
    }
    put("server 0", 2);
    put("one more", 1);
    assertEquals(List.of(2, 1), takeAll("server 0"));
    assertEquals(List.of(), takeAll("server 1"));
    assertEquals(List.of(1), takeAll("server 2"));
  }

  @Test
  void aSessionThatIsObjectedToIsWipedAndPassedOver() {
    put("a", 1);
    put("a", 2);
    List<Session> seen = new ArrayList<>();
    Optional<Session> taken =
        storage.take(
            "a",
            TRACE,
            session -> {
              seen.add(session);
              return numberOf(session) == 2 ? "no" : null;
            });
    assertEquals(1, numberOf(taken.orElseThrow()));
    assertThrows(IllegalStateException.class, () -> numberOf(seen.get(0)));
    assertEquals(List.of(), takeAll("a"));
  }

  @Test
  void droppingOneServerSparesTheOthers() {
    put("a", 1);
    put("a", 2);
    put("b", 3);
    storage.drop("a");
    assertEquals(List.of(), takeAll("a"));
    assertEquals(List.of(3), takeAll("b"));
  }

  @Test
  void aChainWithAStrayIsKeptInItsStoredForm() {
    X509Certificate leaf = Peers.SERVER.credential().chain().get(0);
    Credential sent = Credential.ofChain(List.of(leaf, TestCa.create().certificate()));
    PeerVerification verification = verified(sent, List.of(leaf, Peers.CA.certificate()));
    put("a", 7, verification);
    Session taken = storage.take("a", TRACE, any -> null).orElseThrow();
    assertEquals(7, numberOf(taken));
    assertEquals(sent, taken.verification().peer());
    assertNotSame(sent, taken.verification().peer());
  }
}
