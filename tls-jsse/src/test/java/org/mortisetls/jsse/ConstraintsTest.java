package org.mortisetls.jsse;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.ByteBuffer;
import java.security.AlgorithmConstraints;
import java.security.AlgorithmParameters;
import java.security.CryptoPrimitive;
import java.security.Key;
import java.security.Security;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import javax.net.ssl.KeyManager;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.TrustManager;
import org.bouncycastle.asn1.x509.KeyUsage;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.core.Acceptor;
import org.mortisetls.core.ServerConfig;
import org.mortisetls.fixtures.TestCa;
import org.mortisetls.fixtures.TestLeaf;

/** What a connection's algorithm constraints are asked, and what the JDK's two lists remove. */
class ConstraintsTest {
  private static final String TLS_13 = "TLSv1.3";

  /** Constraints that note each question in words, and refuse those that contain {@code barred}. */
  private record Asked(Set<String> questions, String barred) implements AlgorithmConstraints {
    Asked(String barred) {
      this(new TreeSet<>(), barred);
    }

    private boolean answer(Set<CryptoPrimitive> uses, String subject) {
      String question = new TreeSet<>(uses) + " " + subject;
      questions.add(question);
      return !question.contains(barred);
    }

    private static String describe(AlgorithmParameters parameters) {
      return parameters == null ? "" : " with parameters of " + parameters.getAlgorithm();
    }

    @Override
    public boolean permits(Set<CryptoPrimitive> uses, String name, AlgorithmParameters parameters) {
      return answer(uses, name + describe(parameters));
    }

    @Override
    public boolean permits(Set<CryptoPrimitive> uses, Key key) {
      return answer(uses, key.getAlgorithm() + " key");
    }

    @Override
    public boolean permits(
        Set<CryptoPrimitive> uses, String name, Key key, AlgorithmParameters parameters) {
      return answer(uses, name + " by " + key.getAlgorithm() + " key" + describe(parameters));
    }
  }

  private static Pair constrained(Stack stack, Asked constraints, TestLeaf leaf) throws Exception {
    SSLContext server = Stack.JDK.context(Watch.keys(leaf, leaf.jcaKey(), (issuers, any) -> {}));
    Pair pair =
        new Pair(stack.context(null, new ChainLimitsTest.TrustingAll(List.of())), server, TLS_13);
    pair.client.configure(given -> given.setAlgorithmConstraints(constraints));
    return pair;
  }

  @ParameterizedTest
  @EnumSource
  void theQuestionsCarryKeyUsagesAndParameters(Stack stack) throws Exception {
    TestCa rsa = TestCa.create(KeyAlgorithm.RSA);
    TestLeaf leaf =
        rsa.draft(KeyAlgorithm.P_256)
            .signedWith("SHA256withRSAandMGF1")
            .keyUsage(KeyUsage.digitalSignature | KeyUsage.keyAgreement)
            .issue();
    var asked = new Asked("nothing");
    constrained(
            stack,
            asked,
            new TestLeaf(
                leaf.kind(), leaf.keyPair(), List.of(leaf.certificate(), rsa.certificate())))
        .connect();
    for (String question :
        List.of(
            "[SIGNATURE, KEY_AGREEMENT] EC key",
            "[SIGNATURE] RSASSA-PSS by RSA key with parameters of RSASSA-PSS",
            "[SIGNATURE] RSASSA-PSS with parameters of RSASSA-PSS",
            "[SIGNATURE] EdDSA",
            "[KEY_AGREEMENT] EC with parameters of EC",
            "[KEY_AGREEMENT] XDH",
            "[KEY_AGREEMENT] XDH key")) {
      assertTrue(asked.questions().contains(question), question + " in " + asked.questions());
    }
  }

  /** Prints a hello of SunJSSE, which reads its two lists only once in a JVM. */
  static final class Control {
    public static void main(String[] lists) throws Exception {
      Security.setProperty("jdk.certpath.disabledAlgorithms", lists[0]);
      Security.setProperty("jdk.tls.disabledAlgorithms", lists[1]);
      System.out.print(hello(SSLContext.getInstance("TLS", "SunJSSE")));
    }

    static String hello(SSLContext context) throws Exception {
      context.init(new KeyManager[0], new TrustManager[0], null);
      SSLEngine engine = context.createSSLEngine();
      engine.setUseClientMode(true);
      ByteBuffer hello = ByteBuffer.allocate(engine.getSession().getPacketBufferSize());
      engine.wrap(ByteBuffer.allocate(0), hello);
      return HexFormat.of().formatHex(hello.array(), 0, hello.position());
    }
  }

  private static Set<String> offersOf(String hello) throws Exception {
    Set<String> offers = new TreeSet<>();
    ServerConfig config = ServerConfig.builder().identity(Pki.identity(Pki.SERVER)).build();
    Acceptor.of(
            config,
            info -> {
              Stream.of(
                      info.versions(), info.cipherSuites(), info.groups(), info.signatureSchemes())
                  .flatMap(List::stream)
                  .forEach(offer -> offers.add(offer.toString()));
              return new CompletableFuture<>();
            })
        .newConnection()
        .receive(ByteBuffer.wrap(HexFormat.of().parseHex(hello)), End.NOTHING);
    return offers;
  }

  private static Set<String> ourOffers() throws Exception {
    return offersOf(Control.hello(SSLContext.getInstance("TLS", new MortiseProvider())));
  }

  @Tag("slow")
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "RSA, secp384r1, AES, SHA512 | ChaCha20-Poly1305",
        "ECDHE_ECDSA, EdDSA, TLS_AES_256_GCM_SHA384 | AES_128_GCM, XDH, CHACHA20_POLY1305",
        "TLSv1.2, RSASSA-PSS, EC keySize < 384 | HmacSHA384",
        "ECDSA | SHA256"
      })
  void theTwoListsRemoveWhatTheyRemoveFromSunJsse(String ofCertificates, String ofTls)
      throws Exception {
    Set<String> common = offersOf(Control.hello(SSLContext.getInstance("TLS", "SunJSSE")));
    common.retainAll(ourOffers());
    Set<String> expected = offersOf(OwnJvm.run(Control.class, ofCertificates, ofTls));
    expected.retainAll(common);
    assertNotEquals(common, expected);

    Map<String, String> usual = new HashMap<>();
    Map.of("jdk.certpath.disabledAlgorithms", ofCertificates, "jdk.tls.disabledAlgorithms", ofTls)
        .forEach(
            (list, rules) -> {
              usual.put(list, Security.getProperty(list));
              Security.setProperty(list, rules);
            });
    try {
      Set<String> actual = ourOffers();
      actual.retainAll(common);
      assertEquals(expected, actual);
    } finally {
      usual.forEach(Security::setProperty);
    }
  }
}
