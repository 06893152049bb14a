package org.mortisetls.provider.jca.internal;

import java.security.GeneralSecurityException;
import java.security.InvalidAlgorithmParameterException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.Provider;
import java.security.PublicKey;
import java.security.SecureRandom;
import java.security.spec.NamedParameterSpec;
import java.util.Arrays;
import org.mortisetls.api.NamedGroup;
import org.mortisetls.api.crypto.Encapsulation;
import org.mortisetls.api.crypto.KeyExchange;
import org.mortisetls.api.crypto.KeyShare;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.internal.algorithm.MlKem;
import org.mortisetls.api.key.PublicKeyInfo;
import org.mortisetls.api.key.Secret;

/** ML-KEM as a key exchange. */
final class JcaMlKem implements KeyExchange {
  private static final int MODULUS = 3329;
  private static final int RHO_LENGTH = 32;

  private final MlKem parameters;
  private final Provider provider;
  private final JcaKeys keys;
  private final KemApi kem;
  private final boolean takesRandom;

  JcaMlKem(MlKem parameters, Provider provider) throws GeneralSecurityException {
    this.parameters = parameters;
    this.provider = provider;
    keys = new JcaKeys(parameters.toString(), provider);
    kem = new KemApi(parameters.toString(), provider);
    takesRandom = takesRandom(KeyPairGenerator.getInstance(parameters.toString(), provider));
  }

  /** Native providers draw their own randomness, and some refuse to be given any. */
  private boolean takesRandom(KeyPairGenerator generator) {
    try {
      generator.initialize(new NamedParameterSpec(parameters.toString()));
      return true;
    } catch (InvalidAlgorithmParameterException | UnsupportedOperationException e) {
      return false;
    }
  }

  /** Returns this object, if its provider can be given a seed to make a key from. */
  JcaMlKem seedable() throws GeneralSecurityException {
    if (!takesRandom) {
      throw new GeneralSecurityException("the key generator takes no randomness");
    }
    return this;
  }

  @Override
  public NamedGroup group() {
    return parameters.group();
  }

  @Override
  public String library() {
    return ProviderList.library(provider);
  }

  @Override
  public KeyShare offer(SecureRandom random) {
    try {
      var generator = KeyPairGenerator.getInstance(parameters.toString(), provider);
      if (takesRandom) {
        generator.initialize(new NamedParameterSpec(parameters.toString()), random);
      }
      return new Share(generator.generateKeyPair());
    } catch (GeneralSecurityException e) {
      throw ProviderList.broken(provider, e);
    }
  }

  @Override
  public Encapsulation answer(byte[] peerShare, SecureRandom random) throws CryptoException {
    checkPublicKey(peerShare);
    PublicKey key =
        keys.publicKey(PublicKeyInfo.of(parameters.keyAlgorithm(), peerShare).encoded());
    try {
      return kem.encapsulate(key, random);
    } catch (GeneralSecurityException e) {
      throw ProviderList.broken(provider, e);
    }
  }

  /** FIPS 203 section 7.2, which the JCA does not promise. */
  private void checkPublicKey(byte[] key) throws CryptoException {
    parameters.checkPublicKeyLength(key);
    for (int at = 0; at < key.length - RHO_LENGTH; at += 3) {
      int pair = (key[at] & 0xff) | (key[at + 1] & 0xff) << 8 | (key[at + 2] & 0xff) << 16;
      if ((pair & 0xfff) >= MODULUS || pair >>> 12 >= MODULUS) {
        throw new CryptoException(
            "the " + parameters + " public key has a coefficient out of range");
      }
    }
  }

  private final class Share implements KeyShare {
    private final KeyPair pair;

    Share(KeyPair pair) {
      this.pair = pair;
    }

    @Override
    public byte[] publicShare() {
      byte[] encoded = pair.getPublic().getEncoded();
      return Arrays.copyOfRange(
          encoded, encoded.length - parameters.publicKeyLength(), encoded.length);
    }

    @Override
    public Secret complete(byte[] peerShare) throws CryptoException {
      parameters.checkCiphertext(peerShare);
      try {
        return kem.decapsulate(pair.getPrivate(), peerShare);
      } catch (GeneralSecurityException e) {
        throw ProviderList.broken(provider, e);
      }
    }

    @Override
    public void wipe() {
      JcaKeys.wipe(pair.getPrivate());
    }
  }
}
