package org.mortisetls.api.crypto;

import java.util.Arrays;
import org.mortisetls.api.HashAlgorithm;
import org.mortisetls.api.internal.Bytes;
import org.mortisetls.api.internal.key.Hkdf;
import org.mortisetls.api.key.Secret;

/** A hash function, with the HMAC and HKDF that are built on it. */
public interface HashFunction extends Primitive {
  /** Returns which hash this is. */
  HashAlgorithm algorithm();

  /** Starts a hash of input that arrives in parts. */
  Digest start();

  /** Computes the HMAC (RFC 2104) of the concatenated {@code parts}. The key may be empty. */
  byte[] hmac(Secret key, byte[]... parts);

  /** Hashes the concatenated {@code parts}. */
  default byte[] hash(byte[]... parts) {
    Digest digest = start();
    for (byte[] part : parts) {
      digest.update(part);
    }
    byte[] hash = digest.current();
    digest.wipe();
    return hash;
  }

  /** HKDF-Extract (RFC 5869 section 2.2). */
  default Secret extract(Secret salt, Secret inputKeyMaterial) {
    return Secret.wrap(hmac(salt, inputKeyMaterial.exposeSecret()));
  }

  /** HKDF-Expand (RFC 5869 section 2.3), for a length of up to 255 digests. */
  default Secret expand(Secret pseudorandomKey, byte[] info, int length) {
    return Hkdf.expand(parts -> hmac(pseudorandomKey, parts), info, length);
  }

  /** Prepares a key for several HMACs. The caller may wipe {@code key} once this returns. */
  default HmacKey key(Secret key) {
    return new CopiedHmacKey(this, key.copy());
  }

  /** The PRF of TLS 1.2 (RFC 5246 section 5). */
  default Secret prf(Secret secret, byte[] label, byte[] seed, int length) {
    byte[] output = new byte[length];
    HmacKey key = key(secret);
    try {
      byte[] chain = Bytes.concat(label, seed);
      for (int done = 0; done < length; done += algorithm().length()) {
        chain = key.hmac(chain);
        byte[] block = key.hmac(chain, label, seed);
        System.arraycopy(block, 0, output, done, Math.min(block.length, length - done));
        Arrays.fill(block, (byte) 0);
      }
      return Secret.wrap(output);
    } finally {
      key.wipe();
    }
  }
}
