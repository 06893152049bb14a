package org.mortisetls.api.internal.algorithm;

import java.math.BigInteger;
import java.security.SecureRandom;
import org.mortisetls.api.NamedGroup;
import org.mortisetls.api.crypto.Encapsulation;
import org.mortisetls.api.crypto.KeyExchange;
import org.mortisetls.api.crypto.KeyShare;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.key.Secret;

/**
 * Fits a library's Diffie-Hellman in a finite field to TLS 1.3, whose checks and padding are done
 * here.
 */
public abstract class FiniteFieldExchange implements KeyExchange {
  /** One of the library's key pairs. */
  protected interface Pair {
    BigInteger publicValue();

    /**
     * Takes a value that is in range. Returns the secret in big-endian order, with any number of
     * leading zeros.
     */
    byte[] agree(BigInteger peerValue) throws CryptoException;

    default void wipe() {}
  }

  protected final FiniteField field;

  protected FiniteFieldExchange(FiniteField field) {
    this.field = field;
  }

  protected abstract Pair generate(SecureRandom random);

  @Override
  public final NamedGroup group() {
    return field.group();
  }

  @Override
  public final KeyShare offer(SecureRandom random) {
    return new Share(field, generate(random));
  }

  @Override
  public final Encapsulation answer(byte[] peerShare, SecureRandom random) throws CryptoException {
    field.readShare(peerShare); // A bad share is refused before it has cost us a key.
    KeyShare own = offer(random);
    try {
      return new Encapsulation(own.publicShare(), own.complete(peerShare));
    } finally {
      own.wipe();
    }
  }

  private record Share(FiniteField field, Pair pair) implements KeyShare {
    @Override
    public byte[] publicShare() {
      return field.padded(pair.publicValue().toByteArray());
    }

    @Override
    public Secret complete(byte[] peerShare) throws CryptoException {
      return Secret.wrap(field.padded(pair.agree(field.readShare(peerShare))));
    }

    @Override
    public void wipe() {
      pair.wipe();
    }
  }
}
