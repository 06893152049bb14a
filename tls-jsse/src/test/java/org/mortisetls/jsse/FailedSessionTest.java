package org.mortisetls.jsse;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mortisetls.api.ProtocolVersion.TLS_1_2;

import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Optional;
import javax.net.ssl.KeyManager;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLHandshakeException;
import javax.net.ssl.SSLSession;
import javax.net.ssl.TrustManager;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mortisetls.api.key.Secret;
import org.mortisetls.core.session.ServerSessionStore;

/** What becomes of a session and its secrets after a failure or a second {@code init}. */
class FailedSessionTest {
  private static final String TLS_1_2 = "TLSv1.2";
  private static final byte[] HANDSHAKE_FAILURE = {21, 3, 3, 0, 2, 2, 40};

  private final SSLContext ours = Stack.MORTISE.context(Pki.SERVER_KEYS);
  private final SSLContext jdk = Stack.JDK.context(Pki.SERVER_KEYS);

  FailedSessionTest() throws Exception {}

  private static boolean isResumed(End end) {
    return Jsse.info(end.session()).orElseThrow().isResumed();
  }

  private static void damageLastRecordFor(End end) {
    int last = end.inbox.limit() - 1;
    end.inbox.put(last, (byte) ~end.inbox.get(last));
  }

  private static Pair afterTheServersFirstFlight(SSLContext client, SSLContext server)
      throws Exception {
    Pair pair = new Pair(client, server, TLS_1_2).begin();
    pair.client.run();
    pair.server.run();
    return pair;
  }

  @Test
  void aClientDropsASessionWhoseResumptionFails() throws Exception {
    SSLSession first = new Pair(ours, jdk, TLS_1_2).connect().client.session();
    Pair pair = afterTheServersFirstFlight(ours, jdk);
    damageLastRecordFor(pair.client);
    assertThrows(SSLHandshakeException.class, pair.client::run);
    assertFalse(first.isValid());
    assertFalse(isResumed(new Pair(ours, jdk, TLS_1_2).connect().client));
  }

  @Test
  void aClientDoesNotRepeatAnOfferThatWasAnsweredWithAnAlert() throws Exception {
    SSLSession first = new Pair(ours, jdk, TLS_1_2).connect().client.session();
    Pair pair = new Pair(ours, jdk, TLS_1_2).begin();
    pair.client.deliver(ByteBuffer.wrap(HANDSHAKE_FAILURE));
    assertThrows(SSLHandshakeException.class, pair.client::run);
    assertFalse(first.isValid());
    assertFalse(isResumed(new Pair(ours, jdk, TLS_1_2).connect().client));
  }

  @ParameterizedTest
  @ValueSource(strings = {"TLSv1.3", TLS_1_2})
  void aFatalAlertEndsASessionThatTheServerStores(String version) throws Exception {
    SSLContext storing =
        JdkPropertiesTest.with("jdk.tls.server.enableSessionTicketExtension", "false");
    Pair pair = new Pair(jdk, storing, version).connect();
    assertTrue(isResumed(new Pair(jdk, storing, version).connect().server));
    pair.client.send("!");
    damageLastRecordFor(pair.server);
    assertThrows(SSLException.class, pair.server::run); // The client never hears of it.
    assertFalse(storing.getServerSessionContext().getIds().hasMoreElements());
    assertFalse(isResumed(new Pair(jdk, storing, version).connect().server));
  }

  @Test
  void theSecretsOfAFailedHandshakeAreWiped() throws Exception {
    End server = afterTheServersFirstFlight(jdk, ours).server;
    ServerSessionStore store = storeOf(server);
    Secret early = Secret.copyOf(new byte[] {1});
    store.put("early", early, Instant.MAX);
    early.requireUnwiped();
    server.deliver(ByteBuffer.wrap(HANDSHAKE_FAILURE));
    assertThrows(SSLHandshakeException.class, server::run);
    assertThrows(IllegalStateException.class, early::requireUnwiped);
    Secret late = Secret.copyOf(new byte[] {1});
    store.put("late", late, Instant.MAX);
    assertThrows(IllegalStateException.class, late::requireUnwiped);
  }

  @Test
  void aSessionIdThatIsFiledAfterASecondInitStaysWithTheOldManagers() throws Exception {
    Pair straddling = afterTheServersFirstFlight(jdk, ours);
    ours.init(new KeyManager[] {Pki.SERVER_KEYS}, new TrustManager[] {Pki.TRUST}, null);
    straddling.settle();
    ServerSessionStore before = storeOf(straddling.server);
    before.put("id", Secret.copyOf(new byte[] {1}), Instant.MAX);
    ServerSessionStore after = storeOf(new Pair(jdk, ours, TLS_1_2).connect().server);
    assertEquals(Optional.empty(), after.take("id").toCompletableFuture().get());
    assertTrue(before.take("id").toCompletableFuture().get().isPresent());
  }

  /** No call of JSSE shows a secret, or stops a handshake between two steps of its store. */
  private static ServerSessionStore storeOf(End server) throws Exception {
    Object handshake = follow(server.engine, "handshaker", "handshake");
    Constructor<?> maker =
        Class.forName("org.mortisetls.jsse.internal.ServerTickets").getDeclaredConstructors()[0];
    maker.setAccessible(true);
    return (ServerSessionStore)
        maker.newInstance(
            handshake, follow(handshake, "session", "state", "lineage", "scope"), false);
  }

  private static Object follow(Object start, String... names) throws Exception {
    Object value = start;
    for (String name : names) {
      Class<?> owner =
          value instanceof SSLEngine ? value.getClass().getSuperclass() : value.getClass();
      Field field = owner.getDeclaredField(name);
      field.setAccessible(true);
      value = field.get(value);
    }
    return value;
  }
}
