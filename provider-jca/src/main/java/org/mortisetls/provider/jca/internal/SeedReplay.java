package org.mortisetls.provider.jca.internal;

import java.nio.ByteBuffer;
import java.security.SecureRandom;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.key.Secret;

/**
 * Feeds a seed to a key generator. The JDK reads no ML-KEM or ML-DSA seeds, but FIPS 203 and 204
 * define key generation as a function of just those random bytes.
 */
@SuppressWarnings("serial") // Never serialised.
final class SeedReplay extends SecureRandom {
  private final ByteBuffer unread;

  SeedReplay(Secret seed) {
    unread = ByteBuffer.wrap(seed.exposeSecret());
  }

  @Override
  public void nextBytes(byte[] bytes) {
    if (bytes.length > unread.remaining()) {
      throw new UnsupportedOperationException("the key generator wants more than a seed");
    }
    unread.get(bytes);
  }

  /** Refuses the key of a generator that drew its randomness elsewhere. */
  void requireConsumed() throws CryptoException {
    if (unread.hasRemaining()) {
      throw new CryptoException("the JCA provider cannot make a key from its seed");
    }
  }
}
