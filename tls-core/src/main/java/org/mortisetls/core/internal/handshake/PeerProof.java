package org.mortisetls.core.internal.handshake;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.ProtocolVersion;
import org.mortisetls.api.SignatureScheme;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.error.Incompatibility;
import org.mortisetls.api.error.Misbehavior;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.api.internal.Registry;
import org.mortisetls.api.key.PublicKeyInfo;
import org.mortisetls.core.handshake.Authentication;
import org.mortisetls.core.internal.session.PeerVerification;
import org.mortisetls.core.internal.session.Psk;
import org.mortisetls.core.internal.session.Session;
import org.mortisetls.core.internal.trace.Names;
import org.mortisetls.core.internal.wire.Candidates;
import org.mortisetls.core.internal.wire.DigitallySigned;
import org.mortisetls.core.internal.x509.Printable;

/** Evidence of who the peer is. Each way to earn it is a method here. */
public final class PeerProof {
  private final PeerVerification verification;
  private final @Nullable SignatureScheme scheme;

  private PeerProof(PeerVerification verification, @Nullable SignatureScheme scheme) {
    this.verification = verification;
    this.scheme = scheme;
  }

  /** Checks that a trusted key signed {@code content} (RFC 8446 section 4.4.3). */
  public static PeerProof bySignature(
      Handshake handshake,
      Negotiated negotiated,
      TrustedPeer peer,
      DigitallySigned signed,
      byte[] content)
      throws TlsException {
    PublicKeyInfo key = peer.credential().publicKey();
    SignatureScheme scheme =
        Candidates.first(
                handshake.settings().schemes(),
                offered ->
                    offered.code() == signed.scheme()
                        && offered.fits(key.algorithm(), negotiated.version()))
            .orElseThrow(
                () ->
                    new TlsException(
                        Misbehavior.UNOFFERED_SIGNATURE_SCHEME,
                        handshake.settings().names().of(Registry.SIGNATURE_SCHEMES, signed.scheme())
                            + " with a "
                            + key));
    try {
      if (!handshake
          .settings()
          .provider()
          .signature(scheme)
          .orElseThrow()
          .verify(key, content, signed.signature())) {
        throw new TlsException(Misbehavior.WRONG_SIGNATURE, scheme.name());
      }
    } catch (CryptoException e) {
      throw new TlsException(Incompatibility.UNUSABLE_PEER_KEY, String.valueOf(e.getMessage()), e);
    }
    return fresh(handshake, negotiated, peer, scheme);
  }

  /**
   * The peer's Finished depends on a secret that only the trusted key could recover, and so proves
   * that key.
   */
  static PeerProof byKeyConfirmation(
      Handshake handshake,
      Negotiated negotiated,
      TrustedPeer peer,
      SignatureScheme scheme,
      FinishedProof finished) {
    requireNonNull(finished);
    return fresh(handshake, negotiated, peer, scheme);
  }

  /** A pre-shared key feeds the Finished values, and so stands for whoever it was shared with. */
  public static PeerProof byPsk(Handshake handshake, Psk psk) {
    Session session = psk.session();
    return session == null
        ? withoutCertificate(handshake, Authentication.PSK)
        : byResumption(session);
  }

  public static PeerProof byResumption(Session session) {
    return new PeerProof(session.verification(), null);
  }

  /** Lets a client stay anonymous, unless the server requires a certificate. */
  public static PeerProof ofAnonymousClient(
      Handshake handshake, Negotiated negotiated, boolean certificateRequired) throws TlsException {
    if (certificateRequired) { // RFC 8446 section 4.4.2.4, RFC 5246 section 7.4.6
      throw new TlsException(
          negotiated.version() == ProtocolVersion.TLS_1_3
              ? Incompatibility.CLIENT_CERTIFICATE_REQUIRED
              : Incompatibility.CLIENT_CERTIFICATE_REQUIRED_TLS12,
          "the client sent none. It may have none from an authority that we listed: "
              + Names.list(handshake.settings().authorities(), Printable::name));
    }
    return withoutCertificate(handshake, negotiated.authentication());
  }

  private static PeerProof withoutCertificate(Handshake handshake, Authentication authentication) {
    return new PeerProof(
        PeerVerification.fresh(authentication, null, List.of(), handshake.now(), Instant.MAX),
        null);
  }

  private static PeerProof fresh(
      Handshake handshake, Negotiated negotiated, TrustedPeer peer, SignatureScheme scheme) {
    return new PeerProof(
        PeerVerification.fresh(
            negotiated.authentication(),
            peer.credential(),
            peer.path(),
            handshake.now(),
            peer.expiry()),
        scheme);
  }

  /** Returns the same proof with the application's data, which the peer's sessions will carry. */
  public PeerProof withApplicationData(byte[] data) {
    return new PeerProof(verification.withApplicationData(data), scheme);
  }

  public PeerVerification verification() {
    return verification;
  }

  @Nullable SignatureScheme scheme() {
    return scheme;
  }
}
