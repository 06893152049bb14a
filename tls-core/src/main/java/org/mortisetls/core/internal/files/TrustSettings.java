package org.mortisetls.core.internal.files;

import java.util.HashSet;
import java.util.Set;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.internal.DerReader;
import org.mortisetls.api.internal.DerTag;
import org.mortisetls.core.internal.files.FileCertificate.Role;
import org.mortisetls.core.internal.x509.Certificates;
import org.mortisetls.core.internal.x509.Usage.Purpose;

/** The peers for which a certificate is trusted as a root, and those for which it is rejected. */
public record TrustSettings(Set<Purpose> trusted, Set<Purpose> rejected) {
  private static final Set<Purpose> BOTH = Set.of(Purpose.SERVER, Purpose.CLIENT);

  public static final TrustSettings UNLIMITED = new TrustSettings(BOTH, Set.of());

  /**
   * Reads a TRUSTED CERTIFICATE block: a certificate, and then OpenSSL's X509_CERT_AUX. Without a
   * list of trusted purposes, all are trusted that are not rejected.
   */
  static FileCertificate read(byte[] block) throws CryptoException {
    DerReader parts = new DerReader(block);
    var certificate = Certificates.parse(parts.element());
    DerReader settings = parts.hasMore() ? parts.enter(DerTag.SEQUENCE) : parts;
    parts.end();
    boolean marked = settings.nextIs(DerTag.SEQUENCE);
    Set<Purpose> trusted = marked ? purposes(settings.enter(DerTag.SEQUENCE)) : BOTH;
    Set<Purpose> rejected =
        settings.nextIs(DerTag.explicit(0))
            ? purposes(settings.enter(DerTag.explicit(0)))
            : Set.of();
    while (settings.hasMore()) {
      if (settings.nextIs(DerTag.SEQUENCE) || settings.nextIs(DerTag.explicit(0))) {
        throw new CryptoException("its trust settings are out of order");
      }
      settings.skip(); // An alias or a key identifier.
    }
    return new FileCertificate(
        certificate, marked ? Role.MARKED : Role.LISTED, new TrustSettings(trusted, rejected));
  }

  /** Consumes extended key usages, and returns those of TLS. */
  static Set<Purpose> purposes(DerReader oids) throws CryptoException {
    Set<Purpose> purposes = new HashSet<>();
    while (oids.hasMore()) {
      purposes.addAll(
          switch (oids.oid()) {
            case "1.3.6.1.5.5.7.3.1" -> Set.of(Purpose.SERVER);
            case "1.3.6.1.5.5.7.3.2" -> Set.of(Purpose.CLIENT);
            case "2.5.29.37.0" -> BOTH; // anyExtendedKeyUsage
            default -> Set.of();
          });
    }
    return Set.copyOf(purposes);
  }

  public boolean allows(Purpose purpose) {
    return trusted.contains(purpose) && !rejected.contains(purpose);
  }

  public boolean allowsTls() {
    return BOTH.stream().anyMatch(this::allows);
  }

  /** Joins what two places say of one certificate. A rejection in either stands. */
  public TrustSettings plus(TrustSettings other) {
    return new TrustSettings(union(trusted, other.trusted), union(rejected, other.rejected));
  }

  /** Returns the rejections alone. */
  public TrustSettings withoutTrust() {
    return new TrustSettings(Set.of(), rejected);
  }

  private static Set<Purpose> union(Set<Purpose> some, Set<Purpose> more) {
    Set<Purpose> union = new HashSet<>(some);
    union.addAll(more);
    return Set.copyOf(union);
  }
}
