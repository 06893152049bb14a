package org.mortisetls.jsse;

import java.io.IOException;
import java.security.AlgorithmConstraints;
import java.security.AlgorithmParameters;
import java.security.CryptoPrimitive;
import java.security.GeneralSecurityException;
import java.security.Key;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.Set;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.X509ExtendedKeyManager;
import javax.net.ssl.X509ExtendedTrustManager;
import javax.net.ssl.X509TrustManager;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.core.keys.Identity;
import org.mortisetls.core.trust.Credential;
import org.mortisetls.core.trust.TrustRoots;
import org.mortisetls.fixtures.TestCa;
import org.mortisetls.fixtures.TestLeaf;

/** The certificates and managers that the tests share. */
final class Pki {
  static final String HOST = "server.example";
  static final char[] PASSWORD = "password".toCharArray();
  static final TestCa CA = TestCa.create();
  static final TestLeaf SERVER = CA.issue(KeyAlgorithm.P_256, HOST, "127.0.0.1");
  static final TestLeaf CLIENT = CA.issue(KeyAlgorithm.P_256, "client.example");
  static final X509ExtendedKeyManager SERVER_KEYS = keys(SERVER);
  static final X509ExtendedKeyManager CLIENT_KEYS = keys(CLIENT);
  static final X509ExtendedTrustManager TRUST = trusting(CA);

  private Pki() {}

  static X509ExtendedTrustManager trusting(TestCa authority) {
    return (X509ExtendedTrustManager)
        Jsse.trustManager(TrustRoots.of(List.of(authority.certificate())));
  }

  /** The JDK's key manager, on a kind of store that does not stretch its password. */
  static X509ExtendedKeyManager keys(TestLeaf... leaves) {
    try {
      KeyStore store = KeyStore.getInstance("JKS");
      store.load(null, null);
      for (TestLeaf leaf : leaves) {
        store.setKeyEntry(
            "key " + store.size(),
            leaf.jcaKey(),
            PASSWORD,
            leaf.chain().toArray(Certificate[]::new));
      }
      var factory = KeyManagerFactory.getInstance("PKIX");
      factory.init(store, PASSWORD);
      return (X509ExtendedKeyManager) factory.getKeyManagers()[0];
    } catch (GeneralSecurityException | IOException e) {
      throw new AssertionError(e);
    }
  }

  static Identity identity(TestLeaf leaf) throws CryptoException {
    return Identity.of(
        Credential.ofChain(leaf.chain()), CryptoProvider.find().signingKey(leaf.privateKey()));
  }

  static TrustRoots roots() {
    return TrustRoots.of(List.of(CA.certificate()));
  }

  /** A trust manager of the kind that knows nothing of engines and sockets. */
  static X509TrustManager plainTrust() {
    return new X509TrustManager() {
      @Override
      public void checkClientTrusted(X509Certificate[] chain, String type)
          throws CertificateException {
        TRUST.checkClientTrusted(chain, type);
      }

      @Override
      public void checkServerTrusted(X509Certificate[] chain, String type)
          throws CertificateException {
        TRUST.checkServerTrusted(chain, type);
      }

      @Override
      public X509Certificate[] getAcceptedIssuers() {
        return TRUST.getAcceptedIssuers();
      }
    };
  }

  /** Constraints that bar the algorithms, and kinds of key, with these names. */
  static AlgorithmConstraints barring(String... names) {
    List<String> barred = List.of(names);
    return new AlgorithmConstraints() {
      @Override
      public boolean permits(Set<CryptoPrimitive> uses, String name, AlgorithmParameters values) {
        return !barred.contains(name);
      }

      @Override
      public boolean permits(Set<CryptoPrimitive> uses, Key key) {
        return !barred.contains(key.getAlgorithm() + " key");
      }

      @Override
      public boolean permits(
          Set<CryptoPrimitive> uses, String name, Key key, AlgorithmParameters values) {
        return permits(uses, name, values) && permits(uses, key);
      }
    };
  }
}
