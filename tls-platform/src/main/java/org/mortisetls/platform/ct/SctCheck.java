package org.mortisetls.platform.ct;

import java.security.cert.CertificateEncodingException;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.api.SignatureScheme;
import org.mortisetls.api.crypto.SignatureFunction;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.core.trust.PeerClaim;
import org.mortisetls.platform.ct.SctOutcome.Source;
import org.mortisetls.platform.ct.SctOutcome.Status;

/** Judges each SCT that came with one claim (RFC 6962 section 5.2). */
final class SctCheck {
  /** Each SCT costs a signature check, and a peer could send hundreds. */
  private static final int MOST_PER_SOURCE = 16;

  private final LogList logs;
  private final PeerClaim claim;
  private final X509Certificate leaf;
  private final List<SctOutcome> outcomes = new ArrayList<>();

  private SctCheck(LogList logs, PeerClaim claim) {
    this.logs = logs;
    this.claim = claim;
    this.leaf = claim.credential().chain().get(0);
  }

  static List<SctOutcome> run(LogList logs, PeerClaim claim, List<X509Certificate> path) {
    SctCheck check = new SctCheck(logs, claim);
    byte[] leaf = claim.credential().encoded().get(0);
    check.embedded(leaf, path);
    check.delivered(leaf);
    return check.withRetirements();
  }

  private void embedded(byte[] encodedLeaf, List<X509Certificate> path) {
    try {
      List<byte[]> lists = SctCarriers.inCertificate(leaf);
      X509Certificate issuer = issuer(path).orElse(null);
      byte[] entry =
          issuer == null || lists.isEmpty()
              ? null
              : SctCarriers.precertificateEntry(encodedLeaf, issuer.getEncoded());
      judgeAll(Source.CERTIFICATE, lists, entry);
    } catch (CryptoException | CertificateEncodingException e) {
      outcomes.add(new SctOutcome(Source.CERTIFICATE, Status.MALFORMED, null, null));
    }
  }

  /** A verifier that trusts the leaf itself names no issuer, so then the peer's word is taken. */
  private Optional<X509Certificate> issuer(List<X509Certificate> path) {
    return path.size() > 1
        ? Optional.of(path.get(1))
        : claim.credential().chain().stream()
            .filter(each -> each.getSubjectX500Principal().equals(leaf.getIssuerX500Principal()))
            .findFirst();
  }

  private void delivered(byte[] encodedLeaf) {
    byte[] entry = SctCarriers.certificateEntry(encodedLeaf);
    judgeAll(Source.TLS_EXTENSION, claim.credential().sctList().stream().toList(), entry);
    byte[] response = claim.credential().ocspResponse().orElse(null);
    try {
      if (response != null) {
        judgeAll(Source.OCSP_RESPONSE, SctCarriers.inOcspResponse(response, leaf), entry);
      }
    } catch (CryptoException e) {
      outcomes.add(new SctOutcome(Source.OCSP_RESPONSE, Status.MALFORMED, null, null));
    }
  }

  private void judgeAll(Source source, List<byte[]> lists, byte @Nullable [] entry) {
    List<byte[]> all = lists.stream().flatMap(list -> Sct.split(list).stream()).toList();
    for (int i = 0; i < all.size(); i++) {
      outcomes.add(judge(source, all.get(i), i < MOST_PER_SOURCE ? entry : null));
    }
  }

  /** Without an entry, the signature goes unchecked and the SCT does not count. */
  private SctOutcome judge(Source source, byte[] serialized, byte @Nullable [] entry) {
    Sct sct = Sct.parse(serialized).orElse(null);
    if (sct == null) {
      boolean newer = serialized.length > 0 && serialized[0] != Sct.VERSION_1;
      return new SctOutcome(source, newer ? Status.UNKNOWN_VERSION : Status.MALFORMED, null, null);
    }
    Log log = logs.find(sct.logId()).orElse(null);
    return new SctOutcome(
        source, log == null ? Status.UNKNOWN_LOG : status(sct, log, entry), sct, log);
  }

  private Status status(Sct sct, Log log, byte @Nullable [] entry) {
    // Section 2.1.4. The two bytes that TLS 1.2 has for these are also the codes of the schemes.
    SignatureScheme scheme =
        log.key().algorithm().equals(KeyAlgorithm.RSA)
            ? SignatureScheme.RSA_PKCS1_SHA256
            : SignatureScheme.ECDSA_SECP256R1_SHA256;
    SignatureFunction function = claim.provider().signature(scheme).orElse(null);
    if (entry == null || function == null) {
      return Status.NOT_CHECKED;
    }
    try {
      if (sct.algorithm() != scheme.code()
          || !function.verify(log.key(), sct.signedData(entry), sct.signature())) {
        return Status.BAD_SIGNATURE;
      }
    } catch (CryptoException providerRefusesTheKey) {
      return Status.NOT_CHECKED;
    }
    if (log.isTiled() && !sct.hasOneLeafIndex()) {
      return Status.MALFORMED;
    }
    if (sct.timestamp().isAfter(claim.now())) {
      return Status.FROM_THE_FUTURE;
    }
    if (!Log.APPROVED_STATES.contains(log.state())) {
      return Status.LOG_NOT_APPROVED;
    }
    if (!log.takes(leaf)) {
      return Status.OUTSIDE_INTERVAL;
    }
    return claim.now().isBefore(log.retired()) ? Status.VALID : Status.LOG_RETIRED;
  }

  /**
   * An embedded SCT outlives its log if it came before the retirement. A retired log may backdate,
   * so a log that is still trusted must have seen the certificate by then too.
   */
  private List<SctOutcome> withRetirements() {
    Instant firstSeen =
        outcomes.stream()
            .filter(SctOutcome::counts)
            .map(outcome -> outcome.timestamp().orElseThrow())
            .min(Comparator.naturalOrder())
            .orElse(Instant.MAX);
    return outcomes.stream()
        .map(
            each ->
                predatesRetirement(each, firstSeen)
                    ? each.with(Status.VALID_BEFORE_RETIREMENT)
                    : each)
        .toList();
  }

  private static boolean predatesRetirement(SctOutcome outcome, Instant firstSeen) {
    if (outcome.status() != Status.LOG_RETIRED || outcome.source() != Source.CERTIFICATE) {
      return false;
    }
    Instant retired = outcome.log().orElseThrow().retired();
    return firstSeen.isBefore(retired) && outcome.timestamp().orElseThrow().isBefore(retired);
  }
}
