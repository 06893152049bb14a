package org.mortisetls.core.internal.handshake;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.ProtocolVersion;
import org.mortisetls.api.SignatureScheme;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.error.Incompatibility;
import org.mortisetls.api.error.LocalFailure;
import org.mortisetls.api.error.Misbehavior;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.api.key.PublicKeyInfo;
import org.mortisetls.core.handshake.Authentication;
import org.mortisetls.core.internal.session.Provenance;
import org.mortisetls.core.internal.session.Psk;
import org.mortisetls.core.internal.session.Session;
import org.mortisetls.core.internal.wire.CodeList;
import org.mortisetls.core.internal.wire.DigitallySigned;
import org.mortisetls.core.session.SessionData;

/** Evidence of who the peer is. Each way to earn it is a method here. */
public final class PeerProof {
  private final Provenance provenance;

  private PeerProof(Provenance provenance) {
    this.provenance = provenance;
  }

  /** Checks that a trusted key signed {@code content} (RFC 8446 section 4.4.3). */
  public static PeerProof bySignature(
      Handshake handshake, TrustedPeer peer, DigitallySigned signed, byte[] content)
      throws TlsException {
    PublicKeyInfo key = peer.credential().publicKey();
    SignatureScheme scheme =
        handshake.settings().schemes().stream()
            .filter(
                offered ->
                    offered.code() == signed.scheme()
                        && offered.fits(key.algorithm(), handshake.terms().version()))
            .findFirst()
            .orElseThrow(
                () ->
                    new TlsException(
                        Misbehavior.UNOFFERED_SIGNATURE_SCHEME,
                        CodeList.hex(signed.scheme()) + " with a " + key));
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
    return of(handshake, peer, scheme);
  }

  /**
   * A Finished that depends on a secret which only the trusted key could recover proves that key.
   */
  public static PeerProof byKeyConfirmation(
      Handshake handshake, TrustedPeer peer, SignatureScheme scheme, FinishedProof finished) {
    requireNonNull(finished);
    return of(handshake, peer, scheme);
  }

  /** A pre-shared key feeds the Finished values, and so stands for whoever it was shared with. */
  public static PeerProof byPsk(Handshake handshake, Psk psk) {
    Session session = psk.session();
    if (session != null) {
      return byResumption(handshake, session);
    }
    handshake.terms().externalPsk = psk.external();
    handshake.terms().authentication = Authentication.PSK;
    return nobody(handshake);
  }

  public static PeerProof byResumption(Handshake handshake, Session session) {
    handshake.terms().resumed = true;
    handshake.terms().authentication = session.provenance().authentication();
    return new PeerProof(session.provenance());
  }

  /** Lets a client stay anonymous, unless the server requires a certificate. */
  public static PeerProof ofAnonymousClient(Handshake handshake, boolean certificateRequired)
      throws TlsException {
    if (certificateRequired) { // RFC 8446 section 4.4.2.4, RFC 5246 section 7.4.6
      throw new TlsException(
          handshake.terms().version() == ProtocolVersion.TLS_1_3
              ? Incompatibility.CLIENT_CERTIFICATE_REQUIRED
              : Incompatibility.CLIENT_CERTIFICATE_REQUIRED_TLS12);
    }
    return nobody(handshake);
  }

  private static PeerProof nobody(Handshake handshake) {
    return new PeerProof(
        Provenance.fresh(
            handshake.terms().authentication, null, List.of(), handshake.now(), Instant.MAX));
  }

  private static PeerProof of(Handshake handshake, TrustedPeer peer, SignatureScheme scheme) {
    handshake.terms().peerScheme = scheme;
    return new PeerProof(
        Provenance.fresh(
            handshake.terms().authentication,
            peer.credential(),
            peer.path(),
            handshake.now(),
            peer.expiry()));
  }

  public Provenance provenance() {
    return provenance;
  }

  /** Has the application add its data to the proof of a full handshake. */
  public PeerProof withData(Handshake handshake, @Nullable SessionData hook) throws TlsException {
    if (hook == null || handshake.terms().resumed) {
      return this;
    }
    byte[] data = hook.toKeep(handshake.terms().snapshot(provenance)).clone();
    if (data.length > SessionData.MAX_LENGTH) {
      throw new TlsException(
          LocalFailure.INTERNAL_ERROR,
          "the session data has "
              + data.length
              + " bytes, and the limit is "
              + SessionData.MAX_LENGTH);
    }
    return new PeerProof(provenance.withApplicationData(data));
  }
}
