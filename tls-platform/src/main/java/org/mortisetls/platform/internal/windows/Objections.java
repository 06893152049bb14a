package org.mortisetls.platform.internal.windows;

import static org.mortisetls.api.error.CertificateProblem.BAD_CERTIFICATE_SIGNATURE;
import static org.mortisetls.api.error.CertificateProblem.CERTIFICATE_DISTRUSTED;
import static org.mortisetls.api.error.CertificateProblem.CERTIFICATE_EXPIRED;
import static org.mortisetls.api.error.CertificateProblem.CERTIFICATE_NOT_YET_VALID;
import static org.mortisetls.api.error.CertificateProblem.CERTIFICATE_REVOKED;
import static org.mortisetls.api.error.CertificateProblem.INVALID_PATH;
import static org.mortisetls.api.error.CertificateProblem.ISSUER_NOT_AUTHORIZED;
import static org.mortisetls.api.error.CertificateProblem.NAME_CONSTRAINT_VIOLATED;
import static org.mortisetls.api.error.CertificateProblem.NAME_MISMATCH;
import static org.mortisetls.api.error.CertificateProblem.REVOCATION_UNKNOWN;
import static org.mortisetls.api.error.CertificateProblem.UNKNOWN_CRITICAL_EXTENSION;
import static org.mortisetls.api.error.CertificateProblem.UNKNOWN_ISSUER;
import static org.mortisetls.api.error.CertificateProblem.UNSUPPORTED_CERTIFICATE_SIGNATURE;
import static org.mortisetls.api.error.CertificateProblem.WRONG_PURPOSE;

import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.mortisetls.api.error.CertificateProblem;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.trust.PeerClaim;
import org.mortisetls.core.trust.ServerName;
import org.mortisetls.core.trust.UnknownStatus;
import org.mortisetls.platform.internal.Printable;
import org.mortisetls.platform.internal.windows.ChainEngine.Element;
import org.mortisetls.platform.internal.windows.ChainEngine.Verdict;

/** Turns what Windows objects to into our reasons. The names are those of wincrypt.h. */
final class Objections {
  static final int EXPLICIT_DISTRUST = 0x400_0000;

  private static final int REVOKED = 0x4;
  private static final int UNTRUSTED_ROOT = 0x20;
  private static final int PARTIAL_CHAIN = 0x1_0000;

  /** CERT_TRUST_REVOCATION_STATUS_UNKNOWN and CERT_TRUST_IS_OFFLINE_REVOCATION. */
  private static final int STATUS_UNKNOWN = 0x40 | 0x100_0000;

  /**
   * CERT_TRUST_IS_NOT_TIME_NESTED is obsolete, and CERT_TRUST_HAS_NOT_DEFINED_NAME_CONSTRAINT is no
   * fault by RFC 5280. The SSL policy still has its say on both.
   */
  private static final int HARMLESS = 0x2 | 0x2000;

  private record Flag(int bit, String name, CertificateProblem problem) {}

  /** Of several, the first is reported: the others mean little on a path that is not trusted. */
  private static final List<Flag> FLAGS =
      List.of(
          new Flag(EXPLICIT_DISTRUST, "IS_EXPLICIT_DISTRUST", CERTIFICATE_DISTRUSTED),
          new Flag(REVOKED, "IS_REVOKED", CERTIFICATE_REVOKED),
          new Flag(0x10_0000, "HAS_WEAK_SIGNATURE", UNSUPPORTED_CERTIFICATE_SIGNATURE),
          new Flag(0x8, "IS_NOT_SIGNATURE_VALID", BAD_CERTIFICATE_SIGNATURE),
          new Flag(UNTRUSTED_ROOT, "IS_UNTRUSTED_ROOT", UNKNOWN_ISSUER),
          new Flag(PARTIAL_CHAIN, "IS_PARTIAL_CHAIN", UNKNOWN_ISSUER),
          new Flag(0x80, "IS_CYCLIC", UNKNOWN_ISSUER),
          new Flag(0x1, "IS_NOT_TIME_VALID", CERTIFICATE_EXPIRED),
          new Flag(0x10, "IS_NOT_VALID_FOR_USAGE", WRONG_PURPOSE),
          new Flag(0x400, "INVALID_BASIC_CONSTRAINTS", ISSUER_NOT_AUTHORIZED),
          new Flag(0x8000, "HAS_EXCLUDED_NAME_CONSTRAINT", NAME_CONSTRAINT_VIOLATED),
          new Flag(0x4000, "HAS_NOT_PERMITTED_NAME_CONSTRAINT", NAME_CONSTRAINT_VIOLATED),
          new Flag(0x1000, "HAS_NOT_SUPPORTED_NAME_CONSTRAINT", NAME_CONSTRAINT_VIOLATED),
          new Flag(0x800, "INVALID_NAME_CONSTRAINTS", NAME_CONSTRAINT_VIOLATED),
          new Flag(0x800_0000, "HAS_NOT_SUPPORTED_CRITICAL_EXT", UNKNOWN_CRITICAL_EXTENSION),
          new Flag(0x100, "INVALID_EXTENSION", INVALID_PATH),
          new Flag(0x200, "INVALID_POLICY_CONSTRAINTS", INVALID_PATH),
          new Flag(0x200_0000, "NO_ISSUANCE_CHAIN_POLICY", INVALID_PATH));

  /** What the SSL policy may find beyond the flags. */
  private static final Map<Integer, CertificateProblem> POLICY_ERRORS =
      Map.of(
          0x800B010F, NAME_MISMATCH, // CERT_E_CN_NO_MATCH
          0x800B0114, NAME_CONSTRAINT_VIOLATED, // CERT_E_INVALID_NAME
          0x800B0110, WRONG_PURPOSE, // CERT_E_WRONG_USAGE
          0x800B0106, WRONG_PURPOSE, // CERT_E_PURPOSE
          0x800B0111, CERTIFICATE_DISTRUSTED, // TRUST_E_EXPLICIT_DISTRUST
          0x800B0112, CERTIFICATE_DISTRUSTED, // CERT_E_UNTRUSTEDCA
          0x800B010D, UNKNOWN_ISSUER, // CERT_E_UNTRUSTEDTESTROOT
          0x800B010C, CERTIFICATE_REVOKED, // CERT_E_REVOKED
          0x80092010, CERTIFICATE_REVOKED); // CRYPT_E_REVOKED

  private Objections() {}

  /** Tells whether other roots may help. They never undo a distrust or a revocation. */
  static boolean lacksOnlyARoot(Verdict verdict) {
    return (errors(verdict) & (UNTRUSTED_ROOT | PARTIAL_CHAIN)) != 0
        && (errors(verdict) & (EXPLICIT_DISTRUST | REVOKED)) == 0;
  }

  /** Throws unless Windows accepts. An error that we do not know is a refusal too. */
  static void raise(Verdict verdict, PeerClaim claim, UnknownStatus unknownStatus)
      throws TlsException {
    int errors = errors(verdict) & ~(STATUS_UNKNOWN | HARMLESS);
    for (Flag flag : FLAGS) {
      if ((errors & flag.bit) != 0) {
        throw refusal(flag, verdict.path(), claim.now());
      }
    }
    String leaf = Printable.subject(verdict.path().get(0).certificate());
    if (errors != 0) {
      throw new TlsException(
          INVALID_PATH, "Windows reports the status 0x%08X for %s".formatted(errors, leaf));
    }
    if (verdict.policyError() != 0) {
      throw new TlsException(
          POLICY_ERRORS.getOrDefault(verdict.policyError(), INVALID_PATH),
          "Windows's SSL policy refuses %s for %s, with the error 0x%08X"
              .formatted(
                  leaf,
                  claim.serverName().map(ServerName::toString).orElse("a client"),
                  verdict.policyError()));
    }
    requireKnownStatus(verdict.path(), unknownStatus);
  }

  private static int errors(Verdict verdict) {
    return verdict.path().stream()
        .mapToInt(Element::errors)
        .reduce(verdict.errors(), (some, more) -> some | more);
  }

  private static TlsException refusal(Flag flag, List<Element> path, Instant now) {
    X509Certificate culprit =
        path.stream()
            .filter(element -> (element.errors() & flag.bit) != 0)
            .findFirst()
            .orElse(path.get(path.size() - 1))
            .certificate();
    boolean early =
        flag.problem == CERTIFICATE_EXPIRED && now.isBefore(culprit.getNotBefore().toInstant());
    return new TlsException(
        early ? CERTIFICATE_NOT_YET_VALID : flag.problem,
        "Windows reports CERT_TRUST_%s for %s".formatted(flag.name, Printable.subject(culprit)));
  }

  private static void requireKnownStatus(List<Element> path, UnknownStatus policy)
      throws TlsException {
    for (int i = 0; i + 1 < path.size(); i++) {
      boolean needed =
          policy == UnknownStatus.REFUSE || (policy == UnknownStatus.REFUSE_LEAF && i == 0);
      if (needed && (path.get(i).errors() & STATUS_UNKNOWN) != 0) {
        throw new TlsException(
            REVOCATION_UNKNOWN,
            "Windows could not learn whether %s is revoked"
                .formatted(Printable.subject(path.get(i).certificate())));
      }
    }
  }
}
