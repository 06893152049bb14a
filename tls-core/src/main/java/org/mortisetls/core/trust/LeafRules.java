package org.mortisetls.core.trust;

import java.security.cert.X509Certificate;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.error.CertificateProblem;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.internal.x509.CertificateRules;
import org.mortisetls.core.internal.x509.Printable;
import org.mortisetls.core.internal.x509.SubjectNames;
import org.mortisetls.core.internal.x509.Usage;

/** What a leaf must satisfy for a claim, whoever vouches for it. */
final class LeafRules {
  private LeafRules() {}

  static X509Certificate leafOf(PeerClaim claim) throws TlsException {
    if (claim.credential().type() != CertificateType.X509) {
      throw new TlsException(
          CertificateProblem.WRONG_CERTIFICATE_TYPE, "wanted a certificate, found a raw key");
    }
    return claim.credential().chain().get(0);
  }

  static Usage.Purpose purposeOf(PeerClaim claim) {
    return claim.serverName().isPresent() ? Usage.Purpose.SERVER : Usage.Purpose.CLIENT;
  }

  /** Takes the leaf's {@code knownNames}, if they have been read before. */
  static void check(X509Certificate leaf, @Nullable SubjectNames knownNames, PeerClaim claim)
      throws TlsException {
    CertificateRules.requireCurrent(leaf, claim.now());
    CertificateRules.requireStrongKey(leaf, claim.credential().publicKey());
    purposeOf(claim).require(leaf);
    if (!claim.keyUse().allowedBy(claim.credential())) {
      throw new TlsException(
          CertificateProblem.WRONG_KEY_USAGE,
          "the key usage of " + Printable.name(leaf) + " lacks " + claim.keyUse().bitName());
    }
    ServerName wanted = claim.serverName().orElse(null);
    if (wanted == null) {
      return;
    }
    SubjectNames names = knownNames != null ? knownNames : SubjectNames.of(leaf);
    if (!wanted.isAmong(names)) {
      throw new TlsException(
          CertificateProblem.NAME_MISMATCH,
          "wanted %s%s, found %s".formatted(wanted.isAddress() ? "address " : "", wanted, names));
    }
  }
}
