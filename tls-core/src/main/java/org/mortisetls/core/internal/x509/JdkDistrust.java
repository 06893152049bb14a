package org.mortisetls.core.internal.x509;

import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.Provider;
import java.security.PublicKey;
import java.security.Security;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.Date;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509TrustManager;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.error.CertificateProblem;
import org.mortisetls.api.error.LocalFailure;
import org.mortisetls.api.error.TlsException;

/**
 * Applies the JDK's {@code jdk.security.caDistrustPolicies}, each of which refuses the servers that
 * some roots certified after some date. The roots and dates are private to the JDK and change with
 * its updates, so its trust manager is asked. It is shown a stand-in with the leaf's date of issue
 * and no extensions, which leaves it nothing else to object to.
 */
public final class JdkDistrust {
  private static final String PROPERTY = "jdk.security.caDistrustPolicies";
  private static final Instant AFTER_EVERY_POLICY = Instant.parse("9999-01-01T00:00:00Z");
  private static final @Nullable Provider SUN_JSSE = findProvider();

  /** The roots that no policy names, so that the JDK is asked about each only once. */
  private static final Set<X509Certificate> UNAFFECTED = ConcurrentHashMap.newKeySet();

  private JdkDistrust() {}

  private static @Nullable Provider findProvider() {
    Provider provider = Security.getProvider("SunJSSE");
    if (provider == null && !policies().isEmpty()) {
      System.getLogger("org.mortisetls.core.trust.ChainVerifier")
          .log(
              System.Logger.Level.WARNING,
              "the JCA provider SunJSSE is not installed, so " + PROPERTY + " does not apply");
    }
    return provider;
  }

  /** Returns the names of the policies that are switched on, as the JDK's settings list them. */
  public static String policies() {
    return Objects.requireNonNullElse(Security.getProperty(PROPERTY), "").strip();
  }

  /** Refuses a server's valid path, leaf first, if a policy does. */
  public static void check(List<X509Certificate> path) throws TlsException {
    X509Certificate root = path.get(path.size() - 1);
    if (SUN_JSSE == null || path.size() == 1 || UNAFFECTED.contains(root)) {
      return;
    }
    if (objection(SUN_JSSE, path, AFTER_EVERY_POLICY).isEmpty()) {
      UNAFFECTED.add(root);
      return;
    }
    Instant issued = path.get(0).getNotBefore().toInstant();
    CertificateException objection = objection(SUN_JSSE, path, issued).orElse(null);
    if (objection != null) {
      throw new TlsException(
          CertificateProblem.CERTIFICATE_DISTRUSTED,
          "the JDK's %s refuses %s: %s"
              .formatted(
                  PROPERTY,
                  Printable.name(path.get(0)),
                  Printable.text(String.valueOf(objection.getMessage()))),
          objection);
    }
  }

  private static Optional<CertificateException> objection(
      Provider jdk, List<X509Certificate> path, Instant issued) throws TlsException {
    X509Certificate root = path.get(path.size() - 1);
    X509TrustManager manager;
    X509Certificate standIn;
    try {
      manager = trusting(jdk, root);
      // The certificate below the root has the issuer and the algorithm that the JDK expects.
      byte[] belowRoot = Certificates.encoded(path.get(path.size() - 2));
      standIn = Certificates.parseByJdk(new StandIn(belowRoot).asBareLeaf().encode());
    } catch (GeneralSecurityException | IOException e) {
      throw new TlsException(
          LocalFailure.INTERNAL_ERROR, "the JDK cannot be asked about " + PROPERTY, e);
    }
    try {
      manager.checkServerTrusted(
          new X509Certificate[] {new IssuedAt(standIn, issued), root}, "UNKNOWN");
      return Optional.empty();
    } catch (CertificateException objection) {
      return Optional.of(objection);
    }
  }

  /** Unlike the PKIX manager, this one never looks up revocation, whatever the properties say. */
  private static X509TrustManager trusting(Provider jdk, X509Certificate root)
      throws GeneralSecurityException, IOException {
    KeyStore store = KeyStore.getInstance("PKCS12", jdk);
    store.load(null, null);
    store.setCertificateEntry("root", root);
    TrustManagerFactory factory = TrustManagerFactory.getInstance("SunX509", jdk);
    factory.init(store);
    return (X509TrustManager) factory.getTrustManagers()[0];
  }

  /** The dates and signatures of the real path have been checked, by the config's own means. */
  @SuppressWarnings("serial") // Lives for one call and is never serialized.
  private static final class IssuedAt extends ForwardingCertificate {
    private final Instant issued;

    IssuedAt(X509Certificate certificate, Instant issued) {
      super(certificate);
      this.issued = issued;
    }

    @Override
    public Date getNotBefore() {
      return Date.from(issued);
    }

    @Override
    public void checkValidity(Date date) {}

    @Override
    public void verify(PublicKey key) {}

    @Override
    public void verify(PublicKey key, @Nullable String jcaProvider) {}
  }
}
