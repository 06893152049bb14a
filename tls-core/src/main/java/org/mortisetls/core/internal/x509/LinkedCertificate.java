package org.mortisetls.core.internal.x509;

import java.security.PublicKey;
import java.security.SignatureException;
import java.security.cert.X509Certificate;
import org.jspecify.annotations.Nullable;

/**
 * A certificate whose signature our provider has already checked. The JDK's validator asks the
 * certificate to verify itself, so this keeps it from repeating the work, and from failing at
 * algorithms that it lacks.
 */
@SuppressWarnings("serial") // Lives for one call and is never serialized.
final class LinkedCertificate extends ForwardingCertificate {
  private final PublicKey signer;

  LinkedCertificate(X509Certificate certificate, X509Certificate issuer) {
    super(certificate);
    this.signer = issuer.getPublicKey();
  }

  @Override
  public void verify(PublicKey key) throws SignatureException {
    if (!signer.equals(key)) {
      throw new SignatureException("the signature was checked with another key");
    }
  }

  @Override
  public void verify(PublicKey key, @Nullable String jcaProvider) throws SignatureException {
    verify(key);
  }
}
