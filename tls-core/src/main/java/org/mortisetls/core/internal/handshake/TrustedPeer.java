package org.mortisetls.core.internal.handshake;

import static java.util.Objects.requireNonNull;

import java.lang.System.Logger.Level;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.api.ProtocolVersion;
import org.mortisetls.api.SignatureScheme;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.error.Incompatibility;
import org.mortisetls.api.error.LocalFailure;
import org.mortisetls.api.error.Misbehavior;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.trust.Credential;
import org.mortisetls.core.trust.KeyUse;
import org.mortisetls.core.trust.PeerClaim;
import org.mortisetls.core.trust.PeerVerifier;

/** Evidence that a verifier accepted a credential. The peer has yet to show that it has the key. */
public final class TrustedPeer {
  private static final System.Logger LOG = System.getLogger("org.mortisetls");

  private final Credential credential;
  private final List<X509Certificate> path;

  private final Instant expiry;

  private TrustedPeer(PeerClaim claim, List<X509Certificate> path) {
    this.credential = claim.credential();
    this.expiry = claim.verdictExpiry().orElse(Instant.MAX);
    this.path = List.copyOf(path);
  }

  /** Has the config's verifier judge a credential whose key is about to sign. */
  public static State verifySigner(
      Handshake handshake, Credential credential, State.Next<TrustedPeer> next)
      throws TlsException {
    KeyAlgorithm key = credential.publicKey().algorithm();
    ProtocolVersion version = handshake.terms().version();
    if (handshake.settings().schemes().stream().noneMatch(scheme -> scheme.fits(key, version))) {
      // A peer with a signing key has ignored our schemes (RFC 8446 sections 4.4.2.2 and 4.4.2.3).
      boolean signs =
          SignatureScheme.standard().stream()
              .anyMatch(scheme -> scheme.fits(key, ProtocolVersion.TLS_1_3));
      throw new TlsException(
          signs ? Misbehavior.UNOFFERED_SIGNATURE_SCHEME : Incompatibility.UNUSABLE_PEER_KEY,
          "no enabled " + version + " scheme takes " + key + " keys");
    }
    return verify(handshake, handshake.verifier(), credential, KeyUse.DIGITAL_SIGNATURE, next);
  }

  public static State verify(
      Handshake handshake,
      PeerVerifier verifier,
      Credential credential,
      KeyUse use,
      State.Next<TrustedPeer> next)
      throws TlsException {
    if (!verifier.certificateTypes().contains(credential.type())) { // RFC 7250 section 4.2
      throw new TlsException(
          Incompatibility.NO_COMMON_CERTIFICATE_TYPE,
          "the peer has " + credential.type() + ", and we take " + verifier.certificateTypes());
    }
    CryptoProvider provider = handshake.settings().provider();
    PeerClaim claim =
        handshake.role() == Role.CLIENT
            ? PeerClaim.ofServer(
                requireNonNull(handshake.terms().serverName),
                credential,
                use,
                handshake.now(),
                provider)
            : PeerClaim.ofClient(credential, use, handshake.now(), provider);
    handshake.publishTerms();
    CompletionStage<List<X509Certificate>> verdict;
    try {
      verdict = verifier.verify(claim);
    } catch (TlsException refusal) {
      throw handshake.explain(refusal);
    }
    return Paused.until(
        verdict,
        LocalFailure.INTERNAL_ERROR,
        handshake::explain,
        path -> next.with(new TrustedPeer(claim, path)));
  }

  public Credential credential() {
    return credential;
  }

  List<X509Certificate> path() {
    return path;
  }

  Instant expiry() {
    return expiry;
  }

  /**
   * Has {@code verifier} judge a server's credential that we hold before the handshake. The result
   * is empty if it refuses, or does not answer at once.
   */
  public static Optional<TrustedPeer> verifyInAdvance(PeerVerifier verifier, PeerClaim claim) {
    try {
      CompletableFuture<List<X509Certificate>> verdict =
          verifier.verify(claim).toCompletableFuture();
      if (verdict.isDone()) {
        return Optional.of(new TrustedPeer(claim, verdict.join()));
      }
      LOG.log(Level.DEBUG, "the verifier did not judge the stored key at once");
    } catch (TlsException | CompletionException | CancellationException refusal) {
      LOG.log(Level.DEBUG, () -> "the verifier refused the stored key: " + refusal.getMessage());
    }
    return Optional.empty();
  }
}
