package org.mortisetls.provider.bc.internal;

import java.security.SecureRandom;
import org.bouncycastle.math.ec.rfc7748.X25519;
import org.mortisetls.api.crypto.DiffieHellman;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.internal.Bytes;
import org.mortisetls.api.internal.algorithm.Curve;
import org.mortisetls.api.key.Secret;

/** X25519 (RFC 7748). */
final class BcX25519 implements DiffieHellman {
  @Override
  public String library() {
    return BcFactory.LIBRARY;
  }

  @Override
  public Key generate(SecureRandom random) {
    return new Pair(Secret.random(X25519.SCALAR_SIZE, random));
  }

  @Override
  public Key load(Secret privateKey) throws CryptoException {
    Bytes.requireLength(privateKey.exposeSecret(), X25519.SCALAR_SIZE, Curve.X25519, "private key");
    return new Pair(privateKey.copy());
  }

  private static final class Pair implements Key {
    private final Secret scalar;
    private final byte[] publicKey = new byte[X25519.POINT_SIZE];

    Pair(Secret scalar) {
      this.scalar = scalar;
      X25519.generatePublicKey(scalar.exposeSecret(), 0, publicKey, 0);
    }

    @Override
    public byte[] publicKey() {
      return publicKey.clone();
    }

    @Override
    public Secret agree(byte[] peerKey) throws CryptoException {
      Curve.X25519.checkPublicKeyForm(peerKey);
      byte[] secret = new byte[X25519.POINT_SIZE];
      X25519.scalarMult(scalar.exposeSecret(), 0, peerKey, 0, secret, 0);
      return Curve.X25519.nonZero(secret);
    }

    @Override
    public void wipe() {
      scalar.wipe();
    }
  }
}
