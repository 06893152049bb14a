package org.mortisetls.authkem;

import java.util.Optional;
import java.util.function.Function;
import org.mortisetls.api.error.Incompatibility;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.internal.handshake.ApplicationKeys;
import org.mortisetls.core.internal.handshake.CertificateExchange;
import org.mortisetls.core.internal.handshake.FinishedProof;
import org.mortisetls.core.internal.handshake.Handshake;
import org.mortisetls.core.internal.handshake.HandshakeKeys;
import org.mortisetls.core.internal.handshake.PeerProof;
import org.mortisetls.core.internal.handshake.State;
import org.mortisetls.core.internal.schedule.HandshakeSecret;
import org.mortisetls.core.internal.schedule.MainSecret;
import org.mortisetls.core.internal.schedule.TrafficSecret;
import org.mortisetls.core.internal.server.ServerFlow;
import org.mortisetls.core.internal.wire.CodeList;
import org.mortisetls.core.internal.wire.Extensions;
import org.mortisetls.core.internal.wire.Message;
import org.mortisetls.core.keys.Identity;
import org.mortisetls.core.trust.Credential;

/** The server of a full AuthKEM handshake, in wire order. */
record KemServer(ServerFlow flow, KemSteps steps) {
  State runFull(Identity own) throws TlsException {
    Handshake handshake = flow.handshake();
    handshake.terms().authentication = AuthKem.FULL;
    HandshakeKeys keys = flow.sendServerHello(null, Extensions.NONE);
    flow.sendEncryptedExtensions(own.credential());
    // The drafts define no signing client under a KEM server, so signatures are for chains only.
    Extensions request =
        flow.requestCertificate(
                steps.schemes(),
                handshake.settings().chainSchemes().isEmpty()
                    ? CodeList.of(handshake.settings().schemes())
                    : handshake.settings().chainSchemes())
            .orElse(null);
    CertificateExchange.send(handshake, own.credential(), flow.context().request().wishes());
    return steps.expectEncapsulation(
        own,
        serverSecret -> {
          HandshakeSecret stage = steps.authenticateKeys(keys, serverSecret);
          return request == null
              ? finishAnonymous(stage)
              : new ExpectCertificate(this, stage, request);
        });
  }

  private record ExpectCertificate(KemServer server, HandshakeSecret stage, Extensions request)
      implements State.Expecting {
    @Override
    public State receive(Message message) throws TlsException {
      Optional<Credential> credential =
          CertificateExchange.receive(server.flow.handshake(), message, request);
      if (credential.isEmpty()) {
        return server.finishAnonymous(stage);
      }
      return server.trustClient(
          credential.get(),
          client ->
              server.finish(
                  server.steps.mainSecret(stage, server.steps.sendEncapsulation(client)),
                  finished -> server.steps.prove(client, finished)));
    }
  }

  /** An unacceptable certificate always aborts: its client waits for an encapsulation. */
  State trustClient(Credential credential, State.Next<KemSteps.Peer> next) throws TlsException {
    Handshake handshake = flow.handshake();
    handshake.engine().requireMessageBoundary();
    KemScheme scheme =
        steps
            .profile()
            .schemeFor(credential, steps.provider())
            .orElseThrow(
                () ->
                    new TlsException(
                        Incompatibility.UNUSABLE_PEER_KEY,
                        "no AuthKEM scheme takes the client's " + credential.publicKey()));
    return scheme.trust(
        handshake,
        handshake.verifier(),
        credential,
        trusted -> next.with(new KemSteps.Peer(trusted, scheme)));
  }

  private State finishAnonymous(HandshakeSecret stage) throws TlsException {
    PeerProof anonymous = flow.context().anonymousClient();
    return finish(steps.mainSecret(stage, null), finished -> anonymous);
  }

  private State finish(MainSecret main, Function<FinishedProof, PeerProof> client) {
    Handshake handshake = flow.handshake();
    return steps.expectFinished(
        main,
        finished -> {
          TrafficSecret peer = steps.clientApplicationSecret(main);
          handshake.readWith(peer);
          steps.sendFinished(main);
          ApplicationKeys application = ApplicationKeys.derive(handshake, main, peer);
          handshake.writeWith(application.own());
          return flow.establish(client.apply(finished), finished, application);
        });
  }
}
