package org.mortisetls.provider.tink.internal;

import com.google.crypto.tink.subtle.X25519;
import java.security.InvalidKeyException;
import java.security.SecureRandom;
import org.mortisetls.api.crypto.DiffieHellman;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.internal.Bytes;
import org.mortisetls.api.internal.algorithm.Curve;
import org.mortisetls.api.key.Secret;

/** Tink's own X25519. */
final class TinkX25519 implements DiffieHellman {
  private static final Curve CURVE = Curve.X25519;

  @Override
  public String library() {
    return TinkFactory.LIBRARY;
  }

  @Override
  public Key generate(SecureRandom random) {
    return new Pair(Secret.random(CURVE.scalarLength(), random));
  }

  @Override
  public Key load(Secret privateKey) throws CryptoException {
    Bytes.requireLength(privateKey.exposeSecret(), CURVE.scalarLength(), CURVE, "private key");
    return new Pair(privateKey.copy());
  }

  private static final class Pair implements Key {
    private final Secret scalar;
    private final byte[] publicKey;

    Pair(Secret scalar) {
      this.scalar = scalar;
      try {
        publicKey = X25519.publicFromPrivate(scalar.exposeSecret());
      } catch (InvalidKeyException e) {
        throw new IllegalStateException("Tink refused a key of 32 bytes", e);
      }
    }

    @Override
    public byte[] publicKey() {
      return publicKey.clone();
    }

    @Override
    public Secret agree(byte[] peerKey) throws CryptoException {
      CURVE.checkPublicKeyForm(peerKey);
      try {
        return CURVE.nonZero(X25519.computeSharedSecret(scalar.exposeSecret(), peerKey));
      } catch (InvalidKeyException | IllegalStateException e) {
        throw CURVE.invalidPublicKey(e);
      }
    }

    @Override
    public void wipe() {
      scalar.wipe();
    }
  }
}
