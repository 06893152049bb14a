package org.mortisetls.authkem;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.error.Misbehavior;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.internal.handshake.ApplicationKeys;
import org.mortisetls.core.internal.handshake.CertificateExchange;
import org.mortisetls.core.internal.handshake.Handshake;
import org.mortisetls.core.internal.handshake.HandshakeKeys;
import org.mortisetls.core.internal.handshake.State;
import org.mortisetls.core.internal.schedule.EarlySecret;
import org.mortisetls.core.internal.schedule.Epoch;
import org.mortisetls.core.internal.schedule.MainSecret;
import org.mortisetls.core.internal.server.ServerFlow;
import org.mortisetls.core.internal.wire.ClientHello;
import org.mortisetls.core.internal.wire.Extensions;
import org.mortisetls.core.internal.wire.Message;
import org.mortisetls.core.internal.wire.MessageType;
import org.mortisetls.core.keys.Identity;
import org.mortisetls.core.trust.CertificateType;
import org.mortisetls.core.trust.Credential;

/** The server of an abbreviated handshake, in wire order. */
final class AbbreviatedServer {
  private final KemServer server;
  private final ServerFlow flow;
  private final KemSteps steps;
  private final Handshake handshake;
  private final AuthKemProfile profile;

  AbbreviatedServer(KemServer server) {
    this.server = server;
    this.flow = server.flow();
    this.steps = server.steps();
    this.handshake = flow.handshake();
    this.profile = steps.profile();
  }

  /** Starts the handshake, unless the client names no key of ours or still has to show its own. */
  Optional<State> start(List<Identity> candidates) throws TlsException {
    ClientHello hello = flow.context().request().hello();
    Optional<StoredAuthKey> offer =
        hello.extensions().parse(profile.storedAuthKey(), StoredAuthKey::read);
    boolean earlyAuth = hello.extensions().flag(profile.earlyAuth());
    if (earlyAuth && (offer.isEmpty() || handshake.terms().retried)) {
      throw new TlsException(
          AuthKemProblem.MISPLACED_EARLY_AUTH, "without stored_auth_key, or in a second hello");
    }
    Optional<Identity> own =
        offer.flatMap(
            named ->
                candidates.stream()
                    .filter(
                        identity ->
                            named.names(identity.credential().publicKey())
                                && profile.canUse(identity, steps.provider()))
                    .findFirst());
    Optional<CertificateType> earlyType = earlyAuth ? acceptableEarlyType(hello) : Optional.empty();
    // A client whose early certificate we cannot read, or which a retry dropped, shows it in a full
    // handshake.
    boolean losesCertificate =
        flow.context().asksForCertificate()
            && (earlyAuth || handshake.terms().retried)
            && own.filter(identity -> AuthKem.isKemCredential(identity.credential())).isPresent();
    if (own.isEmpty()
        || (earlyType.isEmpty()
            && (losesCertificate || flow.context().settings().requiresClientCertificate()))) {
      return Optional.empty();
    }
    handshake.terms().authentication = AuthKem.ABBREVIATED;
    handshake.terms().localCredential = own.get().credential();
    return Optional.of(
        steps.decapsulate(
            own.get(),
            offer.orElseThrow().enc(),
            serverSecret -> {
              EarlySecret early =
                  handshake.own(new EarlySecret(handshake.terms().suite(), serverSecret));
              if (earlyType.isEmpty()) {
                return answer(early, null);
              }
              handshake.terms().peerType = earlyType.get();
              handshake.readWith(
                  handshake.traffic(early, KemSteps.CLIENT_EARLY_HANDSHAKE, Epoch.HANDSHAKE));
              return new ExpectEarlyCertificate(this, early);
            }));
  }

  /**
   * The early record is under the client's first suite, so it can be read only if we selected that.
   */
  private Optional<CertificateType> acceptableEarlyType(ClientHello hello) throws TlsException {
    if (!flow.context().asksForCertificate()
        || hello.suites().toList().get(0) != handshake.terms().suite().id().code()) {
      return Optional.empty();
    }
    int code = KemSteps.earlyCertificateType(hello);
    return handshake.settings().acceptedTypes().stream()
        .filter(type -> type.code() == code)
        .findFirst();
  }

  private record ExpectEarlyCertificate(AbbreviatedServer abbreviated, EarlySecret early)
      implements State.Expecting {
    @Override
    public State receive(Message message) throws TlsException {
      Credential credential =
          CertificateExchange.read(
                  abbreviated.handshake, message.expect(MessageType.CERTIFICATE), Extensions.NONE)
              .orElseThrow(() -> new TlsException(Misbehavior.EMPTY_CERTIFICATE));
      return abbreviated.server.trustClient(
          credential, client -> abbreviated.answer(early, client, message));
    }
  }

  /**
   * Anybody can send anybody's certificate, so the client counts as known only after its Finished.
   */
  private State answer(EarlySecret early, KemSteps.@Nullable Peer client, Message... earlyFlight)
      throws TlsException {
    Extensions.Builder accepted =
        new Extensions.Builder()
            .put(profile.storedAuthKey(), out -> out.u8(StoredAuthKey.ACCEPTED));
    if (client != null) {
      accepted.flag(profile.earlyAuth());
    }
    HandshakeKeys keys = flow.sendServerHello(early, accepted.build(), earlyFlight);
    flow.sendEncryptedExtensions(null);
    MainSecret main =
        steps.mainSecret(keys.stage(), client == null ? null : steps.sendEncapsulation(client));
    steps.sendFinished(main);
    ApplicationKeys application = ApplicationKeys.derive(handshake, main);
    handshake.writeWith(application.own());
    return steps.expectFinished(
        main,
        finished -> {
          handshake.readWith(application.peer());
          return flow.establish(
              client == null ? flow.context().anonymousClient() : steps.prove(client, finished),
              finished,
              application);
        });
  }
}
