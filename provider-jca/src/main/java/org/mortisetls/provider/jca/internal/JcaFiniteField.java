package org.mortisetls.provider.jca.internal;

import java.math.BigInteger;
import java.security.GeneralSecurityException;
import java.security.InvalidKeyException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.NoSuchAlgorithmException;
import java.security.Provider;
import java.security.PublicKey;
import java.security.SecureRandom;
import javax.crypto.KeyAgreement;
import javax.crypto.interfaces.DHPublicKey;
import javax.crypto.spec.DHParameterSpec;
import javax.crypto.spec.DHPublicKeySpec;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.internal.algorithm.FiniteField;
import org.mortisetls.api.internal.algorithm.FiniteFieldExchange;

/** Diffie-Hellman in a finite field. */
final class JcaFiniteField extends FiniteFieldExchange {
  private static final String ALGORITHM = "DH";

  private final Provider provider;
  private final JcaKeys keys;

  JcaFiniteField(FiniteField field, Provider provider) throws GeneralSecurityException {
    super(field);
    this.provider = provider;
    keys = new JcaKeys(ALGORITHM, provider);
    KeyAgreement.getInstance(ALGORITHM, provider);
    KeyPairGenerator.getInstance(ALGORITHM, provider);
  }

  @Override
  public String library() {
    return ProviderList.library(provider);
  }

  @Override
  protected Pair generate(SecureRandom random) {
    try {
      var generator = KeyPairGenerator.getInstance(ALGORITHM, provider);
      generator.initialize(
          new DHParameterSpec(field.prime(), FiniteField.GENERATOR, field.exponentBits()), random);
      return new Keys(generator.generateKeyPair());
    } catch (GeneralSecurityException e) {
      throw ProviderList.broken(provider, e);
    }
  }

  private final class Keys implements Pair {
    private final KeyPair pair;

    Keys(KeyPair pair) {
      this.pair = pair;
    }

    @Override
    public BigInteger publicValue() {
      return ((DHPublicKey) pair.getPublic()).getY();
    }

    @Override
    public byte[] agree(BigInteger peerValue) throws CryptoException {
      PublicKey peer =
          keys.publicKey(new DHPublicKeySpec(peerValue, field.prime(), FiniteField.GENERATOR));
      try {
        KeyAgreement engine = KeyAgreement.getInstance(ALGORITHM, provider);
        engine.init(pair.getPrivate());
        return finish(engine, peer);
      } catch (NoSuchAlgorithmException | InvalidKeyException e) {
        throw ProviderList.broken(provider, e);
      }
    }

    /** A provider may check more than TLS demands, such as the order of the value. */
    private byte[] finish(KeyAgreement engine, PublicKey peer) throws CryptoException {
      try {
        engine.doPhase(peer, true);
        return engine.generateSecret();
      } catch (InvalidKeyException | IllegalArgumentException e) {
        throw new CryptoException("the " + group() + " public key is invalid", e);
      }
    }

    @Override
    public void wipe() {
      JcaKeys.wipe(pair.getPrivate());
    }
  }
}
