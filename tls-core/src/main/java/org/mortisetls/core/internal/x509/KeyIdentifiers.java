package org.mortisetls.core.internal.x509;

import java.security.cert.X509Certificate;
import java.security.cert.X509Extension;
import java.util.Arrays;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.internal.DerReader;
import org.mortisetls.api.internal.DerTag;

/** Tells apart issuers of one name without a signature check (RFC 5280 section 4.2.1.1). */
final class KeyIdentifiers {
  private static final String SUBJECT_KEY_IDENTIFIER = "2.5.29.14";
  private static final String AUTHORITY_KEY_IDENTIFIER = "2.5.29.35";

  private KeyIdentifiers() {}

  /** False only if both sides name a key and the two differ. */
  static boolean mayHaveIssued(X509Certificate issuer, X509Extension issued) {
    try {
      byte[] subject = Certificates.extension(issuer, SUBJECT_KEY_IDENTIFIER).orElse(null);
      byte[] authority = Certificates.extension(issued, AUTHORITY_KEY_IDENTIFIER).orElse(null);
      return subject == null
          || authority == null
          || Arrays.equals(
              new DerReader(subject).contents(DerTag.OCTET_STRING),
              DerReader.only(DerTag.SEQUENCE, authority).contents(DerTag.implicit(0)));
    } catch (CryptoException noKeyIdentifier) {
      return true;
    }
  }
}
