package org.mortisetls.core.internal.x509;

import java.security.cert.X509CRL;
import java.security.cert.X509Certificate;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import javax.security.auth.x500.X500Principal;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.internal.DerReader;
import org.mortisetls.api.internal.DerTag;
import org.mortisetls.core.internal.x509.DistributionPoint.Name;

/**
 * Which certificates and reasons a CRL speaks for: its issuer and its issuing distribution point
 * (RFC 5280 section 5.2.5).
 */
record CrlScope(
    X500Principal issuer,
    Set<Name> names,
    boolean coversLeaves,
    boolean coversAuthorities,
    int reasons,
    boolean indirect) {
  static final String ISSUING_DISTRIBUTION_POINT = "2.5.29.28";

  static CrlScope of(X509CRL crl) throws CryptoException {
    X500Principal issuer = crl.getIssuerX500Principal();
    DerReader fields = Certificates.sequenceExtension(crl, ISSUING_DISTRIBUTION_POINT);
    Set<Name> names =
        fields.nextIs(DerTag.explicit(0))
            ? DistributionPoint.pointNames(fields.enter(DerTag.explicit(0)), issuer)
            : Set.of();
    boolean onlyLeaves = flag(fields, 1);
    boolean onlyAuthorities = flag(fields, 2);
    int reasons = DistributionPoint.reasons(fields, DerTag.implicit(3));
    boolean indirect = flag(fields, 4);
    boolean onlyAttributes = flag(fields, 5);
    fields.end();
    return new CrlScope(
        issuer,
        names,
        !onlyAuthorities && !onlyAttributes,
        !onlyLeaves && !onlyAttributes,
        reasons,
        indirect);
  }

  private static boolean flag(DerReader fields, int number) throws CryptoException {
    int tag = DerTag.implicit(number);
    return fields.nextIs(tag) && !Arrays.equals(fields.contents(tag), new byte[1]);
  }

  /** Section 6.3.3 (b) and (d): returns the reasons for which the CRL covers the certificate. */
  int reasonsFor(X509Certificate certificate, List<DistributionPoint> points) {
    if (!(certificate.getBasicConstraints() < 0 ? coversLeaves : coversAuthorities)) {
      return 0;
    }
    int covered = 0;
    for (DistributionPoint point : points) {
      boolean rightIssuer =
          point.crlIssuers().isEmpty()
              ? issuer.equals(certificate.getIssuerX500Principal())
              : indirect && point.crlIssuers().contains(Name.of(issuer));
      if (rightIssuer && (names.isEmpty() || !Collections.disjoint(names, point.names()))) {
        covered |= reasons & point.reasons();
      }
    }
    return covered;
  }
}
