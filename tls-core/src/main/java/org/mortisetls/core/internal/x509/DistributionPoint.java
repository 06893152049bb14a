package org.mortisetls.core.internal.x509;

import java.nio.ByteBuffer;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import javax.security.auth.x500.X500Principal;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.internal.DerReader;
import org.mortisetls.api.internal.DerTag;
import org.mortisetls.api.internal.DerWriter;

/**
 * Where a certificate says that its status is published (RFC 5280 section 4.2.1.13).
 *
 * @param names the names of the point
 * @param reasons the revocation reasons that it covers, as ReasonFlags from the top bit down
 * @param crlIssuers who signs its CRLs, if not the certificate's issuer
 */
record DistributionPoint(Set<Name> names, int reasons, Set<Name> crlIssuers) {
  static final int ALL_REASONS = 0x7f80;

  private static final String CRL_DISTRIBUTION_POINTS = "2.5.29.31";
  private static final String ISSUER_ALT_NAME = "2.5.29.18";
  private static final int DIRECTORY_NAME = GeneralName.Directory.TAG;

  /** A GeneralName. Directory names compare by their matching rules, and others by their bytes. */
  record Name(@Nullable X500Principal directory, String otherInHex) {
    static Name of(X500Principal directory) {
      return new Name(directory, "");
    }
  }

  /** Returns the certificate's points, and last the one that section 6.3.3 assumes for all. */
  static List<DistributionPoint> of(X509Certificate certificate) throws CryptoException {
    X500Principal issuer = certificate.getIssuerX500Principal();
    List<DistributionPoint> points = new ArrayList<>();
    DerReader listed = Certificates.sequenceExtension(certificate, CRL_DISTRIBUTION_POINTS);
    while (listed.hasMore()) {
      points.add(read(listed.enter(DerTag.SEQUENCE), issuer));
    }
    Set<Name> issuerNames = names(Certificates.sequenceExtension(certificate, ISSUER_ALT_NAME));
    issuerNames.add(Name.of(issuer));
    points.add(new DistributionPoint(issuerNames, ALL_REASONS, Set.of()));
    return points;
  }

  private static DistributionPoint read(DerReader fields, X500Principal issuer)
      throws CryptoException {
    DerReader name = fields.nextIs(DerTag.explicit(0)) ? fields.enter(DerTag.explicit(0)) : null;
    int reasons = reasons(fields, DerTag.implicit(1));
    Set<Name> crlIssuers = fields.hasMore() ? names(fields.enter(DerTag.explicit(2))) : Set.of();
    X500Principal base = directoryNames(crlIssuers).stream().findFirst().orElse(issuer);
    return new DistributionPoint(
        name == null ? crlIssuers : pointNames(name, base), reasons, crlIssuers);
  }

  /** Reads a DistributionPointName, which may be relative to the CRL issuer's name. */
  static Set<Name> pointNames(DerReader choice, X500Principal crlIssuer) throws CryptoException {
    if (choice.nextIs(DerTag.explicit(0))) {
      return names(choice.enter(DerTag.explicit(0)));
    }
    byte[] above = new DerReader(crlIssuer.getEncoded()).contents(DerTag.SEQUENCE);
    byte[] last = DerWriter.element(DerTag.SET, choice.contents(DerTag.explicit(1)));
    return Set.of(Name.of(Certificates.parseName(DerWriter.sequence(above, last))));
  }

  /** Reads optional ReasonFlags, whose absence means all reasons. */
  static int reasons(DerReader fields, int tag) throws CryptoException {
    return fields.nextIs(tag)
        ? ByteBuffer.wrap(Arrays.copyOf(fields.contents(tag), 3)).getChar(1) & ALL_REASONS
        : ALL_REASONS;
  }

  static List<X500Principal> directoryNames(Set<Name> names) {
    return names.stream().flatMap(name -> Optional.ofNullable(name.directory).stream()).toList();
  }

  static Set<Name> names(DerReader list) throws CryptoException {
    Set<Name> names = new LinkedHashSet<>();
    while (list.hasMore()) {
      names.add(
          list.nextIs(DIRECTORY_NAME)
              ? Name.of(Certificates.parseName(list.contents(DIRECTORY_NAME)))
              : new Name(null, HexFormat.of().formatHex(list.element())));
    }
    return names;
  }
}
