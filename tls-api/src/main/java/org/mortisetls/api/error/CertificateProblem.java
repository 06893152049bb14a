package org.mortisetls.api.error;

import java.util.Optional;

/**
 * Why a peer's certificate or key is not trusted, with the alert of RFC 8446 section 6.2. It may
 * gain constants.
 */
public enum CertificateProblem implements Reason {
  /** A certificate or raw key does not parse. */
  MALFORMED_CERTIFICATE(Alert.DECODE_ERROR),
  /** No path leads from the certificate to a trusted root. */
  UNKNOWN_ISSUER(Alert.UNKNOWN_CA),
  /** The search for a path reached its bound on depth or on signature checks. */
  PATH_TOO_COMPLEX(Alert.UNKNOWN_CA),
  /** A certificate's validity has ended. */
  CERTIFICATE_EXPIRED(Alert.CERTIFICATE_EXPIRED),
  /** A certificate's validity has not begun. */
  CERTIFICATE_NOT_YET_VALID(Alert.CERTIFICATE_EXPIRED),
  /** The certificate is for other names. */
  NAME_MISMATCH(Alert.BAD_CERTIFICATE),
  /** The issuer's signature on a certificate is wrong. */
  BAD_CERTIFICATE_SIGNATURE(Alert.BAD_CERTIFICATE),
  /** A certificate is signed with SHA-1 or MD5, or in a way that the provider does not offer. */
  UNSUPPORTED_CERTIFICATE_SIGNATURE(Alert.UNSUPPORTED_CERTIFICATE),
  /** A key on the path is too small. */
  WEAK_KEY(Alert.BAD_CERTIFICATE),
  /** The key usage extension forbids what the handshake does with the key. */
  WRONG_KEY_USAGE(Alert.UNSUPPORTED_CERTIFICATE),
  /** An extended key usage extension on the path leaves out the peer's role. */
  WRONG_PURPOSE(Alert.UNSUPPORTED_CERTIFICATE),
  /** A raw key was shown where a certificate is needed, or the reverse. */
  WRONG_CERTIFICATE_TYPE(Alert.UNSUPPORTED_CERTIFICATE),
  /** A certificate has a critical extension that is not understood. */
  UNKNOWN_CRITICAL_EXTENSION(Alert.UNSUPPORTED_CERTIFICATE),
  /** An issuer is not a certificate authority, or may not have so many below it. */
  ISSUER_NOT_AUTHORIZED(Alert.UNKNOWN_CA),
  /** An issuer may not vouch for one of the names. */
  NAME_CONSTRAINT_VIOLATED(Alert.BAD_CERTIFICATE),
  /** The path breaks another rule of RFC 5280 section 6, such as one on policies. */
  INVALID_PATH(Alert.BAD_CERTIFICATE),
  /** A certificate on the path is revoked. */
  CERTIFICATE_REVOKED(Alert.CERTIFICATE_REVOKED),
  /** Nothing says whether a certificate is revoked, and an answer is required. */
  REVOCATION_UNKNOWN(Alert.CERTIFICATE_UNKNOWN),
  /** The stapled OCSP response is malformed, forged or for another certificate. */
  BAD_OCSP_RESPONSE(Alert.BAD_CERTIFICATE_STATUS_RESPONSE),
  /** The key or certificate is not one of those pinned. */
  PIN_MISMATCH(Alert.BAD_CERTIFICATE),
  /** The application's own verifier refused the peer. */
  REJECTED_BY_APPLICATION(Alert.CERTIFICATE_UNKNOWN),
  /** The JDK or the operating system has withdrawn its trust from a certificate on the path. */
  CERTIFICATE_DISTRUSTED(Alert.UNKNOWN_CA),
  /** The certificate is not shown to be in enough Certificate Transparency logs. */
  NOT_TRANSPARENT(Alert.CERTIFICATE_UNKNOWN);

  private final int alertCode;

  CertificateProblem(Alert alert) {
    this.alertCode = alert.code();
  }

  @Override
  public Fault fault() {
    return Fault.CERTIFICATE;
  }

  @Override
  public Optional<Alert> alert() {
    return Optional.of(new Alert(alertCode));
  }
}
