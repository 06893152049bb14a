package org.mortisetls.core.internal.x509;

import java.security.cert.X509Certificate;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.error.CertificateProblem;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.error.TlsException;

/** The signature checks of one verification: each is made once, and there is a bound on them. */
public final class SignatureBudget {
  private static final int MOST_CHECKS = 100;

  private record Link(X509Certificate certificate, X509Certificate issuer) {}

  private final CryptoProvider provider;
  private final Map<Link, Boolean> checked = new HashMap<>();
  private int spent;
  private @Nullable SignatureBudget forStaple;

  public SignatureBudget(CryptoProvider provider) {
    this.provider = provider;
  }

  /** The stapled response has a budget of its own, so that a bad one costs the path nothing. */
  public SignatureBudget forStaple() {
    if (forStaple == null) {
      forStaple = new SignatureBudget(provider);
    }
    return forStaple;
  }

  boolean isExhausted() {
    return spent > MOST_CHECKS;
  }

  /** A repeated check costs no cryptography but still counts, which bounds the search itself. */
  boolean signed(X509Certificate issuer, X509Certificate certificate) throws TlsException {
    spend();
    Link link = new Link(certificate, issuer);
    Boolean known = checked.get(link);
    if (known == null) {
      try {
        known = SignedData.parse(Certificates.encoded(certificate)).isSignedBy(issuer, provider);
      } catch (CryptoException malformed) {
        known = false;
      }
      checked.put(link, known);
    }
    return known;
  }

  boolean signed(X509Certificate signer, SignedData data) throws TlsException {
    spend();
    return data.isSignedBy(signer, provider);
  }

  private void spend() throws TlsException {
    spent++;
    if (isExhausted()) {
      throw new TlsException(
          CertificateProblem.PATH_TOO_COMPLEX,
          "gave up after " + MOST_CHECKS + " signature checks");
    }
  }
}
