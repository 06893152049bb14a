package org.mortisetls.core.trust;

/** The form in which a peer shows its key (RFC 7250 section 3). It may gain constants. */
public enum CertificateType {
  /** A chain of X.509 certificates. */
  X509(0),
  /** A bare SubjectPublicKeyInfo. */
  RAW_PUBLIC_KEY(2);

  private final int code;

  CertificateType(int code) {
    this.code = code;
  }

  /** Returns the value on the wire. */
  public int code() {
    return code;
  }
}
