package org.mortisetls.api.crypto;

import org.mortisetls.api.SignatureScheme;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.key.PrivateKeyInfo;
import org.mortisetls.api.key.PublicKeyInfo;

/**
 * One signature scheme. An ECDSA scheme stands for its hash and takes a key on any of the three
 * NIST curves, as certificates and TLS 1.2 need; the engine ties it to one curve under TLS 1.3.
 */
public interface SignatureFunction extends Primitive {
  /** Signs with one loaded key, from many threads at once. */
  interface Signer {
    /** Signs {@code message}, which is not hashed yet. */
    byte[] sign(byte[] message) throws CryptoException;

    /** Tells whether a FIPS 140 module signs, and approves of the scheme with this key. */
    default boolean isFips() {
      return false;
    }

    /** Overwrites the key, as far as the library allows. Another thread may still be signing. */
    default void wipe() {}
  }

  /** Returns which scheme this is. */
  SignatureScheme scheme();

  /**
   * Tells whether {@code signature} is valid. One that does not parse is not.
   *
   * @throws CryptoException if the key is invalid, or not of the scheme's kind
   */
  boolean verify(PublicKeyInfo key, byte[] message, byte[] signature) throws CryptoException;

  /**
   * Like {@link #verify}, for an RSASSA-PSS signature whose salt is {@code saltLength} bytes long.
   * TLS fixes that length at a digest's, but certificates, CRLs and OCSP responses do not.
   *
   * @throws CryptoException if the key is invalid or forbids so short a salt, or if this scheme or
   *     its library takes no other salt length
   */
  default boolean verifyWithSaltLength(
      PublicKeyInfo key, byte[] message, byte[] signature, int saltLength) throws CryptoException {
    throw new CryptoException(
        "%s cannot verify %s with a salt of %d bytes".formatted(library(), scheme(), saltLength));
  }

  /**
   * Loads a private key. The caller may wipe {@code key} once this returns.
   *
   * @throws CryptoException if the key is invalid, or unfit for the scheme
   */
  Signer signer(PrivateKeyInfo key) throws CryptoException;
}
