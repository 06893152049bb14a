package org.mortisetls.authkem;

import java.util.List;
import java.util.Optional;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.internal.handshake.Handshake;
import org.mortisetls.core.internal.handshake.IdentityChoice;
import org.mortisetls.core.internal.handshake.Settings;
import org.mortisetls.core.internal.handshake.State;
import org.mortisetls.core.internal.server.ServerAuthenticationSeam;
import org.mortisetls.core.internal.server.ServerContext;
import org.mortisetls.core.internal.server.ServerFlow;
import org.mortisetls.core.internal.server.ServerIdentities;
import org.mortisetls.core.internal.server.SignatureAuthentication;
import org.mortisetls.core.internal.wire.ClientHello;
import org.mortisetls.core.keys.Identity;

/** Chooses between the abbreviated handshake, the full one, and signatures, in that order. */
record ServerSeam(AuthKemProfile profile) implements ServerAuthenticationSeam {
  /** Room for an early Certificate with a post-quantum chain. */
  private static final int SKIPPED_CERTIFICATE_BYTES = 64 * 1024;

  @Override
  public void check(Settings settings) {
    profile.check(settings);
  }

  @Override
  public boolean canUse(Identity identity, CryptoProvider provider) {
    return profile.canUse(identity, provider);
  }

  @Override
  public long earlyRecordBudget(ClientHello hello) {
    return hello.extensions().has(profile.earlyAuth()) ? SKIPPED_CERTIFICATE_BYTES : 0;
  }

  @Override
  public State authenticate(ServerFlow flow) throws TlsException {
    ServerContext context = flow.context();
    Handshake handshake = flow.handshake();
    if (handshake
        .quic()
        .isPresent()) { // QUIC has no encryption level for the keys that AuthKEM adds.
      return SIGNATURES.authenticate(flow);
    }
    KemServer server = new KemServer(flow, new KemSteps(handshake, profile));
    ServerIdentities identities = context.identities();
    List<Identity> candidates = identities.candidates();
    Optional<State> abbreviated = new AbbreviatedServer(server).start(candidates);
    if (abbreviated.isPresent()) {
      return abbreviated.get();
    }
    IdentityChoice.SchemeFinder kem =
        profile.finder(context.request().wishes().schemes(), handshake.settings().provider());
    Optional<IdentityChoice> choice = identities.findIdentity(candidates, kem);
    return choice.isPresent()
        ? server.runFull(choice.get().identity())
        : SignatureAuthentication.run(
            flow, identities.chooseIdentity(candidates, identities.signing()));
  }
}
