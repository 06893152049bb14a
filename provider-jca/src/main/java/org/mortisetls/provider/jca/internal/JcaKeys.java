package org.mortisetls.provider.jca.internal;

import java.security.KeyFactory;
import java.security.NoSuchAlgorithmException;
import java.security.PrivateKey;
import java.security.Provider;
import java.security.ProviderException;
import java.security.PublicKey;
import java.security.spec.InvalidKeySpecException;
import java.security.spec.KeySpec;
import java.security.spec.PKCS8EncodedKeySpec;
import java.security.spec.X509EncodedKeySpec;
import javax.security.auth.DestroyFailedException;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.key.PrivateKeyInfo;

/** Turns encoded keys of one kind into one provider's own objects. */
final class JcaKeys {
  private final String algorithm;
  private final Provider provider;

  JcaKeys(String algorithm, Provider provider) throws NoSuchAlgorithmException {
    this.algorithm = KeyFactory.getInstance(algorithm, provider).getAlgorithm();
    this.provider = provider;
  }

  PublicKey publicKey(byte[] subjectPublicKeyInfo) throws CryptoException {
    return publicKey(new X509EncodedKeySpec(subjectPublicKeyInfo));
  }

  PublicKey publicKey(KeySpec spec) throws CryptoException {
    try {
      return factory().generatePublic(spec);
    } catch (InvalidKeySpecException | ProviderException | IllegalArgumentException e) {
      throw new CryptoException("the " + algorithm + " public key is invalid", e);
    } catch (Error e) {
      throw BcFips.refusal(e);
    }
  }

  /** Consumes {@code key}. */
  PrivateKey privateKey(PrivateKeyInfo key) throws CryptoException {
    try {
      return privateKey(new PKCS8EncodedKeySpec(key.encoded().exposeSecret()));
    } finally {
      key.wipe();
    }
  }

  PrivateKey privateKey(KeySpec spec) throws CryptoException {
    try {
      return factory().generatePrivate(spec);
    } catch (InvalidKeySpecException | ProviderException | IllegalArgumentException e) {
      throw new CryptoException(
          provider.getName() + " cannot load this " + algorithm + " private key", e);
    } catch (Error e) {
      throw BcFips.refusal(e);
    }
  }

  /** Overwrites or frees a key, if its provider can. The JDK can for ML-KEM, but not for curves. */
  static void wipe(PrivateKey key) {
    try {
      if (!key.isDestroyed()) {
        key.destroy();
      }
    } catch (DestroyFailedException unsupported) {
      // The key is left to the garbage collector.
    }
  }

  private KeyFactory factory() {
    try {
      return KeyFactory.getInstance(algorithm, provider);
    } catch (NoSuchAlgorithmException e) {
      throw ProviderList.broken(provider, e);
    }
  }
}
