package org.mortisetls.core.internal.x509;

import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.List;
import org.mortisetls.api.error.CertificateProblem;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.api.internal.DerReader;
import org.mortisetls.api.internal.DerTag;

/**
 * Excluded DNS subtrees (RFC 5280 section 4.2.1.10), in the cases that the JDK lets through: a
 * wildcard that covers an excluded host, and a subtree that is empty or starts with a dot.
 */
final class DnsExclusions {
  static final String NAME_CONSTRAINTS = "2.5.29.30";

  private DnsExclusions() {}

  static void check(List<X509Certificate> path) throws TlsException, CryptoException {
    for (X509Certificate issuer : path.subList(1, path.size())) {
      List<String> subtrees = excludedBy(issuer);
      if (subtrees.isEmpty()) {
        continue;
      }
      for (String host : SubjectNames.of(path.get(0)).hosts()) {
        if (subtrees.stream().anyMatch(subtree -> overlaps(host, subtree))) {
          throw new TlsException(
              CertificateProblem.NAME_CONSTRAINT_VIOLATED,
              Certificates.describe(issuer) + " may not vouch for " + Certificates.printable(host));
        }
      }
    }
  }

  private static boolean overlaps(String host, String subtree) {
    return subtree.isEmpty()
        || host.equals(subtree)
        || host.endsWith(subtree.startsWith(".") ? subtree : "." + subtree)
        || SubjectNames.wildcardCovers(host, subtree);
  }

  private static List<String> excludedBy(X509Certificate issuer) throws CryptoException {
    DerReader constraints = Certificates.sequenceExtension(issuer, NAME_CONSTRAINTS);
    if (constraints.nextIs(DerTag.explicit(0))) {
      constraints.skip();
    }
    List<String> hosts = new ArrayList<>();
    if (constraints.hasMore()) {
      for (DerReader excluded = constraints.enter(DerTag.explicit(1)); excluded.hasMore(); ) {
        DerReader subtree = excluded.enter(DerTag.SEQUENCE);
        if (subtree.nextIs(SubjectNames.DNS_NAME)) {
          hosts.add(SubjectNames.readHost(subtree));
        }
      }
    }
    return hosts;
  }
}
