package org.mortisetls.api.key;

import java.util.List;
import java.util.concurrent.CompletionStage;
import org.mortisetls.api.SignatureScheme;

/** A private key that signs. It is used from many threads at once. */
public interface SigningKey extends PrivateKeyHandle {
  /** Returns the schemes that the key can sign with, most preferred first. */
  List<SignatureScheme> schemes();

  /**
   * Signs {@code message}, which is not hashed yet. A stage that is not complete on return pauses
   * the handshake until it is.
   */
  CompletionStage<byte[]> sign(SignatureScheme scheme, byte[] message);

  /**
   * Tells whether a FIPS 140 module signs with {@code scheme}, and approves of it with this key.
   */
  default boolean isFips(SignatureScheme scheme) {
    return false;
  }

  /** Overwrites or frees the key, as far as its library allows. Signing may fail from then on. */
  default void wipe() {}
}
