package org.mortisetls.core.trust;

import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.List;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.internal.x509.Crl;
import org.mortisetls.core.internal.x509.CrlCheck;
import org.mortisetls.core.internal.x509.OcspCheck;
import org.mortisetls.core.internal.x509.SignatureBudget;
import org.mortisetls.core.internal.x509.Status;

/** Applies the supplied CRLs, the stapled response and the policy on unknown status to a path. */
record Revocation(List<Crl> crls, UnknownStatus unknownStatus) {
  void check(List<X509Certificate> path, PeerClaim claim, SignatureBudget signatures)
      throws TlsException {
    X509Certificate root = path.get(path.size() - 1);
    var lists = new CrlCheck(crls, claim.credential().chain(), root, signatures, claim.now());
    List<Status> statuses = new ArrayList<>();
    for (int i = 0; i + 1 < path.size(); i++) {
      Status listed = lists.status(path.get(i), path.get(i + 1));
      statuses.add(i == 0 ? listed.or(stapled(path, claim, signatures)) : listed);
    }
    // Only now, so that a revocation anywhere is reported rather than a doubt below it.
    for (int i = 0; i < statuses.size(); i++) {
      if (unknownStatus == UnknownStatus.REFUSE
          || (unknownStatus == UnknownStatus.REFUSE_LEAF && i == 0)) {
        statuses.get(i).requireGood(path.get(i));
      }
    }
  }

  private static Status stapled(
      List<X509Certificate> path, PeerClaim claim, SignatureBudget signatures) throws TlsException {
    X509Certificate leaf = path.get(0);
    byte[] response = claim.credential().ocspResponse().orElse(null);
    Status status =
        response == null
            ? Status.unknown("no OCSP response is stapled")
            : new OcspCheck(leaf, path.get(1), signatures, claim.now()).status(response);
    if (!status.isGood() && claim.serverName().isPresent() && OcspCheck.mustStaple(leaf)) {
      Status.unknown("it is marked must-staple, but " + status.doubt()).requireGood(leaf);
    }
    return status;
  }
}
