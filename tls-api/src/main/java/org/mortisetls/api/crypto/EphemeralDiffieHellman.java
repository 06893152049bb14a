package org.mortisetls.api.crypto;

import java.security.SecureRandom;
import org.mortisetls.api.NamedGroup;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.key.Secret;

/** ECDHE in the shape of a KEM. */
record EphemeralDiffieHellman(NamedGroup group, DiffieHellman curve) implements KeyExchange {
  @Override
  public String library() {
    return curve.library();
  }

  @Override
  public boolean isFips() {
    return curve.isFips();
  }

  @Override
  public KeyShare offer(SecureRandom random) {
    return new Share(curve.generate(random));
  }

  @Override
  public Encapsulation answer(byte[] peerShare, SecureRandom random) throws CryptoException {
    DiffieHellman.Key key = curve.generate(random);
    try {
      return new Encapsulation(key.publicKey(), key.agree(peerShare));
    } finally {
      key.wipe();
    }
  }

  private record Share(DiffieHellman.Key key) implements KeyShare {
    @Override
    public byte[] publicShare() {
      return key.publicKey();
    }

    @Override
    public Secret complete(byte[] peerShare) throws CryptoException {
      return key.agree(peerShare);
    }

    @Override
    public void wipe() {
      key.wipe();
    }
  }
}
