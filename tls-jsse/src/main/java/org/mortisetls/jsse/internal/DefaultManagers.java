package org.mortisetls.jsse.internal;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyManagementException;
import java.security.KeyStore;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.List;
import javax.net.ssl.KeyManager;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509ExtendedTrustManager;
import javax.net.ssl.X509TrustManager;
import org.jspecify.annotations.Nullable;
import org.mortisetls.core.trust.TrustRoots;

/** Managers that come from the JDK's own factories. */
public final class DefaultManagers {
  private static final String KEY_STORE = "javax.net.ssl.keyStore";

  private DefaultManagers() {}

  /** Returns a manager that trusts {@code roots} alone, each for the role that it is marked for. */
  public static X509TrustManager trusting(TrustRoots roots) {
    X509TrustManager servers = trusting(roots.certificatesForServers());
    return roots.certificatesForClients().equals(roots.certificatesForServers())
        ? servers
        : new TrustByRole(
            (X509ExtendedTrustManager) servers,
            (X509ExtendedTrustManager) trusting(roots.certificatesForClients()));
  }

  private static X509TrustManager trusting(List<X509Certificate> roots) {
    try {
      return (X509TrustManager) trustManagers(storeOf(roots))[0];
    } catch (GeneralSecurityException | IOException e) {
      throw new IllegalStateException("this runtime has no X.509 trust manager", e);
    }
  }

  /** Returns SunJSSE's own manager, as the default one may be anybody's. */
  static X509ExtendedTrustManager jdkManagerTrusting(X509Certificate certificate)
      throws CertificateException {
    try {
      var factory = TrustManagerFactory.getInstance("PKIX", "SunJSSE");
      factory.init(storeOf(List.of(certificate)));
      return (X509ExtendedTrustManager) factory.getTrustManagers()[0];
    } catch (GeneralSecurityException | IOException e) {
      throw new CertificateException(
          "no subject alternative name matches, and SunJSSE is not there to judge other names", e);
    }
  }

  private static KeyStore storeOf(List<X509Certificate> trusted)
      throws GeneralSecurityException, IOException {
    KeyStore store = KeyStore.getInstance("PKCS12");
    store.load(null, null);
    for (X509Certificate certificate : trusted) {
      store.setCertificateEntry("root " + store.size(), certificate);
    }
    return store;
  }

  /** Without a store, the factory follows the {@code javax.net.ssl.trustStore} properties. */
  static TrustManager[] trustManagers(@Nullable KeyStore store) throws GeneralSecurityException {
    var factory = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
    factory.init(store);
    return factory.getTrustManagers();
  }

  /** Follows the {@code javax.net.ssl.keyStore} properties. */
  static KeyManager[] keyManagers() throws KeyManagementException {
    String file = System.getProperty(KEY_STORE, "");
    if (file.isEmpty()) {
      return new KeyManager[0];
    }
    String type = System.getProperty(KEY_STORE + "Type", KeyStore.getDefaultType());
    String provider = System.getProperty(KEY_STORE + "Provider", "");
    String secret = System.getProperty(KEY_STORE + "Password", "");
    char[] password = secret.isEmpty() ? null : secret.toCharArray();
    try (InputStream in = file.equals("NONE") ? null : Files.newInputStream(Path.of(file))) {
      KeyStore store =
          provider.isEmpty() ? KeyStore.getInstance(type) : KeyStore.getInstance(type, provider);
      store.load(in, password);
      var factory = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
      // A token's password logs in, and its keys have none.
      factory.init(store, type.equalsIgnoreCase("PKCS11") ? null : password);
      return factory.getKeyManagers();
    } catch (GeneralSecurityException | IOException e) {
      throw new KeyManagementException(KEY_STORE + "=" + file + " does not load: " + e, e);
    }
  }
}
