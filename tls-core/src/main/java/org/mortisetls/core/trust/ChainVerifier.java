package org.mortisetls.core.trust;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import java.security.cert.X509CRL;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import javax.security.auth.x500.X500Principal;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.error.CertificateProblem;
import org.mortisetls.api.error.ConfigException;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.internal.digest.Digests;
import org.mortisetls.core.internal.x509.CertificateRules;
import org.mortisetls.core.internal.x509.Crl;
import org.mortisetls.core.internal.x509.PathSearch;
import org.mortisetls.core.internal.x509.PkixValidation;
import org.mortisetls.core.internal.x509.PolicyInputs;
import org.mortisetls.core.internal.x509.SignatureBudget;
import org.mortisetls.core.internal.x509.SubjectNames;
import org.mortisetls.core.internal.x509.Usage;

/**
 * Trusts a certificate that has a valid path to a root (RFC 5280 section 6), suits the claim, and
 * is not revoked. It never opens a connection, not even for a missing intermediate, a CRL or OCSP.
 *
 * <pre>{@code
 * ChainVerifier verifier =
 *     ChainVerifier.builder(TrustRoots.load(Path.of("ca.pem")))
 *         .crls(KeyFiles.readCrls(Path.of("ca.crl")))
 *         .build();
 * ClientConfig config = ClientConfig.builder().verifier(verifier).build();
 * }</pre>
 *
 * <p>Use one verifier for many connections. It remembers up to 256 validated paths, and does not
 * check their signatures again. Dates, names, usages, pins and revocation are checked in every full
 * handshake. A refusal has a {@link CertificateProblem} as its reason.
 *
 * <h2>Finding a path</h2>
 *
 * <p>The certificates after the leaf are a pool, in any order, with duplicates, strays,
 * cross-signatures and expired alternatives allowed. The search stops at paths of 10 certificates,
 * root included, and at 100 signature checks. The JDK's PKIX validator judges each path, and the
 * config's provider checks the signatures, so ML-DSA and ML-KEM certificates work on JDK 17.
 * Mortise checks name constraints and revocation itself.
 *
 * <p>Only the encoding is taken from a certificate or CRL object, and the JDK's {@code SUN}
 * provider parses that. So it does not matter which JCA provider made the object, or which is
 * installed first. If {@code SUN} has been removed, the first installed provider stands in, with a
 * warning.
 *
 * <h2>Rules</h2>
 *
 * <ul>
 *   <li>A server's leaf must have the wanted name, as {@link ServerName#matches} decides.
 *   <li>Every certificate on the path must be within its dates, the root too.
 *   <li>The leaf's key usage must allow what the handshake does, and an issuer's must have {@code
 *       keyCertSign}.
 *   <li>Any extended key usage on the path must have {@code serverAuth} or {@code clientAuth}, as
 *       fits, or {@code anyExtendedKeyUsage}.
 *   <li>Name, path length and policy constraints hold, and so do a root's own name and path length
 *       constraints. Any policy is accepted, and none is required at the outset.
 *   <li>Name constraints apply to host names, addresses, mailboxes, URIs and directory names.
 *       Directory names compare by their text, whatever its case or type of string. A common name
 *       is never taken for a host. A name of another form is refused if that form is constrained.
 *   <li>Signatures must be by RSA of 2,048 to 16,384 bits, ECDSA on P-256, P-384 or P-521, Ed25519
 *       or ML-DSA. RSASSA-PSS may have a salt of any length. SHA-1, MD5 and DSA are refused, except
 *       in a root's signature on itself.
 *   <li>A key on the path that has another curve, such as Brainpool, a compressed point or explicit
 *       parameters is refused, and the message says which.
 * </ul>
 *
 * <h2>Revocation</h2>
 *
 * <p>A certificate that an authentic CRL or stapled OCSP response calls revoked is refused, even if
 * that source is out of date. Only a hold in a CRL lapses with its list. A certificate among the
 * roots is never looked up. When no current source covers a certificate, {@link
 * Builder#unknownStatus} decides. A source is current from five minutes before its {@code
 * thisUpdate} until its {@code nextUpdate}, or for seven days if it has none.
 *
 * <p>A stapled response covers the leaf alone. It must be signed by the issuer or the issuer's
 * delegate, whose own revocation is not checked. A server certificate that is marked must-staple
 * (RFC 7633) needs a good response under every policy.
 *
 * <p>A response that is stale, malformed, forged, signed with SHA-1 or about another certificate
 * leaves the status unknown, as does "unknown" or "try later". An attacker could as well leave it
 * out. If the status is needed, the refusal says why the response did not count. Its reason is
 * {@code BAD_OCSP_RESPONSE} for one that is malformed, forged or misplaced, and else {@code
 * REVOCATION_UNKNOWN}.
 *
 * <p>A session resumes only until a certificate on the path expires. It also ends when the CRLs or
 * the response that the policy or must-staple needed are no longer current, or their signers
 * expire.
 */
public final class ChainVerifier implements PeerVerifier {
  private static final int MOST_REMEMBERED = 256;

  /** A longer list would make the handshake message too large for many peers. */
  private static final int MOST_AUTHORITY_BYTES = 16 * 1024;

  private record Leaf(X509Certificate certificate, CryptoProvider provider) {}

  /** Only a server's names are read, and only once its path holds, as they can be thousands. */
  private record Validated(List<X509Certificate> path, @Nullable SubjectNames leafNames) {}

  private final TrustRoots roots;
  private final Revocation revocation;
  private final Set<KeyPin> pins;
  private final PolicyInputs policies;
  private final List<X500Principal> authorities;
  private final byte[] policyId;

  /** Paths whose signatures and constraints held. Neither depends on the claim or the time. */
  private final Map<Leaf, Validated> validated = new ConcurrentHashMap<>();

  private ChainVerifier(Builder builder) {
    roots = builder.roots;
    UnknownStatus usual = builder.crls.isEmpty() ? UnknownStatus.ACCEPT : UnknownStatus.REFUSE;
    revocation =
        new Revocation(
            List.copyOf(builder.crls), Objects.requireNonNullElse(builder.unknownStatus, usual));
    pins = Set.copyOf(builder.pins);
    policies = builder.policies;
    List<X500Principal> names =
        roots.certificates().stream()
            .map(X509Certificate::getSubjectX500Principal)
            .distinct()
            .toList();
    int size = names.stream().mapToInt(name -> name.getEncoded().length).sum();
    authorities = size <= MOST_AUTHORITY_BYTES ? names : List.of();
    policyId =
        Digests.ofSet(
            "chains " + revocation.unknownStatus() + " " + policies,
            Stream.of(
                roots.digest(),
                Digests.ofSet("crls", revocation.crls().stream().map(Crl::digest)),
                Digests.ofSet("pins", pins.stream().map(pin -> pin.toString().getBytes(UTF_8)))));
  }

  /** Returns a verifier with no CRLs and no pins. */
  public static ChainVerifier of(TrustRoots roots) {
    return builder(roots).build();
  }

  /** Starts a verifier with more settings. */
  public static Builder builder(TrustRoots roots) {
    return new Builder(roots);
  }

  @Override
  public CompletionStage<List<X509Certificate>> verify(PeerClaim claim) throws TlsException {
    Leaf leaf = new Leaf(LeafRules.leafOf(claim), claim.provider());
    Validated known = validated.get(leaf);
    if (known != null && stillServes(known, claim)) {
      return completedFuture(known.path);
    }

    SignatureBudget signatures = new SignatureBudget(claim.provider());
    List<X509Certificate> found =
        PathSearch.find(
            leaf.certificate,
            claim.credential().chain(),
            roots.index(),
            signatures,
            path -> {
              PkixValidation.validate(path, claim.now(), policies);
              checkForClaim(path, null, claim, signatures);
            });
    if (validated.size() >= MOST_REMEMBERED) {
      validated.clear();
    }
    SubjectNames names = claim.serverName().isPresent() ? SubjectNames.of(leaf.certificate) : null;
    validated.put(leaf, new Validated(found, names));
    return completedFuture(found);
  }

  /** The peer must still send the intermediates, so that no outcome depends on earlier peers. */
  private boolean stillServes(Validated known, PeerClaim claim) {
    List<X509Certificate> path = known.path;
    if (!claim.credential().chain().containsAll(path.subList(0, path.size() - 1))) {
      return false;
    }
    try {
      for (X509Certificate certificate : path) {
        CertificateRules.requireCurrent(certificate, claim.now());
      }
      checkForClaim(path, known.leafNames, claim, new SignatureBudget(claim.provider()));
      return true;
    } catch (TlsException anotherPathMayServe) {
      return false;
    }
  }

  /** The last step for a path, so only the one that is accepted limits the verdict. */
  private void checkForClaim(
      List<X509Certificate> path,
      @Nullable SubjectNames leafNames,
      PeerClaim claim,
      SignatureBudget signatures)
      throws TlsException {
    LeafRules.check(path.get(0), leafNames, claim);
    for (X509Certificate issuer : path.subList(1, path.size())) {
      LeafRules.purposeOf(claim).require(issuer);
    }
    roots.requireTrusted(path, LeafRules.purposeOf(claim));
    // RFC 7469 section 2.6: only the verified path counts, not what else the peer sent.
    if (!pins.isEmpty() && path.stream().map(KeyPin::of).noneMatch(pins::contains)) {
      throw new TlsException(
          CertificateProblem.PIN_MISMATCH,
          "no key on the path is pinned: " + path.stream().map(KeyPin::of).toList());
    }
    claim.limitVerdict(revocation.check(path, claim, signatures));
    claim.limitVerdict(CertificateRules.expiry(path));
  }

  @Override
  public Optional<byte[]> policyId() {
    return Optional.of(policyId.clone());
  }

  /**
   * Tells whether more than a path to a root is asked of a server with this credential: there is a
   * pin or a CRL, a status must be known, or the roots reject one of its certificates. Code that
   * trusts a server by other means, such as a stored key, can ask this to learn whether it must
   * still call {@link #verify}.
   */
  public boolean hasRuleFor(Credential server) {
    return !pins.isEmpty()
        || !revocation.crls().isEmpty()
        || revocation.unknownStatus() != UnknownStatus.ACCEPT
        || server.chain().stream().anyMatch(each -> roots.isRejected(each, Usage.Purpose.SERVER));
  }

  /** Returns the subjects of the roots, or none if together they exceed 16 KiB. */
  @Override
  public List<X500Principal> authorities() {
    return authorities;
  }

  /** Collects the settings of a {@link ChainVerifier}. */
  public static final class Builder {
    private final TrustRoots roots;
    private final List<Crl> crls = new ArrayList<>();
    private final Set<KeyPin> pins = new HashSet<>();
    private @Nullable UnknownStatus unknownStatus;
    private PolicyInputs policies = PolicyInputs.ANY;

    private Builder(TrustRoots roots) {
      this.roots = requireNonNull(roots);
    }

    /**
     * Adds certificate revocation lists, which may be partitioned, indirect or deltas. To take in
     * newer ones, build a new verifier.
     *
     * <p>A CRL counts only if its signer is the issuer, the root, or a valid certificate that the
     * peer sent. A peer can leave that certificate out, or send a version of its issuer that may
     * not sign CRLs, so {@link UnknownStatus#ACCEPT} does not hold against a hostile peer.
     *
     * <p>A CRL from {@code KeyFiles.readCrls} takes its size in DER and four bytes an entry of
     * heap, and verifiers share it. One of 1,000,000 entries (35 MB) can replace another in a heap
     * of 256 MiB.
     *
     * @throws ConfigException if there are none, or one has an unknown critical extension
     */
    public Builder crls(Collection<X509CRL> lists) {
      if (lists.isEmpty()) {
        throw new ConfigException("give at least one CRL");
      }
      crls.addAll(lists.stream().map(Crl::new).toList());
      return this;
    }

    /**
     * Sets what happens when a certificate's status is unknown. The default is {@link
     * UnknownStatus#REFUSE} if there are CRLs, and {@link UnknownStatus#ACCEPT} otherwise.
     */
    public Builder unknownStatus(UnknownStatus policy) {
      unknownStatus = requireNonNull(policy);
      return this;
    }

    /**
     * Adds pins. The verified path must then have a pinned key, in its leaf, root or between.
     *
     * @throws ConfigException if there are none
     */
    public Builder pins(Collection<KeyPin> keys) {
      if (keys.isEmpty()) {
        throw new ConfigException("give at least one pin");
      }
      pins.addAll(keys);
      return this;
    }

    /** Sets the policy inputs, which TLS leaves at their defaults and NIST's test cases vary. */
    Builder policies(PolicyInputs inputs) {
      policies = inputs;
      return this;
    }

    /** Returns the verifier. */
    public ChainVerifier build() {
      return new ChainVerifier(this);
    }
  }
}
