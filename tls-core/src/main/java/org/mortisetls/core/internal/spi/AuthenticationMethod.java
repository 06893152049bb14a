package org.mortisetls.core.internal.spi;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import org.mortisetls.api.CipherSuite;
import org.mortisetls.api.SignatureScheme;
import org.mortisetls.api.crypto.Encapsulation;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.api.key.PublicKeyInfo;
import org.mortisetls.api.key.Secret;
import org.mortisetls.core.handshake.Authentication;
import org.mortisetls.core.keys.Identity;
import org.mortisetls.core.trust.Credential;
import org.mortisetls.core.trust.KeyUse;

/**
 * A way for a key to prove itself without signing: the peer sends it a secret, and the Finished
 * values depend on that secret. Both sides use the same methods.
 */
public interface AuthenticationMethod {
  /** Returns the name of the full handshake, in which the server sends its Certificate. */
  Authentication name();

  /** Returns the steps of the full handshake that follow the server's Certificate. */
  List<Step> steps();

  /** Returns the schemes that we can compute, for signature_algorithms. */
  CodeList schemes();

  /** Returns the scheme of a peer's Certificate, if its key is for this method. */
  Optional<SignatureScheme> schemeOf(Credential peer);

  /**
   * Returns the scheme of an identity of ours, if it can be shown in a Certificate for this method.
   */
  Optional<SignatureScheme> schemeOf(Identity own);

  /** Returns what a certificate must allow its key to do under {@code scheme}. */
  KeyUse keyUse(SignatureScheme scheme);

  /** Returns the type of the message that carries a challenge. */
  MessageType challengeType();

  /** Returns the body of a challenge to the key of {@code holder}, with the secret in it. */
  Encapsulation challenge(Role holder, PublicKeyInfo key, CipherSuite suite) throws TlsException;

  /** Recovers the secret from the body of a challenge to our key. It may pause. */
  CompletionStage<Secret> answer(Role holder, Identity own, byte[] challenge, CipherSuite suite)
      throws TlsException;

  /**
   * Names the secret, derived from the Early Secret, that protects a Certificate sent with the
   * hello.
   */
  Step.Label earlyCertificateSecret();
}
