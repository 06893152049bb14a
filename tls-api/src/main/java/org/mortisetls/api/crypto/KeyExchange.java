package org.mortisetls.api.crypto;

import java.security.SecureRandom;
import org.mortisetls.api.NamedGroup;
import org.mortisetls.api.error.CryptoException;

/**
 * An ephemeral key exchange in the shape of a KEM: one side offers a share, the other answers it.
 * Shares and secrets have the form that TLS gives them.
 */
public interface KeyExchange extends Primitive {
  /** Returns which group this is. */
  NamedGroup group();

  /** Makes a fresh key pair, as the side that speaks first. */
  KeyShare offer(SecureRandom random);

  /**
   * Answers the peer's share with a fresh key.
   *
   * @throws CryptoException if the share has the wrong length, is off the curve, is of low order,
   *     or is otherwise invalid
   */
  Encapsulation answer(byte[] peerShare, SecureRandom random) throws CryptoException;

  /**
   * Tells whether this is a hybrid in which {@code exchange} computes one half. Only then does a
   * client send that {@linkplain KeyShare#component half} in place of a share of {@code exchange}.
   */
  default boolean includes(KeyExchange exchange) {
    return false;
  }
}
