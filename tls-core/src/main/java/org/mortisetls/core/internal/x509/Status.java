package org.mortisetls.core.internal.x509;

import java.security.cert.X509Certificate;
import java.time.Instant;
import org.mortisetls.api.error.CertificateProblem;
import org.mortisetls.api.error.TlsException;

/** What is known of a certificate that was not found revoked. */
public sealed interface Status {
  /** Current, authentic sources vouch for it, and go on doing so until the given time. */
  record Good(Instant until) implements Status {}

  /**
   * Nothing vouches for it.
   *
   * @param problem the reason to give if it is refused for that
   * @param doubt why nothing does
   */
  record Unknown(CertificateProblem problem, String doubt) implements Status {}

  static Status unknown(String doubt) {
    return new Unknown(CertificateProblem.REVOCATION_UNKNOWN, doubt);
  }

  static TlsException revoked(X509Certificate certificate, Instant when, String source) {
    return new TlsException(
        CertificateProblem.CERTIFICATE_REVOKED,
        "%s was revoked at %s, says %s".formatted(Printable.name(certificate), when, source));
  }

  /** Refuses a certificate whose status is unknown, or returns until when it is known. */
  default Instant requireGood(X509Certificate certificate) throws TlsException {
    if (this instanceof Unknown unknown) {
      throw new TlsException(unknown.problem, Printable.name(certificate) + ": " + unknown.doubt);
    }
    return ((Good) this).until;
  }

  /** Combines two sources, of which one is enough. If neither vouches, the second is blamed. */
  default Status or(Status other) {
    if (this instanceof Unknown first) {
      return other instanceof Unknown second
          ? new Unknown(second.problem, first.doubt + ", and " + second.doubt)
          : other;
    }
    return other instanceof Good second && second.until.isAfter(((Good) this).until) ? other : this;
  }
}
