package org.mortisetls.jsse.internal;

import java.security.AlgorithmConstraints;
import java.security.PublicKey;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.Arrays;
import java.util.List;
import javax.net.ssl.X509TrustManager;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.error.CertificateProblem;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.trust.Credential;

/**
 * Holds a peer's certificates to the {@link AlgorithmConstraints} of a connection and of the JDK.
 */
final class ChainConstraints {
  private static final String OF_THE_CONNECTION = "the algorithm constraints";
  private static final String OF_THE_JDK =
      "the rules in jdk.certpath.disabledAlgorithms and jdk.tls.disabledAlgorithms";

  private ChainConstraints() {}

  static void check(Credential peer, @Nullable AlgorithmConstraints constraints)
      throws TlsException {
    if (constraints == null) {
      return;
    }
    for (X509Certificate certificate : peer.chain()) {
      checkKey(certificate, constraints, OF_THE_CONNECTION);
      // Nobody relies on the signature of a root.
      if (!certificate.getSubjectX500Principal().equals(certificate.getIssuerX500Principal())) {
        checkSignature(certificate, constraints, OF_THE_CONNECTION);
      }
    }
  }

  /**
   * Checks what SunJSSE does after a plain trust manager. Only a last certificate that the manager
   * lists as an issuer is exempt, so the signature of any other root counts.
   */
  static void checkAfter(
      X509TrustManager manager,
      List<X509Certificate> chain,
      DisabledAlgorithms disabled,
      @Nullable AlgorithmConstraints constraints)
      throws TlsException {
    X509Certificate[] issuers = manager.getAcceptedIssuers();
    int last = chain.size() - 1;
    boolean endsInIssuer = issuers != null && Arrays.asList(issuers).contains(chain.get(last));
    for (int i = 0; i < (endsInIssuer ? last : chain.size()); i++) {
      X509Certificate certificate = chain.get(i);
      checkKey(certificate, disabled, OF_THE_JDK);
      checkSignature(certificate, disabled, OF_THE_JDK);
      if (constraints != null) {
        checkKey(certificate, constraints, OF_THE_CONNECTION);
        checkSignature(certificate, constraints, OF_THE_CONNECTION);
        if (i < last
            && !constraints.permits(
                Algorithms.SIGNATURE,
                certificate.getSigAlgName(),
                chain.get(i + 1).getPublicKey(),
                null)) {
          throw refusal(
              CertificateProblem.UNSUPPORTED_CERTIFICATE_SIGNATURE,
              OF_THE_CONNECTION + " bar " + certificate.getSigAlgName() + " with the issuer's key");
        }
      }
    }
  }

  private static void checkKey(
      X509Certificate certificate, AlgorithmConstraints constraints, String source)
      throws TlsException {
    PublicKey key = certificate.getPublicKey();
    if (!constraints.permits(Algorithms.SIGNATURE, key)) {
      throw refusal(
          CertificateProblem.WEAK_KEY, source + " bar this " + key.getAlgorithm() + " key");
    }
  }

  private static void checkSignature(
      X509Certificate certificate, AlgorithmConstraints constraints, String source)
      throws TlsException {
    if (!constraints.permits(Algorithms.SIGNATURE, certificate.getSigAlgName(), null)) {
      throw refusal(
          CertificateProblem.UNSUPPORTED_CERTIFICATE_SIGNATURE,
          source + " bar " + certificate.getSigAlgName());
    }
  }

  /** Callers of JSSE know a refused certificate by a cause of this type. */
  static TlsException refusal(CertificateProblem problem, String why) {
    return new TlsException(problem, why, new CertificateException(why));
  }
}
