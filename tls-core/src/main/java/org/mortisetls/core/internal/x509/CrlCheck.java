package org.mortisetls.core.internal.x509;

import static java.util.Comparator.naturalOrder;
import static java.util.function.BinaryOperator.maxBy;

import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.mortisetls.api.error.CertificateProblem;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.error.TlsException;

/** Looks up the certificates of one path in the supplied CRLs (RFC 5280 section 6.3.3). */
public final class CrlCheck {
  private record Signer(X509Certificate certificate, Instant validUntil) {}

  private final List<Crl> crls;
  private final List<X509Certificate> pool;
  private final X509Certificate root;
  private final SignatureBudget signatures;
  private final Instant now;

  /** Signers with a valid path whose own status is being looked up, perhaps in their own CRL. */
  private final Set<X509Certificate> pendingSigners = new HashSet<>();

  public CrlCheck(
      List<Crl> crls,
      List<X509Certificate> pool,
      X509Certificate root,
      SignatureBudget signatures,
      Instant now) {
    this.crls = crls;
    this.pool = pool;
    this.root = root;
    this.signatures = signatures;
    this.now = now;
  }

  /** Returns the status, or throws if the certificate is revoked. */
  public Status status(X509Certificate certificate, X509Certificate issuer) throws TlsException {
    Status missing = Status.unknown("no CRL covers it");
    if (crls.isEmpty()) {
      return missing;
    }
    List<DistributionPoint> points;
    try {
      points = DistributionPoint.of(certificate);
    } catch (CryptoException e) {
      String detail = "the CRL distribution points of " + Printable.name(certificate);
      throw new TlsException(CertificateProblem.MALFORMED_CERTIFICATE, detail, e);
    }
    // For each reason, the latest time until which some list vouches.
    Map<Integer, Instant> covered = new HashMap<>();
    for (Crl crl : crls) {
      int reasons = crl.scope().reasonsFor(certificate, points);
      if (reasons != 0 && crl.isDelta()) {
        consultAlone(crl, certificate, issuer);
      } else if (reasons != 0) {
        Status status = consult(crl, certificate, issuer);
        missing = status;
        if (status instanceof Status.Good good) {
          for (int left = reasons; left != 0; left &= left - 1) {
            covered.merge(Integer.lowestOneBit(left), good.until(), maxBy(naturalOrder()));
          }
          missing = Status.unknown("its CRLs cover only some reasons");
        }
      }
    }
    return covered.size() == Integer.bitCount(DistributionPoint.ALL_REASONS)
        ? new Status.Good(Collections.min(covered.values()))
        : missing;
  }

  /** A delta cannot vouch without its base, but it can revoke. A later list may lift its holds. */
  private void consultAlone(Crl delta, X509Certificate certificate, X509Certificate issuer)
      throws TlsException {
    List<CrlEntry> entries = delta.entriesFor(certificate);
    boolean current =
        delta.freshness().covers(now) && crls.stream().noneMatch(crl -> crl.isNewerThan(delta));
    Signer signer =
        entries.stream().anyMatch(entry -> entry.revokes(current))
            ? signerOf(delta, issuer).orElse(null)
            : null;
    if (signer != null) {
      refuseRevoked(certificate, entries, current, signer);
    }
  }

  private static void refuseRevoked(
      X509Certificate certificate, List<CrlEntry> entries, boolean listIsCurrent, Signer signer)
      throws TlsException {
    for (CrlEntry entry : entries) {
      if (entry.revokes(listIsCurrent)) {
        throw Status.revoked(
            certificate, entry.revokedAt(), "the CRL of " + Printable.name(signer.certificate));
      }
    }
  }

  private Status consult(Crl crl, X509Certificate certificate, X509Certificate issuer)
      throws TlsException {
    Signer signer = signerOf(crl, issuer).orElse(null);
    if (signer == null) {
      return Status.unknown("its CRL is not signed by a valid key that may sign CRLs");
    }
    Crl latest = crl;
    for (Crl delta : crls) {
      if (delta.updates(crl)
          && delta.number().compareTo(latest.number()) > 0
          && delta.isSignedBy(signer.certificate, signatures)) {
        latest = delta;
      }
    }
    Freshness freshness = latest.freshness();
    boolean current = freshness.covers(now);
    List<CrlEntry> entries = latest.entriesFor(certificate);
    if (entries.isEmpty() && latest.isDelta()) {
      entries = crl.entriesFor(certificate);
    }
    // A delta that has lapsed does not lift the holds of a base that has not.
    refuseRevoked(certificate, entries, current || crl.freshness().covers(now), signer);
    return current
        ? new Status.Good(Times.earlier(freshness.end(), signer.validUntil))
        : Status.unknown("its CRL " + freshness);
  }

  /** Steps (f) and (g): the issuer itself, or another certificate under the same root. */
  private Optional<Signer> signerOf(Crl crl, X509Certificate issuer) throws TlsException {
    for (X509Certificate candidate :
        Stream.concat(Stream.of(issuer, root), pool.stream()).distinct().toList()) {
      if (!crl.mayBeSignedBy(candidate)) {
        continue;
      }
      Optional<Instant> until =
          candidate.equals(issuer) || candidate.equals(root)
              ? Optional.of(candidate.getNotAfter().toInstant())
              : validUntil(candidate);
      if (until.isPresent() && crl.isSignedBy(candidate, signatures)) {
        return Optional.of(new Signer(candidate, until.get()));
      }
    }
    return Optional.empty();
  }

  /** Returns until when a signer's path and the lists that vouch for it hold, if they do now. */
  private Optional<Instant> validUntil(X509Certificate signer) throws TlsException {
    if (!pendingSigners.add(signer)) {
      return Optional.of(signer.getNotAfter().toInstant());
    }
    try {
      CertificateRules.requireStrongKey(signer);
      List<Instant> ends = new ArrayList<>();
      PathSearch.find(
          signer,
          pool,
          new RootIndex(List.of(root), "the path"),
          signatures,
          path -> {
            PkixValidation.validate(path, now, PolicyInputs.ANY);
            ends.clear();
            ends.add(CertificateRules.expiry(path));
            for (int i = 0; i + 1 < path.size(); i++) {
              ends.add(status(path.get(i), path.get(i + 1)).requireGood(path.get(i)));
            }
          });
      return Optional.of(Collections.min(ends));
    } catch (TlsException e) {
      // Otherwise a peer could hide a revocation by using up the budget.
      if (signatures.isExhausted()) {
        throw e;
      }
      return Optional.empty();
    } finally {
      pendingSigners.remove(signer);
    }
  }
}
