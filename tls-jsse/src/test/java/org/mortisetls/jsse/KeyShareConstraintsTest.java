package org.mortisetls.jsse;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.security.AlgorithmConstraints;
import java.security.AlgorithmParameters;
import java.security.CryptoPrimitive;
import java.security.Key;
import java.security.Security;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import javax.crypto.interfaces.DHPublicKey;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLHandshakeException;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.mortisetls.api.NamedGroup;
import org.mortisetls.api.error.Misbehavior;
import org.mortisetls.api.key.PublicKeyInfo;
import org.mortisetls.core.ClientConfig;
import org.mortisetls.core.ServerConfig;

/** What algorithm constraints see of the peer's key share, and what follows if they bar it. */
class KeyShareConstraintsTest {
  private static final String TLS_13 = "TLSv1.3";
  private static final String TLS_12 = "TLSv1.2";

  /** Notes the keys that are only for key agreement, and permits all else. */
  private record Shares(List<Key> seen, Predicate<Key> barred) implements AlgorithmConstraints {
    static Shares on(End end, Predicate<Key> barred) {
      var shares = new Shares(new ArrayList<>(), barred);
      end.configure(given -> given.setAlgorithmConstraints(shares));
      return shares;
    }

    @Override
    public boolean permits(Set<CryptoPrimitive> uses, Key key) {
      if (!uses.equals(Set.of(CryptoPrimitive.KEY_AGREEMENT))) {
        return true;
      }
      seen.add(key);
      return !barred.test(key);
    }

    @Override
    public boolean permits(Set<CryptoPrimitive> uses, String name, AlgorithmParameters parameters) {
      return true;
    }

    @Override
    public boolean permits(
        Set<CryptoPrimitive> uses, String name, Key key, AlgorithmParameters parameters) {
      return true;
    }
  }

  /** Joins a stack, in the given role, to a peer that has the given groups. */
  private static Pair meeting(Stack stack, boolean client, String version, NamedGroup... groups)
      throws Exception {
    SSLContext subject =
        stack == Stack.JDK
            ? stack.context(Pki.SERVER_KEYS, Watch.trust((type, any) -> {}))
            : JdkPropertiesTest.with("jdk.tls.namedGroups", String.join(",", names(groups)));
    SSLContext peer =
        Jsse.context(
            ClientConfig.builder().trust(Pki.roots()).groups(groups).build(),
            ServerConfig.builder().identity(Pki.identity(Pki.SERVER)).groups(groups).build());
    return client ? new Pair(subject, peer, version) : new Pair(peer, subject, version);
  }

  private static List<String> names(NamedGroup... groups) {
    return Stream.of(groups).map(NamedGroup::name).toList();
  }

  /** Checks that each key is one that the peer sent, and returns their types. */
  private static List<String> typesShown(Pair pair, boolean client) throws Exception {
    End subject = client ? pair.client : pair.server;
    Shares shares = Shares.on(subject, any -> false);
    var wire = new StringBuilder();
    pair.begin();
    do {
      subject.peer.run();
      byte[] flight = new byte[subject.inbox.remaining()];
      subject.inbox.duplicate().get(flight);
      wire.append(HexFormat.of().formatHex(flight));
    } while (subject.run());
    assertTrue(subject.timesFinished() > 0);
    for (Key key : shares.seen()) {
      String share =
          key instanceof DHPublicKey element
              ? element.getY().toString(16)
              : HexFormat.of().formatHex(PublicKeyInfo.parse(key.getEncoded()).keyBytes());
      assertTrue(wire.toString().contains(share), key + " is not what the peer sent");
    }
    return shares.seen().stream().map(Key::getAlgorithm).toList();
  }

  static Stream<Arguments> stacksAndRoles() {
    return Stream.of(Stack.values())
        .flatMap(stack -> Stream.of(Arguments.of(stack, true), Arguments.of(stack, false)));
  }

  @ParameterizedTest
  @MethodSource("stacksAndRoles")
  void constraintsSeeThePeersOwnShare(Stack stack, boolean client) throws Exception {
    for (String version : List.of(TLS_13, TLS_12)) {
      Pair pair = meeting(stack, client, version, NamedGroup.SECP256R1);
      assertEquals(List.of("EC"), typesShown(pair, client));
    }
    assertEquals(
        List.of("XDH"), typesShown(meeting(stack, client, TLS_13, NamedGroup.X25519), client));
    assertEquals(
        List.of("EC"), typesShown(meeting(stack, client, TLS_13, NamedGroup.SECP521R1), client));
  }

  /** A JDK may have Diffie-Hellman disabled, and SunJSSE reads that list only once in a JVM. */
  static final class WithFiniteFields {
    public static void main(String[] none) throws Exception {
      Security.setProperty("jdk.tls.disabledAlgorithms", "SSLv3");
      for (Stack stack : Stack.values()) {
        for (boolean client : new boolean[] {true, false}) {
          Pair pair = meeting(stack, client, TLS_13, NamedGroup.FFDHE2048);
          assertEquals(List.of("DH"), typesShown(pair, client));
        }
      }
    }
  }

  @Test
  @Tag("slow")
  void constraintsSeeAFiniteFieldShare() throws Exception {
    OwnJvm.run(WithFiniteFields.class);
  }

  @ParameterizedTest
  @CsvSource({"true", "false"})
  void aPostQuantumShareIsShownAsTheKeysThatTheJdkHasTypesFor(boolean client) throws Exception {
    List<String> mlKem = client || Runtime.version().feature() < 24 ? List.of() : List.of("ML-KEM");
    for (NamedGroup hybrid :
        List.of(
            NamedGroup.X25519MLKEM768,
            NamedGroup.SECP256R1MLKEM768,
            NamedGroup.SECP384R1MLKEM1024)) {
      String curve = hybrid.equals(NamedGroup.X25519MLKEM768) ? "XDH" : "EC";
      assertEquals(
          Stream.concat(Stream.of(curve), mlKem.stream()).toList(),
          typesShown(meeting(Stack.MORTISE, client, TLS_13, hybrid), client));
    }
    assertEquals(
        mlKem, typesShown(meeting(Stack.MORTISE, client, TLS_13, NamedGroup.MLKEM768), client));
  }

  @ParameterizedTest
  @CsvSource({
    "JDK, true, TLSv1.3", "MORTISE, true, TLSv1.3",
    "JDK, true, TLSv1.2", "MORTISE, true, TLSv1.2",
    "JDK, false, TLSv1.2", "MORTISE, false, TLSv1.2"
  })
  void aBarredShareEndsTheHandshakeBeforeEitherSideFinishes(
      Stack stack, boolean client, String version) throws Exception {
    Pair pair = meeting(stack, client, version, NamedGroup.SECP256R1);
    End subject = client ? pair.client : pair.server;
    Shares.on(subject, any -> true);
    assertBarred(stack, pair, subject);
  }

  private static void assertBarred(Stack stack, Pair pair, End subject) throws Exception {
    Pair.Refusal refusal = pair.refusedBy(subject);
    assertInstanceOf(SSLHandshakeException.class, refusal.raised());
    refusal.assertAlert("insufficient_security");
    assertEquals(0, pair.client.timesFinished() + pair.server.timesFinished());
    if (stack == Stack.MORTISE) {
      assertEquals("KEY_SHARE_BARRED", refusal.reason().name());
    }
  }

  @Test
  void aHybridDoesNotSlipABarredKeyPastAClient() throws Exception {
    Pair pair = meeting(Stack.MORTISE, true, TLS_13, NamedGroup.X25519MLKEM768);
    Shares.on(pair.client, key -> key.getAlgorithm().equals("XDH"));
    assertBarred(Stack.MORTISE, pair, pair.client);
  }

  @ParameterizedTest
  @EnumSource
  void aTls13ServerPassesOverABarredShare(Stack stack) throws Exception {
    Pair pair = new Pair(Stack.JDK.context(null), stack.context(Pki.SERVER_KEYS), TLS_13);
    Shares.on(pair.server, key -> key.getAlgorithm().equals("XDH"));
    Shares ofServer = Shares.on(pair.client, any -> false);
    pair.connect();
    assertEquals("EC", ofServer.seen().get(0).getAlgorithm());
  }

  /**
   * SunJSSE asks again for the group that it has just refused, which no client may go along with.
   */
  @ParameterizedTest
  @EnumSource
  void aTls13ServerCompletesNoHandshakeIfEveryShareIsBarred(Stack stack) throws Exception {
    Pair pair = meeting(stack, false, TLS_13, NamedGroup.X25519);
    Shares.on(pair.server, any -> true);
    if (stack == Stack.MORTISE) {
      assertBarred(stack, pair, pair.server);
    } else {
      SSLException failure = assertThrows(SSLHandshakeException.class, pair.begin()::settle);
      assertTrue(failure.getMessage().contains("needless retry"), failure.toString());
    }
  }

  @Test
  void aShareThatIsBarredAfterARetryEndsTheHandshake() throws Exception {
    Pair pair = new Pair(Stack.JDK.context(null), Stack.MORTISE.context(Pki.SERVER_KEYS), TLS_13);
    Shares shares = Shares.on(pair.server, any -> true);
    assertBarred(Stack.MORTISE, pair, pair.server);
    assertEquals(3, shares.seen().size()); // The first hello has two shares.
  }

  @Test
  void anInvalidShareKeepsItsOwnAlertAndIsNotShown() throws Exception {
    Pair pair = meeting(Stack.MORTISE, false, TLS_12, NamedGroup.SECP256R1);
    Shares shares = Shares.on(pair.server, any -> true);
    pair.begin().client.run();
    pair.server.run();
    pair.client.run();
    int inThePoint = pair.server.inbox.position() + 40;
    pair.server.inbox.put(inThePoint, (byte) ~pair.server.inbox.get(inThePoint));
    SSLException raised = assertThrows(SSLException.class, pair.server::run);
    pair.server.run();
    var refusal = new Pair.Refusal(raised, assertThrows(SSLException.class, pair.client::run));
    assertEquals(Misbehavior.INVALID_KEY_SHARE, refusal.reason());
    refusal.assertAlert("illegal_parameter");
    assertEquals(List.of(), shares.seen());
  }
}
