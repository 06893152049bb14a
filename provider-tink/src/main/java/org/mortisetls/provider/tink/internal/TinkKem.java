package org.mortisetls.provider.tink.internal;

import java.security.GeneralSecurityException;
import java.security.SecureRandom;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.crypto.Encapsulation;
import org.mortisetls.api.crypto.Kem;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.hpke.KemId;
import org.mortisetls.api.internal.algorithm.Curve;
import org.mortisetls.api.key.Secret;

/**
 * A KEM under Tink's key schedule. Tink decapsulates where it has the KEM. It keeps its results of
 * encapsulation to itself, so the sender's side is {@code base}, which runs on Tink's KDF.
 */
record TinkKem(Kem base, @Nullable Decapsulator decapsulator) implements Kem {
  interface Decapsulator {
    byte[] decapsulate(Kem.Key key, byte[] enc, byte @Nullable [] senderKey)
        throws GeneralSecurityException;
  }

  @Override
  public KemId id() {
    return base.id();
  }

  @Override
  public String library() {
    return base.library().equals(TinkFactory.LIBRARY)
        ? TinkFactory.LIBRARY
        : TinkFactory.LIBRARY + " over " + base.library();
  }

  @Override
  public Key derive(Secret inputKeyMaterial) throws CryptoException {
    return adopt(base.derive(inputKeyMaterial));
  }

  @Override
  public Key load(Secret privateKey) throws CryptoException {
    return adopt(base.load(privateKey));
  }

  @Override
  public Encapsulation encapsulate(byte[] receiverKey, SecureRandom random) throws CryptoException {
    return base.encapsulate(receiverKey, random);
  }

  private Key adopt(Key key) throws CryptoException {
    return decapsulator == null ? key : new Pair(Curve.of(id().keyAlgorithm()), key, decapsulator);
  }

  private record Pair(Curve curve, Key base, Decapsulator tink) implements Key {
    @Override
    public byte[] publicKey() {
      return base.publicKey();
    }

    @Override
    public Secret privateKey() {
      return base.privateKey();
    }

    @Override
    public Secret decapsulate(byte[] enc, byte @Nullable [] senderKey) throws CryptoException {
      try {
        return Secret.wrap(tink.decapsulate(base, enc, senderKey));
      } catch (GeneralSecurityException | IllegalStateException e) {
        throw curve.invalidPublicKey(e);
      }
    }

    @Override
    public Encapsulation authEncapsulate(byte[] receiverKey, SecureRandom random)
        throws CryptoException {
      return base.authEncapsulate(receiverKey, random);
    }

    @Override
    public void wipe() {
      base.wipe();
    }
  }
}
