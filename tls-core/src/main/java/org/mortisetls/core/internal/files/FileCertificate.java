package org.mortisetls.core.internal.files;

import java.security.cert.X509Certificate;

/** A certificate with what its file says about it. */
public record FileCertificate(X509Certificate certificate, Role role, TrustSettings settings) {
  /** Why a certificate is in its file. */
  public enum Role {
    /** The file just lists it. */
    LISTED,
    /** The file marks it as trusted. */
    MARKED,
    /** It is the certificate of a key in a key store. */
    OWN,
    /** A key store carries it along, as it does the issuers of its keys, but does not trust it. */
    CARRIED
  }

  public FileCertificate(X509Certificate certificate, Role role) {
    this(certificate, role, TrustSettings.UNLIMITED);
  }
}
