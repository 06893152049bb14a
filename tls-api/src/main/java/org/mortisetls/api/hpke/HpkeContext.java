package org.mortisetls.api.hpke;

import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.key.Secret;

/**
 * One side's state after setup, as a provider implements it. One thread uses it at a time, and is
 * kept from sealing or opening under the export-only AEAD.
 */
public interface HpkeContext {
  /** The sender's side. */
  interface Sealing extends HpkeContext {
    /** Returns the encapsulated key. */
    byte[] enc();

    /**
     * Seals the next message.
     *
     * @throws CryptoException if the sequence number is exhausted
     */
    byte[] seal(byte[] aad, byte[] plaintext) throws CryptoException;
  }

  /** The receiver's side. */
  interface Opening extends HpkeContext {
    /**
     * Opens the next message. A failure leaves the context as it was.
     *
     * @throws CryptoException if the message is not authentic, or the sequence number is exhausted
     */
    byte[] open(byte[] aad, byte[] ciphertext) throws CryptoException;
  }

  /** Derives a secret of 1 to 255 digests' length (RFC 9180 section 5.3). */
  Secret export(byte[] exporterContext, int length);

  /** Overwrites the secrets, as far as the library allows. */
  default void wipe() {}
}
