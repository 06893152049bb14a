package org.mortisetls.jsse;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.security.cert.CertificateException;
import java.util.ArrayList;
import java.util.List;
import javax.net.ssl.ExtendedSSLSession;
import javax.net.ssl.SNIHostName;
import javax.net.ssl.SNIServerName;
import javax.net.ssl.TrustManager;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.fixtures.TestLeaf;

/** Who judges a server's name, by which rules, and which name is sent. */
@ParameterizedClass(name = "{0} {1}")
@MethodSource("org.mortisetls.jsse.Stack#withVersions")
class NamesTest {
  private final Stack stack;
  private final String version;

  NamesTest(Stack stack, String version) {
    this.stack = stack;
    this.version = version;
  }

  private Pair identifying(String host, TestLeaf server, TrustManager trust) throws Exception {
    var keys = Watch.keys(server, server.jcaKey(), (issuers, any) -> {});
    Pair pair =
        new Pair(
            stack.context(null, trust).createSSLEngine(host, 443),
            Stack.JDK.context(keys).createSSLEngine(),
            version);
    pair.client.configure(given -> given.setEndpointIdentificationAlgorithm("HTTPS"));
    return pair;
  }

  private static List<SNIServerName> namesAt(End end) {
    return ((ExtendedSSLSession) end.session()).getRequestedServerNames();
  }

  @Test
  void anExtendedManagersVerdictIsFinal() throws Exception {
    Pair pair = identifying("other.example", Pki.SERVER, Watch.trust((type, any) -> {}));
    assertTrue(pair.connect().client.session().isValid());
  }

  @Test
  void bothKindsOfManagerFollowTheJdksRules() throws Exception {
    TestLeaf commonName = Pki.CA.draft(KeyAlgorithm.P_256).subject("CN=db.example").issue();
    TestLeaf wildcard =
        Pki.CA.draft(KeyAlgorithm.P_256).subject("CN=db.example").names("*.internal").issue();
    for (TrustManager trust : List.of(Pki.TRUST, Pki.plainTrust())) {
      identifying("db.example", commonName, trust).connect();
      identifying("kafka.internal", wildcard, trust).connect();
      for (Pair refused :
          List.of(
              identifying("other.example", commonName, trust),
              identifying("a.kafka.internal", wildcard, trust),
              identifying("db.example", wildcard, trust))) {
        assertInstanceOf(
            CertificateException.class, refused.refusedBy(refused.client).raised().getCause());
      }
    }
  }

  @Test
  void anyHostIsReachedAndOnlyADottedHostNameIsSent() throws Exception {
    TrustManager trust = Watch.trust((type, any) -> {});
    for (String host :
        List.of(
            "local", "a_b.example", "-a.example", "a..b", "127.1", "[::1]", "a b.example", "")) {
      assertEquals(List.of(), namesAt(identifying(host, Pki.SERVER, trust).connect().server), host);
    }
    for (String host : List.of("Server.Example.", "web.1a", "b\u00fccher.example")) {
      assertEquals(
          List.of(new SNIHostName(host.replaceFirst("\\.$", ""))),
          namesAt(identifying(host, Pki.SERVER, trust).connect().server));
    }
  }

  @Test
  void aServerSeesAnAddressThatWasSentAsAName() throws Exception {
    List<SNIServerName> names = List.of(new SNIHostName("10.0.0.1"));
    Pair pair = new Pair(Stack.JDK.context(null), stack.context(Pki.SERVER_KEYS), version);
    pair.client.configure(given -> given.setServerNames(names));
    assertEquals(names, namesAt(pair.connect().server));
  }

  @Test
  void anAlpnSelectorSeesTheSuiteThatGoesWithTheKey() throws Exception {
    for (TestLeaf leaf : List.of(Pki.SERVER, Pki.CA.issue(KeyAlgorithm.RSA, Pki.HOST))) {
      List<String> seen = new ArrayList<>();
      Pair pair = new Pair(Stack.JDK.context(null), stack.context(Pki.keys(leaf)), version);
      pair.client.configure(given -> given.setApplicationProtocols(new String[] {"h2"}));
      pair.server.engine.setHandshakeApplicationProtocolSelector(
          (engine, offered) -> {
            seen.add(engine.getHandshakeSession().getCipherSuite());
            return "h2";
          });
      String agreed = pair.connect().server.session().getCipherSuite();
      assertEquals(List.of(agreed), seen);
    }
  }
}
