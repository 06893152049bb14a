package org.mortisetls.core.internal.x509;

import java.security.cert.CertificateParsingException;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.mortisetls.api.error.CertificateProblem;
import org.mortisetls.api.error.TlsException;

/** What the key usage and extended key usage extensions allow (RFC 5280 section 4.2.1). */
public final class Usage {
  public static final int DIGITAL_SIGNATURE = 0;
  public static final int KEY_ENCIPHERMENT = 2;
  public static final int KEY_AGREEMENT = 4;
  static final int CERTIFICATE_SIGNING = 5;
  static final int CRL_SIGNING = 6;

  private static final String KEY_USAGE = "2.5.29.15";
  private static final String EXTENDED_KEY_USAGE = "2.5.29.37";
  private static final String ANY_PURPOSE = "2.5.29.37.0";

  /** An extended key usage. */
  public enum Purpose {
    SERVER("serverAuth", "1.3.6.1.5.5.7.3.1"),
    CLIENT("clientAuth", "1.3.6.1.5.5.7.3.2"),
    OCSP_SIGNING("OCSPSigning", "1.3.6.1.5.5.7.3.9");

    private final String label;
    private final String oid;

    Purpose(String label, String oid) {
      this.label = label;
      this.oid = oid;
    }

    /** Tells whether the certificate names this very purpose. */
    boolean isListedIn(X509Certificate certificate) {
      return purposes(certificate).contains(oid);
    }

    /** Refuses a certificate whose extension leaves this purpose out. */
    public void require(X509Certificate certificate) throws TlsException {
      List<String> found = purposes(certificate);
      if (found.isEmpty() && certificate.getExtensionValue(EXTENDED_KEY_USAGE) == null) {
        return;
      }
      if (!found.contains(oid) && !found.contains(ANY_PURPOSE)) {
        throw new TlsException(
            CertificateProblem.WRONG_PURPOSE,
            "wanted %s, but %s is for %s"
                .formatted(
                    label,
                    Printable.name(certificate),
                    found.stream().limit(10).map(Purpose::label).toList()));
      }
    }

    private static String label(String oid) {
      return Stream.of(values())
          .filter(purpose -> purpose.oid.equals(oid))
          .map(purpose -> purpose.label)
          .findFirst()
          .orElse(oid);
    }
  }

  private Usage() {}

  /** Tells whether the key usage extension is absent or has the bit. A broken one has no bits. */
  public static boolean allows(X509Certificate certificate, int bit) {
    boolean[] bits = certificate.getKeyUsage();
    return bits == null
        ? certificate.getExtensionValue(KEY_USAGE) == null
        : bit < bits.length && bits[bit];
  }

  private static List<String> purposes(X509Certificate certificate) {
    try {
      return Objects.requireNonNullElse(certificate.getExtendedKeyUsage(), List.of());
    } catch (CertificateParsingException brokenExtensionAllowsNothing) {
      return List.of();
    }
  }
}
