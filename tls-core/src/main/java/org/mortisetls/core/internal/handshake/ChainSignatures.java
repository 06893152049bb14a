package org.mortisetls.core.internal.handshake;

import java.security.cert.X509Certificate;
import java.util.Optional;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.core.internal.spi.CodeList;
import org.mortisetls.core.internal.x509.BrokenSignature;
import org.mortisetls.core.internal.x509.Certificates;
import org.mortisetls.core.internal.x509.SignedData;
import org.mortisetls.core.trust.Credential;

/**
 * Holds the signatures in our own chain against the schemes that the peer listed. Nobody checks
 * those of self-signed certificates (RFC 8446 section 4.4.2.2).
 */
public final class ChainSignatures {
  private ChainSignatures() {}

  /** Tells whether the chain has a signature over SHA-1 or MD5 that the peer did not ask for. */
  public static boolean areBarred(Credential credential, CodeList listed) {
    for (X509Certificate certificate : credential.chain()) {
      Optional<BrokenSignature> broken = BrokenSignature.of(certificate);
      if (broken.isPresent()
          && !listed.contains(broken.get().code())
          && !Certificates.isSelfIssued(certificate)) {
        return true;
      }
    }
    return false;
  }

  /** Tells whether the peer listed every signature. A broken one never counts as listed. */
  static boolean areListed(Credential credential, CodeList listed, CryptoProvider provider) {
    return credential.chainSchemes().stream().allMatch(listed::contains)
        && credential.chain().stream()
            .filter(certificate -> !Certificates.isSelfIssued(certificate))
            .allMatch(
                certificate ->
                    hasStandardScheme(certificate)
                        || hasProvidersScheme(certificate, listed, provider));
  }

  private static boolean hasStandardScheme(X509Certificate certificate) {
    try {
      return SignedData.parse(Certificates.encoded(certificate)).scheme(null).isPresent();
    } catch (CryptoException malformed) {
      return false;
    }
  }

  /** In a scheme that a provider adds, one identifier names both the key and the signature. */
  private static boolean hasProvidersScheme(
      X509Certificate certificate, CodeList listed, CryptoProvider provider) {
    return provider.signatureSchemes().stream()
        .anyMatch(
            scheme ->
                !KeyAlgorithm.standard().contains(scheme.keyAlgorithm())
                    && scheme.keyAlgorithm().oid().equals(certificate.getSigAlgOID())
                    && listed.contains(scheme));
  }
}
