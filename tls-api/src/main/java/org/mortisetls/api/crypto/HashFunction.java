package org.mortisetls.api.crypto;

import java.util.Arrays;
import org.mortisetls.api.HashAlgorithm;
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
    return digest.current();
  }

  /** HKDF-Extract (RFC 5869 section 2.2). */
  default Secret extract(Secret salt, Secret inputKeyMaterial) {
    return Secret.wrap(hmac(salt, inputKeyMaterial.exposeSecret()));
  }

  /** HKDF-Expand (RFC 5869 section 2.3), for a length of up to 255 digests. */
  default Secret expand(Secret pseudorandomKey, byte[] info, int length) {
    int longest = 255 * algorithm().length();
    if (length < 0 || length > longest) {
      throw new IllegalArgumentException(
          "HKDF with " + algorithm() + " gives 0 to " + longest + " bytes, not " + length);
    }
    byte[] block = hmac(pseudorandomKey, info, new byte[] {1});
    if (block.length == length) {
      return Secret.wrap(block);
    }
    byte[] output = Arrays.copyOf(block, length);
    for (int done = block.length, counter = 2; done < length; done += block.length, counter++) {
      byte[] previous = block;
      block = hmac(pseudorandomKey, previous, info, new byte[] {(byte) counter});
      Arrays.fill(previous, (byte) 0);
      System.arraycopy(block, 0, output, done, Math.min(block.length, length - done));
    }
    Arrays.fill(block, (byte) 0);
    return Secret.wrap(output);
  }
}
