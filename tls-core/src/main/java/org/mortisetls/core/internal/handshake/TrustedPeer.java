package org.mortisetls.core.internal.handshake;

import static java.util.Objects.requireNonNull;

import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.List;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.api.ProtocolVersion;
import org.mortisetls.api.SignatureScheme;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.error.Incompatibility;
import org.mortisetls.api.error.LocalFailure;
import org.mortisetls.api.error.Misbehavior;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.internal.spi.Role;
import org.mortisetls.core.internal.trace.Names;
import org.mortisetls.core.internal.trace.Trace;
import org.mortisetls.core.internal.wire.Candidates;
import org.mortisetls.core.internal.x509.Printable;
import org.mortisetls.core.trust.Credential;
import org.mortisetls.core.trust.KeyUse;
import org.mortisetls.core.trust.PeerClaim;
import org.mortisetls.core.trust.PeerVerifier;

/** Evidence that a verifier accepted a credential. The peer has yet to show that it has the key. */
public final class TrustedPeer {
  private final Credential credential;
  private final List<X509Certificate> path;
  private final Instant expiry;

  private TrustedPeer(PeerClaim claim, List<X509Certificate> path) {
    this.credential = claim.credential();
    this.path = List.copyOf(path);
    this.expiry = claim.verdictExpiry().orElse(Instant.MAX);
  }

  /**
   * Has {@code verifier} judge a credential whose key is about to sign, pausing for as long as that
   * takes.
   */
  public static State verifySigner(
      Handshake handshake,
      Negotiated negotiated,
      PeerVerifier verifier,
      Credential credential,
      State.Next<TrustedPeer> next)
      throws TlsException {
    KeyAlgorithm key = credential.publicKey().algorithm();
    ProtocolVersion version = negotiated.version();
    if (Candidates.first(handshake.settings().schemes(), scheme -> scheme.fits(key, version))
        .isEmpty()) {
      // A peer with a signing key has ignored our schemes (RFC 8446 sections 4.4.2.2 and 4.4.2.3).
      boolean signs =
          SignatureScheme.standard().stream()
              .anyMatch(scheme -> scheme.fits(key, ProtocolVersion.TLS_1_3));
      throw new TlsException(
          signs ? Misbehavior.UNOFFERED_SIGNATURE_SCHEME : Incompatibility.UNUSABLE_PEER_KEY,
          "no enabled " + version + " scheme takes " + key + " keys");
    }
    return verify(handshake, negotiated, verifier, credential, KeyUse.DIGITAL_SIGNATURE, next);
  }

  /** The same for any use of the key. */
  static State verify(
      Handshake handshake,
      Negotiated negotiated,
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
                requireNonNull(negotiated.serverName()), credential, use, handshake.now(), provider)
            : PeerClaim.ofClient(credential, use, handshake.now(), provider);
    handshake.publish(negotiated);
    return Paused.until(
        verifier.verify(claim),
        LocalFailure.INTERNAL_ERROR,
        path -> {
          handshake
              .trace()
              .note(
                  () ->
                      "the verifier accepted "
                          + Trace.describe(credential)
                          + (path.isEmpty()
                              ? ""
                              : " by the path " + Names.list(path, Printable::name)));
          return next.with(new TrustedPeer(claim, path));
        });
  }

  Credential credential() {
    return credential;
  }

  List<X509Certificate> path() {
    return path;
  }

  Instant expiry() {
    return expiry;
  }
}
