package org.mortisetls.api.crypto;

import java.security.SecureRandom;
import org.mortisetls.api.NamedGroup;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.key.Secret;

/**
 * Diffie-Hellman on one curve, from which a TLS group and an HPKE KEM can be built. Public keys are
 * uncompressed points (SEC 1) or the byte strings of RFC 7748.
 */
public interface DiffieHellman extends Primitive {
  /** A key pair, used from many threads at once. */
  interface Key {
    /** Returns the public key. */
    byte[] publicKey();

    /**
     * Computes the shared x-coordinate.
     *
     * @throws CryptoException if the peer's key has the wrong length or form, is off the curve, or
     *     is of low order
     */
    Secret agree(byte[] peerKey) throws CryptoException;

    /** Overwrites the private key, as far as the library allows. */
    default void wipe() {}
  }

  /** Makes a fresh key pair. */
  Key generate(SecureRandom random);

  /**
   * Loads a private scalar of the curve's fixed length. The caller may wipe it once this returns.
   *
   * @throws CryptoException if the scalar is out of range
   */
  Key load(Secret privateKey) throws CryptoException;

  /** Returns this curve as a TLS group. */
  default KeyExchange asKeyExchange(NamedGroup group) {
    return new EphemeralDiffieHellman(group, this);
  }
}
