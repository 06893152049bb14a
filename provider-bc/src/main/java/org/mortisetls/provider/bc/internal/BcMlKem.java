package org.mortisetls.provider.bc.internal;

import java.security.SecureRandom;
import javax.security.auth.DestroyFailedException;
import org.bouncycastle.crypto.SecretWithEncapsulation;
import org.bouncycastle.crypto.kems.MLKEMExtractor;
import org.bouncycastle.crypto.kems.MLKEMGenerator;
import org.bouncycastle.crypto.params.MLKEMParameters;
import org.bouncycastle.crypto.params.MLKEMPrivateKeyParameters;
import org.bouncycastle.crypto.params.MLKEMPublicKeyParameters;
import org.mortisetls.api.NamedGroup;
import org.mortisetls.api.crypto.Encapsulation;
import org.mortisetls.api.crypto.KeyExchange;
import org.mortisetls.api.crypto.KeyShare;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.internal.algorithm.MlKem;
import org.mortisetls.api.key.Secret;

/** ML-KEM as a key exchange. */
record BcMlKem(MlKem sizes) implements KeyExchange {
  @Override
  public NamedGroup group() {
    return sizes.group();
  }

  @Override
  public String library() {
    return BcFactory.LIBRARY;
  }

  MLKEMParameters parameters() {
    return switch (sizes) {
      case ML_KEM_512 -> MLKEMParameters.ml_kem_512;
      case ML_KEM_768 -> MLKEMParameters.ml_kem_768;
      case ML_KEM_1024 -> MLKEMParameters.ml_kem_1024;
    };
  }

  @Override
  public KeyShare offer(SecureRandom random) {
    Secret seed = Secret.random(MlKem.SEED_LENGTH, random);
    var key = new MLKEMPrivateKeyParameters(parameters(), seed.exposeSecret());
    seed.wipe();
    return new Share(sizes, key);
  }

  @Override
  public Encapsulation answer(byte[] peerShare, SecureRandom random) throws CryptoException {
    sizes.checkPublicKeyLength(peerShare);
    SecretWithEncapsulation result;
    try {
      result =
          new MLKEMGenerator(random)
              .generateEncapsulated(new MLKEMPublicKeyParameters(parameters(), peerShare));
    } catch (IllegalArgumentException e) { // The modulus check of FIPS 203 section 7.2.
      throw new CryptoException("the " + sizes + " public key has a coefficient out of range", e);
    }
    var answer = new Encapsulation(result.getEncapsulation(), Secret.wrap(result.getSecret()));
    try {
      result.destroy(); // What it gave out were copies.
    } catch (DestroyFailedException e) {
      throw new IllegalStateException("the " + sizes + " secret could not be wiped", e);
    }
    return answer;
  }

  private record Share(MlKem sizes, MLKEMPrivateKeyParameters key) implements KeyShare {
    @Override
    public byte[] publicShare() {
      return key.getPublicKey();
    }

    @Override
    public Secret complete(byte[] peerShare) throws CryptoException {
      sizes.checkCiphertext(peerShare);
      return Secret.wrap(new MLKEMExtractor(key).extractSecret(peerShare));
    }

    @Override
    public void wipe() {
      key.destroy();
    }
  }
}
