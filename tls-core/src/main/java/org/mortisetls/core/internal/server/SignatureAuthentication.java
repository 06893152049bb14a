package org.mortisetls.core.internal.server;

import java.util.Optional;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.internal.handshake.ApplicationKeys;
import org.mortisetls.core.internal.handshake.CertificateExchange;
import org.mortisetls.core.internal.handshake.CertificateVerify;
import org.mortisetls.core.internal.handshake.Handshake;
import org.mortisetls.core.internal.handshake.HandshakeKeys;
import org.mortisetls.core.internal.handshake.IdentityChoice;
import org.mortisetls.core.internal.handshake.PeerProof;
import org.mortisetls.core.internal.handshake.State;
import org.mortisetls.core.internal.wire.CodeList;
import org.mortisetls.core.internal.wire.Extensions;
import org.mortisetls.core.internal.wire.Message;
import org.mortisetls.core.trust.Credential;

/** The ordinary TLS 1.3 server, which signs with the key of its certificate. */
public final class SignatureAuthentication {
  private SignatureAuthentication() {}

  static State authenticate(ServerFlow flow) throws TlsException {
    ServerContext context = flow.context();
    ServerIdentities identities = context.identities();
    return run(flow, identities.chooseIdentity(identities.candidates(), identities.signing()));
  }

  public static State run(ServerFlow flow, IdentityChoice signer) throws TlsException {
    Handshake handshake = flow.handshake();
    HandshakeKeys keys = flow.sendServerHello(null, Extensions.NONE);
    flow.sendEncryptedExtensions(signer.credential());
    Extensions request =
        flow.requestCertificate(
                CodeList.of(handshake.settings().schemes()), handshake.settings().chainSchemes())
            .orElse(null);
    CertificateExchange.send(handshake, signer.credential(), flow.context().request().wishes());
    return CertificateVerify.send(
        handshake,
        signer,
        signed -> {
          ApplicationKeys application = flow.sendFinished(keys);
          State.Next<PeerProof> finish = client -> flow.expectFinished(keys, application, client);
          return request == null
              ? finish.with(flow.context().anonymousClient())
              : new ExpectCertificate(flow, request, finish);
        });
  }

  private record ExpectCertificate(ServerFlow flow, Extensions request, State.Next<PeerProof> next)
      implements State.Expecting {
    @Override
    public State receive(Message message) throws TlsException {
      Optional<Credential> credential =
          CertificateExchange.receive(flow.handshake(), message, request);
      return credential.isEmpty()
          ? next.with(flow.context().anonymousClient())
          : CertificateVerify.expect(flow.handshake(), credential.get(), next);
    }
  }
}
