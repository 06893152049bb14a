package org.mortisetls.jsse.internal;

import java.security.AlgorithmConstraints;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.error.CertificateProblem;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.trust.Credential;

/** Holds a peer's certificates to the {@link AlgorithmConstraints} of a connection. */
final class ChainConstraints {
  private ChainConstraints() {}

  static void check(Credential peer, @Nullable AlgorithmConstraints constraints)
      throws TlsException {
    if (constraints == null) {
      return;
    }
    for (X509Certificate certificate : peer.chain()) {
      if (!constraints.permits(Algorithms.SIGNATURE, certificate.getPublicKey())) {
        throw refusal(
            CertificateProblem.WEAK_KEY,
            "the algorithm constraints bar this "
                + certificate.getPublicKey().getAlgorithm()
                + " key");
      }
      // Nobody relies on the signature of a root.
      if (!certificate.getSubjectX500Principal().equals(certificate.getIssuerX500Principal())
          && !constraints.permits(Algorithms.SIGNATURE, certificate.getSigAlgName(), null)) {
        throw refusal(
            CertificateProblem.UNSUPPORTED_CERTIFICATE_SIGNATURE,
            "the algorithm constraints bar " + certificate.getSigAlgName());
      }
    }
  }

  /** Callers of JSSE know a refused certificate by a cause of this type. */
  static TlsException refusal(CertificateProblem problem, String why) {
    return new TlsException(problem, why, new CertificateException(why));
  }
}
