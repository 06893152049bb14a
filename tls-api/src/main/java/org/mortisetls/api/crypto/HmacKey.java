package org.mortisetls.api.crypto;

import org.mortisetls.api.internal.key.Hkdf;
import org.mortisetls.api.key.Secret;

/** An HMAC key that is prepared once and used several times. One thread uses it at a time. */
public interface HmacKey {
  /** Computes the HMAC (RFC 2104) of the concatenated {@code parts}. */
  byte[] hmac(byte[]... parts);

  /** HKDF-Expand (RFC 5869 section 2.3) with this key, for a length of up to 255 digests. */
  default Secret expand(byte[] info, int length) {
    return Hkdf.expand(this::hmac, info, length);
  }

  /** Overwrites the key, as far as the library allows. */
  default void wipe() {}
}
