package org.mortisetls.core.internal.server;

import static java.util.Objects.requireNonNull;
import static org.mortisetls.core.internal.handshake.State.expect;
import static org.mortisetls.core.internal.spi.MessageType.CERTIFICATE;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.SignatureScheme;
import org.mortisetls.api.error.Incompatibility;
import org.mortisetls.api.error.Misbehavior;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.internal.handshake.AddonHandshake;
import org.mortisetls.core.internal.handshake.ApplicationKeys;
import org.mortisetls.core.internal.handshake.CertificateExchange;
import org.mortisetls.core.internal.handshake.FinishedProof;
import org.mortisetls.core.internal.handshake.HandshakeKeys;
import org.mortisetls.core.internal.handshake.IdentityChoice;
import org.mortisetls.core.internal.handshake.Negotiated;
import org.mortisetls.core.internal.handshake.PeerProof;
import org.mortisetls.core.internal.handshake.State;
import org.mortisetls.core.internal.schedule.Derivation;
import org.mortisetls.core.internal.schedule.EarlySecret;
import org.mortisetls.core.internal.schedule.Epoch;
import org.mortisetls.core.internal.spi.AuthenticationMethod;
import org.mortisetls.core.internal.spi.CodeList;
import org.mortisetls.core.internal.spi.Environment;
import org.mortisetls.core.internal.spi.Extensions;
import org.mortisetls.core.internal.spi.Message;
import org.mortisetls.core.internal.spi.ServerAuthenticationSeam;
import org.mortisetls.core.internal.spi.Step;
import org.mortisetls.core.internal.wire.CertificateMessage;
import org.mortisetls.core.keys.Identity;
import org.mortisetls.core.trust.Credential;

/** The server's part in a TLS 1.3 handshake that an add-on authenticates. */
final class AddonServer extends AddonHandshake {
  private final Tls13Server server;
  private final ServerSelector selector;

  /** The extensions of our CertificateRequest, once we have sent one. */
  private @Nullable Extensions requested;

  private AddonServer(
      Tls13Server server, ServerSelector selector, AuthenticationMethod method, List<Step> steps) {
    super(selector.handshake(), method, steps);
    this.server = server;
    this.selector = selector;
  }

  /**
   * Takes over before the ServerHello, if the config has an add-on that can authenticate us to this
   * client.
   */
  static Optional<State> start(
      Tls13Server server, ServerSelector selector, Negotiated negotiated, List<Identity> candidates)
      throws TlsException {
    ServerAuthenticationSeam seam = selector.settings().authenticationSeam();
    // QUIC has no encryption level for the keys that an add-on derives.
    if (seam == null || selector.handshake().quic().isPresent()) {
      return Optional.empty();
    }
    Environment environment = selector.handshake().environment();
    AuthenticationMethod method = seam.method(environment);
    Optional<ServerAuthenticationSeam.Abbreviated> plan =
        seam.abbreviate(
            environment,
            selector.request().hello(),
            negotiated.info(null),
            candidates,
            selector.settings().requiresClientCertificate());
    if (plan.isPresent()) {
      return Optional.of(
          new AddonServer(server, selector, method, plan.get().steps())
              .runAbbreviated(negotiated, plan.get()));
    }
    CodeList accepted = selector.request().preferences().schemes();
    Optional<IdentityChoice> choice =
        selector
            .identities()
            .findIdentity(
                candidates, identity -> method.schemeOf(identity).filter(accepted::contains));
    return choice.isEmpty()
        ? Optional.empty()
        : Optional.of(
            new AddonServer(server, selector, method, method.steps())
                .runFull(negotiated, choice.get().identity()));
  }

  private State runFull(Negotiated before, Identity own) throws TlsException {
    HandshakeKeys keys = server.sendServerHello(before, null, Extensions.NONE, null);
    Negotiated negotiated =
        selector.withOwnCredential(before, own.credential()).withAuthentication(method.name());
    server.sendEncryptedExtensions(negotiated, true);
    // The client must use the add-on's method too, so our signature schemes are for its chain only.
    requested =
        server.sendCertificateRequest(method.schemes(), handshake.settings().chainSchemesOrOwn());
    CertificateExchange.send(handshake, own.credential(), selector.request().preferences());
    return run(new Parties(negotiated, own, null), keys);
  }

  private State runAbbreviated(Negotiated before, ServerAuthenticationSeam.Abbreviated plan)
      throws TlsException {
    Negotiated negotiated =
        before.withAuthentication(plan.name()).withLocalCredential(plan.identity().credential());
    Parties parties = new Parties(negotiated, plan.identity(), null);
    return answer(
        parties,
        plan.challenge(),
        secret ->
            expectEarlyCertificate(
                parties, plan, handshake.wipeAtEnd(new EarlySecret(negotiated.suite(), secret))));
  }

  private State expectEarlyCertificate(
      Parties parties, ServerAuthenticationSeam.Abbreviated plan, EarlySecret early)
      throws TlsException {
    if (plan.earlyCertificate() == null) {
      return sendAbbreviatedFlight(parties, plan, early, null);
    }
    handshake.readWith(
        handshake.traffic(early, Derivation.of(method.earlyCertificateSecret()), Epoch.HANDSHAKE));
    return expect(CERTIFICATE, message -> readEarlyCertificate(parties, plan, early, message));
  }

  /**
   * Anybody can send anybody's certificate, so the client counts as known only after its Finished.
   */
  private State readEarlyCertificate(
      Parties parties,
      ServerAuthenticationSeam.Abbreviated plan,
      EarlySecret early,
      Message message)
      throws TlsException {
    Credential credential =
        CertificateExchange.read(
                requireNonNull(plan.earlyCertificate()),
                message.expect(CERTIFICATE),
                Extensions.NONE,
                CertificateMessage.NO_CONTEXT)
            .orElseThrow(() -> new TlsException(Misbehavior.EMPTY_CERTIFICATE));
    return verifyClient(
        parties, credential, both -> sendAbbreviatedFlight(both, plan, early, message));
  }

  private State sendAbbreviatedFlight(
      Parties parties,
      ServerAuthenticationSeam.Abbreviated plan,
      EarlySecret early,
      @Nullable Message earlyCertificate)
      throws TlsException {
    HandshakeKeys keys =
        server.sendServerHello(parties.negotiated(), early, plan.serverHello(), earlyCertificate);
    server.sendEncryptedExtensions(parties.negotiated(), false);
    return run(parties, keys);
  }

  @Override
  protected State exchangeClientCertificate(Parties parties) throws TlsException {
    Extensions request = requested;
    return request == null
        ? nextStep(parties)
        : expect(CERTIFICATE, message -> readCertificate(parties, request, message));
  }

  private State readCertificate(Parties parties, Extensions request, Message message)
      throws TlsException {
    Optional<Credential> credential =
        CertificateExchange.receive(handshake, parties.negotiated().peerType(), message, request);
    if (credential.isPresent()) {
      return verifyClient(parties, credential.get(), this::nextStep);
    }
    anonymousPeer(parties.negotiated()); // This refuses the client now, if it needs a certificate.
    return nextStep(parties);
  }

  /**
   * A certificate that we cannot take always ends the handshake, as its client waits for a
   * challenge.
   */
  private State verifyClient(Parties parties, Credential credential, State.Next<Parties> next)
      throws TlsException {
    handshake.engine().requireMessageBoundary();
    SignatureScheme scheme =
        method
            .schemeOf(credential)
            .orElseThrow(
                () ->
                    new TlsException(
                        Incompatibility.UNUSABLE_PEER_KEY,
                        "no "
                            + method.name()
                            + " scheme takes the client's "
                            + credential.publicKey()));
    return verify(parties, handshake.verifier(), credential, scheme, next);
  }

  @Override
  protected PeerProof anonymousPeer(Negotiated negotiated) throws TlsException {
    return selector.anonymousClient(negotiated);
  }

  @Override
  protected State establish(
      Negotiated negotiated, PeerProof client, FinishedProof finished, ApplicationKeys keys)
      throws TlsException {
    return server.establish(negotiated, client, finished, keys);
  }

  /**
   * If the client sent an early Certificate, only the holder of that key can decrypt 0.5-RTT data.
   */
  @Override
  protected boolean sendsHalfRttData() {
    return selector.settings().sendsHalfRttData();
  }
}
