package org.mortisetls.api.crypto;

/** Keyed QUIC header protection (RFC 9001 section 5.4.1). One thread uses it at a time. */
public interface HeaderMask {
  /** Returns the five mask bytes for a 16-byte sample of ciphertext. */
  byte[] mask(byte[] sample);

  /** Overwrites the key, as far as the library allows. */
  default void wipe() {}
}
