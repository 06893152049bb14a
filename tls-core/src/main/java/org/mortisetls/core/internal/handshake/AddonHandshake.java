package org.mortisetls.core.internal.handshake;

import static java.util.Objects.requireNonNull;
import static org.mortisetls.core.internal.handshake.State.expect;

import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.SignatureScheme;
import org.mortisetls.api.crypto.Encapsulation;
import org.mortisetls.api.error.LocalFailure;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.api.key.Secret;
import org.mortisetls.core.internal.schedule.Derivation;
import org.mortisetls.core.internal.schedule.HandshakeSecret;
import org.mortisetls.core.internal.schedule.MainSecret;
import org.mortisetls.core.internal.schedule.TrafficSecret;
import org.mortisetls.core.internal.spi.AuthenticationMethod;
import org.mortisetls.core.internal.spi.Message;
import org.mortisetls.core.internal.spi.MessageType;
import org.mortisetls.core.internal.spi.Role;
import org.mortisetls.core.internal.spi.Step;
import org.mortisetls.core.keys.Identity;
import org.mortisetls.core.trust.Credential;
import org.mortisetls.core.trust.PeerVerifier;

/**
 * Carries out the {@link Step}s of a TLS 1.3 handshake that an add-on authenticates. A subclass for
 * each role leads up to the steps, and supplies those that differ by role.
 */
public abstract class AddonHandshake {
  /** A peer whose credential is trusted, with the scheme of its key. */
  public record Peer(TrustedPeer trusted, SignatureScheme scheme) {}

  /** What is agreed, and the key of each side that has shown one. */
  public record Parties(Negotiated negotiated, @Nullable Identity own, @Nullable Peer peer) {}

  protected final Handshake handshake;
  protected final AuthenticationMethod method;
  private final Iterator<Step> steps;

  // The key schedule. Each of these is set by one step for a later one.
  private @Nullable HandshakeSecret stage;
  private @Nullable Secret challengeSecret;
  private @Nullable MainSecret main;
  private @Nullable TrafficSecret clientSecret;
  private @Nullable ApplicationKeys application;
  private @Nullable FinishedProof peerFinished;

  protected AddonHandshake(Handshake handshake, AuthenticationMethod method, List<Step> steps) {
    this.handshake = handshake;
    this.method = method;
    this.steps = steps.iterator();
  }

  /** Sends or reads the client's Certificate, and goes on with {@link #nextStep}. */
  protected abstract State exchangeClientCertificate(Parties parties) throws TlsException;

  /** Returns the proof for a peer that has shown no key, or refuses that peer. */
  protected abstract PeerProof anonymousPeer(Negotiated negotiated) throws TlsException;

  protected abstract State establish(
      Negotiated negotiated, PeerProof peer, FinishedProof finished, ApplicationKeys keys)
      throws TlsException;

  /** Tells whether the config lets us send data after our own Finished, whatever the step says. */
  protected boolean sendsHalfRttData() {
    return false;
  }

  /** Starts on the steps. */
  protected final State run(Parties parties, HandshakeKeys keys) throws TlsException {
    stage = keys.stage();
    return nextStep(parties);
  }

  protected final State nextStep(Parties parties) throws TlsException {
    if (!steps.hasNext()) {
      return finish(parties);
    }
    Step step = steps.next();
    if (step instanceof Step.Challenge challenge) {
      return challenge.holder() == handshake.role()
          ? expectChallenge(parties)
          : sendChallenge(parties);
    }
    if (step instanceof Step.Rekey rekey) {
      return rekey(parties, rekey);
    }
    if (step instanceof Step.Finished finished) {
      return finished.sender() == handshake.role()
          ? sendFinished(parties, finished)
          : expect(MessageType.FINISHED, message -> readFinished(parties, finished, message));
    }
    return exchangeClientCertificate(parties);
  }

  /**
   * Has {@code verifier} judge the peer's credential, which must come before any challenge to it.
   */
  protected final State verify(
      Parties parties,
      PeerVerifier verifier,
      Credential credential,
      SignatureScheme scheme,
      State.Next<Parties> next)
      throws TlsException {
    return TrustedPeer.verify(
        handshake,
        parties.negotiated(),
        verifier,
        credential,
        method.keyUse(scheme),
        trusted ->
            next.with(new Parties(parties.negotiated(), parties.own(), new Peer(trusted, scheme))));
  }

  private State sendChallenge(Parties parties) throws TlsException {
    Peer peer = parties.peer();
    if (peer != null) {
      Encapsulation challenge =
          method.challenge(
              handshake.role().peer(),
              peer.trusted().credential().publicKey(),
              parties.negotiated().suite().id());
      challengeSecret = handshake.wipeAtEnd(challenge.secret());
      handshake.send(Message.of(method.challengeType(), challenge.ciphertext()));
    }
    return nextStep(parties);
  }

  private State expectChallenge(Parties parties) throws TlsException {
    return parties.own() == null
        ? nextStep(parties)
        : expect(method.challengeType(), message -> readChallenge(parties, message));
  }

  private State readChallenge(Parties parties, Message message) throws TlsException {
    byte[] challenge = handshake.accept(message, method.challengeType()).rest();
    return answer(
        parties,
        challenge,
        secret -> {
          challengeSecret = secret;
          return nextStep(parties);
        });
  }

  /** Recovers the secret of a challenge, pausing for as long as our key takes. */
  protected final State answer(Parties parties, byte[] challenge, State.Next<Secret> next)
      throws TlsException {
    handshake.publish(parties.negotiated());
    return Paused.until(
        method
            .answer(
                handshake.role(),
                requireNonNull(parties.own()),
                challenge,
                parties.negotiated().suite().id())
            .thenApply(secret -> handshake.wipeAtEnd(secret)),
        LocalFailure.PRIVATE_KEY_FAILED,
        next);
  }

  private State rekey(Parties parties, Step.Rekey labels) throws TlsException {
    HandshakeSecret mixed = requireNonNull(stage).mix(requireNonNull(challengeSecret));
    HandshakeKeys keys =
        HandshakeKeys.derive(
            handshake, mixed, Derivation.of(labels.client()), Derivation.of(labels.server()));
    stage = mixed;
    challengeSecret = null;
    handshake.writeWith(keys.own());
    handshake.readWith(keys.peer());
    return nextStep(parties);
  }

  private State sendFinished(Parties parties, Step.Finished step) throws TlsException {
    handshake.engine().requireMessageBoundary();
    handshake.send(Message.of(MessageType.FINISHED, verifyData(step)));
    handshake.writeWith(applicationSecret(step.sender()));
    if (peerFinished == null && (step.allowsData() || sendsHalfRttData())) {
      handshake.engine().allowEarlyWrites();
    }
    return nextStep(parties);
  }

  private State readFinished(Parties parties, Step.Finished step, Message message)
      throws TlsException {
    peerFinished = FinishedProof.check(handshake, message, verifyData(step));
    handshake.readWith(applicationSecret(step.sender()));
    return nextStep(parties);
  }

  private byte[] verifyData(Step.Finished step) {
    MainSecret key = mainSecret();
    return key.verifyData(step.label(), handshake.transcript().hash(key.suite().hash()));
  }

  /** The last challenge feeds the Main Secret. Zeros do if there was none. */
  private MainSecret mainSecret() {
    if (main == null) {
      HandshakeSecret last = requireNonNull(stage);
      main =
          handshake.wipeAtEnd(challengeSecret == null ? last.next() : last.next(challengeSecret));
    }
    return main;
  }

  /** Returns the secret of the side whose Finished has just joined the transcript. */
  private TrafficSecret applicationSecret(Role sender) {
    if (clientSecret == null) {
      clientSecret = ApplicationKeys.clientSecret(handshake, mainSecret());
    }
    if (sender == Role.CLIENT) {
      return clientSecret;
    }
    application = ApplicationKeys.derive(handshake, mainSecret(), clientSecret);
    return handshake.role().pick(application.peer(), application.own());
  }

  private State finish(Parties parties) throws TlsException {
    Negotiated negotiated = parties.negotiated();
    FinishedProof finished = requireNonNull(peerFinished);
    Peer peer = parties.peer();
    PeerProof proof =
        peer == null
            ? anonymousPeer(negotiated)
            : PeerProof.byKeyConfirmation(
                handshake, negotiated, peer.trusted(), peer.scheme(), finished);
    return establish(negotiated, proof, finished, requireNonNull(application));
  }
}
