package org.mortisetls.api.internal.algorithm;

import java.security.SecureRandom;
import org.mortisetls.api.crypto.DiffieHellman;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.key.Secret;

/** Fits a library whose X25519 (RFC 7748) works on arrays to {@link DiffieHellman}. */
public abstract class ArrayX25519 implements DiffieHellman {
  protected static final Curve CURVE = Curve.X25519;

  protected ArrayX25519() {}

  protected abstract byte[] multiplyBase(byte[] scalar);

  /** Takes a point of the right length. One of low order may be refused, or give zeros. */
  protected abstract byte[] multiply(byte[] scalar, byte[] point) throws CryptoException;

  @Override
  public final Key generate(SecureRandom random) {
    return new Pair(Secret.random(CURVE.scalarLength(), random));
  }

  @Override
  public final Key load(Secret privateKey) throws CryptoException {
    CURVE.checkPrivateKeyLength(privateKey);
    return new Pair(privateKey.copy());
  }

  private final class Pair implements Key {
    private final Secret scalar;
    private final byte[] publicKey;

    Pair(Secret scalar) {
      this.scalar = scalar;
      publicKey = multiplyBase(scalar.exposeSecret());
    }

    @Override
    public byte[] publicKey() {
      return publicKey.clone();
    }

    @Override
    public Secret agree(byte[] peerKey) throws CryptoException {
      CURVE.checkPublicKeyForm(peerKey);
      byte[] product = multiply(scalar.exposeSecret(), peerKey);
      scalar.requireUnwiped(); // Anybody could compute the product with a scalar of zeros.
      return CURVE.nonZero(product);
    }

    @Override
    public void wipe() {
      scalar.wipe();
    }
  }
}
