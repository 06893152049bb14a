package org.mortisetls.api.crypto;

import java.util.Optional;
import org.mortisetls.api.NamedGroup;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.key.Secret;

/** The ephemeral key of the side that speaks first. It completes one exchange at most. */
public interface KeyShare {
  /** Returns the bytes to send. */
  byte[] publicShare();

  /**
   * Computes the shared secret.
   *
   * @throws CryptoException if the peer's answer is invalid
   */
  Secret complete(byte[] peerShare) throws CryptoException;

  /** Returns the part of a hybrid share that can be offered by itself as {@code group}. */
  default Optional<KeyShare> component(NamedGroup group) {
    return Optional.empty();
  }

  /** Overwrites the private key, and that of any component, as far as the library allows. */
  default void wipe() {}
}
