package org.mortisetls.authkem;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import org.mortisetls.api.CipherSuite;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.api.SignatureScheme;
import org.mortisetls.api.crypto.Encapsulation;
import org.mortisetls.api.error.Misbehavior;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.api.key.PublicKeyInfo;
import org.mortisetls.api.key.Secret;
import org.mortisetls.core.handshake.Authentication;
import org.mortisetls.core.internal.spi.AuthenticationMethod;
import org.mortisetls.core.internal.spi.ClientHello;
import org.mortisetls.core.internal.spi.CodeList;
import org.mortisetls.core.internal.spi.Environment;
import org.mortisetls.core.internal.spi.ExtensionType;
import org.mortisetls.core.internal.spi.MessageType;
import org.mortisetls.core.internal.spi.Role;
import org.mortisetls.core.internal.spi.Step;
import org.mortisetls.core.internal.spi.WireReader;
import org.mortisetls.core.internal.spi.WireWriter;
import org.mortisetls.core.keys.Identity;
import org.mortisetls.core.trust.CertificateType;
import org.mortisetls.core.trust.Credential;
import org.mortisetls.core.trust.KeyUse;
import org.mortisetls.hpke.ReceiverKey;
import org.mortisetls.hpke.Sender;

/**
 * AuthKEM's two handshakes, as the steps that follow the server's first flight. The engine carries
 * them out.
 */
record KemMethod(AuthKemProfile profile, Environment environment, boolean writesUnconfirmed)
    implements AuthenticationMethod {
  /**
   * The drafts print these labels with a "tls13 " that HKDF-Expand-Label adds. It is there once.
   */
  private static final String CLIENT_FINISHED = "client finished";

  private static final String SERVER_FINISHED = "server finished";

  /** The client's hello has already challenged the server's key. */
  static final List<Step> ABBREVIATED =
      List.of(
          new Step.Challenge(Role.CLIENT),
          new Step.Finished(Role.SERVER, SERVER_FINISHED, false),
          new Step.Finished(Role.CLIENT, CLIENT_FINISHED, false));

  @Override
  public Authentication name() {
    return AuthKem.FULL;
  }

  @Override
  public List<Step> steps() {
    return List.of(
        new Step.Challenge(Role.SERVER),
        new Step.Rekey(
            new Step.Label("c ahs traffic", "CLIENT_AUTH_HANDSHAKE_TRAFFIC_SECRET"),
            new Step.Label("s ahs traffic", "SERVER_AUTH_HANDSHAKE_TRAFFIC_SECRET")),
        new Step.ClientCertificate(),
        new Step.Challenge(Role.CLIENT),
        new Step.Finished(Role.CLIENT, CLIENT_FINISHED, writesUnconfirmed),
        new Step.Finished(Role.SERVER, SERVER_FINISHED, false));
  }

  @Override
  public Step.Label earlyCertificateSecret() {
    return new Step.Label("c e hs traffic", "CLIENT_EARLY_HANDSHAKE_TRAFFIC_SECRET");
  }

  @Override
  public CodeList schemes() {
    return CodeList.of(profile.schemesOn(environment.provider()), scheme -> scheme.id().code());
  }

  @Override
  public Optional<SignatureScheme> schemeOf(Credential peer) {
    return profile.schemeFor(peer, environment.provider()).map(KemScheme::id);
  }

  @Override
  public Optional<SignatureScheme> schemeOf(Identity own) {
    return own.key() instanceof ReceiverKey ? schemeOf(own.credential()) : Optional.empty();
  }

  @Override
  public KeyUse keyUse(SignatureScheme scheme) {
    return KemScheme.useOf(schemeFor(scheme.keyAlgorithm()).kem());
  }

  KemScheme schemeFor(KeyAlgorithm key) {
    return profile.schemeFor(key, environment.provider()).orElseThrow();
  }

  @Override
  public MessageType challengeType() {
    return profile.encapsulation();
  }

  @Override
  public Encapsulation challenge(Role holder, PublicKeyInfo key, CipherSuite suite)
      throws TlsException {
    Sender sender = schemeFor(key.algorithm()).encapsulate(environment, key);
    try {
      return new Encapsulation(
          kemEncapsulation(sender.enc()), KemScheme.secret(sender::export, holder, suite));
    } finally {
      sender.wipe();
    }
  }

  /** Returns the body of a KEMEncapsulation: an empty request context, and {@code enc}. */
  static byte[] kemEncapsulation(byte[] enc) {
    return WireWriter.encode(out -> out.u8(0).opaque16(enc));
  }

  @Override
  public CompletionStage<Secret> answer(
      Role holder, Identity own, byte[] challenge, CipherSuite suite) throws TlsException {
    WireReader in = new WireReader(challenge, challengeType().name());
    if (in.vector8().hasMore()) {
      throw new TlsException(Misbehavior.WRONG_REQUEST_CONTEXT);
    }
    return schemeFor(own.key().algorithm())
        .decapsulate(environment, own, in.whole(WireReader::opaque16))
        .thenApply(
            receiver -> {
              try {
                return KemScheme.secret(receiver::export, holder, suite);
              } finally {
                receiver.wipe();
              }
            });
  }

  /** No type is negotiated yet, so an early Certificate has the first that the client lists. */
  static int earlyCertificateType(ClientHello hello) throws TlsException {
    return hello
        .extensions()
        .parse(ExtensionType.CLIENT_CERTIFICATE_TYPE, in -> CodeList.read8(in.vector8()))
        .map(types -> types.toList().get(0))
        .orElse(CertificateType.X509.code());
  }
}
