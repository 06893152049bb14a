package org.mortisetls.core.trust;

import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.internal.x509.Crl;
import org.mortisetls.core.internal.x509.CrlCheck;
import org.mortisetls.core.internal.x509.OcspCheck;
import org.mortisetls.core.internal.x509.SignatureBudget;
import org.mortisetls.core.internal.x509.Status;

/** Applies the supplied CRLs, the stapled response and the policy on unknown status to a path. */
record Revocation(List<Crl> crls, UnknownStatus unknownStatus) {
  /**
   * Returns until when the sources hold that the path needs, which is for ever if it needs none.
   */
  Instant check(List<X509Certificate> path, PeerClaim claim, SignatureBudget signatures)
      throws TlsException {
    if (path.size() == 1) {
      return Instant.MAX;
    }
    X509Certificate leaf = path.get(0);

    boolean hasSource = !crls.isEmpty() || claim.credential().ocspResponse().isPresent();
    if (!hasSource && unknownStatus == UnknownStatus.ACCEPT && !mustStaple(leaf, claim)) {
      return Instant.MAX;
    }
    X509Certificate root = path.get(path.size() - 1);
    var lists = new CrlCheck(crls, claim.credential().chain(), root, signatures, claim.now());
    List<Status> statuses = new ArrayList<>();
    for (int i = 0; i + 1 < path.size(); i++) {
      statuses.add(lists.status(path.get(i), path.get(i + 1)));
    }
    Status stapled = stapled(leaf, path.get(1), claim, signatures);
    statuses.set(0, statuses.get(0).or(stapled));

    // Only now, so that a revocation anywhere is reported rather than a doubt below it.
    List<Instant> ends = new ArrayList<>(List.of(Instant.MAX));
    if (mustStaple(leaf, claim)) {
      ends.add(promised(stapled).requireGood(leaf));
    }
    for (int i = 0; i < statuses.size(); i++) {
      if (unknownStatus == UnknownStatus.REFUSE
          || (unknownStatus == UnknownStatus.REFUSE_LEAF && i == 0)) {
        ends.add(statuses.get(i).requireGood(path.get(i)));
      }
    }
    return Collections.min(ends);
  }

  private static boolean mustStaple(X509Certificate leaf, PeerClaim claim) throws TlsException {
    return claim.serverName().isPresent() && OcspCheck.mustStaple(leaf);
  }

  private static Status stapled(
      X509Certificate leaf, X509Certificate issuer, PeerClaim claim, SignatureBudget signatures)
      throws TlsException {
    byte[] response = claim.credential().ocspResponse().orElse(null);
    return response == null
        ? Status.unknown("no OCSP response is stapled")
        : new OcspCheck(leaf, issuer, signatures.forStaple(), claim.now()).status(response);
  }

  private static Status promised(Status stapled) {
    return stapled instanceof Status.Unknown unknown
        ? new Status.Unknown(unknown.problem(), "it is marked must-staple, but " + unknown.doubt())
        : stapled;
  }
}
