package org.mortisetls.provider.bc.internal;

import java.util.Arrays;
import org.bouncycastle.crypto.CipherParameters;
import org.bouncycastle.crypto.CryptoServicesRegistrar;
import org.bouncycastle.crypto.Signer;
import org.bouncycastle.crypto.engines.RSABlindedEngine;
import org.bouncycastle.crypto.params.Ed25519PrivateKeyParameters;
import org.bouncycastle.crypto.params.Ed25519PublicKeyParameters;
import org.bouncycastle.crypto.params.MLDSAParameters;
import org.bouncycastle.crypto.params.MLDSAPrivateKeyParameters;
import org.bouncycastle.crypto.params.MLDSAPublicKeyParameters;
import org.bouncycastle.crypto.params.ParametersWithRandom;
import org.bouncycastle.crypto.params.RSAKeyParameters;
import org.bouncycastle.crypto.params.RSAPrivateCrtKeyParameters;
import org.bouncycastle.crypto.signers.DSADigestSigner;
import org.bouncycastle.crypto.signers.ECDSASigner;
import org.bouncycastle.crypto.signers.Ed25519Signer;
import org.bouncycastle.crypto.signers.HMacDSAKCalculator;
import org.bouncycastle.crypto.signers.MLDSASigner;
import org.bouncycastle.crypto.signers.PSSSigner;
import org.bouncycastle.crypto.signers.RSADigestSigner;
import org.mortisetls.api.HashAlgorithm;
import org.mortisetls.api.SignatureScheme;
import org.mortisetls.api.crypto.SignatureFunction;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.internal.RecentlyParsed;
import org.mortisetls.api.internal.algorithm.Curve;
import org.mortisetls.api.internal.algorithm.RsaKeys;
import org.mortisetls.api.internal.algorithm.SchemeRecipe;
import org.mortisetls.api.internal.algorithm.SeededKey;
import org.mortisetls.api.key.PrivateKeyInfo;
import org.mortisetls.api.key.PublicKeyInfo;
import org.mortisetls.api.key.Secret;

/** What differs between signature algorithms: the engine, and how it is given keys. */
interface SignatureFamily {
  Signer engine();

  CipherParameters publicKey(PublicKeyInfo key) throws CryptoException;

  CipherParameters privateKey(PrivateKeyInfo key) throws CryptoException;

  default boolean verify(PublicKeyInfo key, byte[] message, byte[] signature)
      throws CryptoException {
    CipherParameters publicKey = publicKey(key);
    // RFC 8017 sections 8.1.2 and 8.2.2. Bouncy Castle would pad a short signature.
    if (publicKey instanceof RSAKeyParameters rsa
        && signature.length != (rsa.getModulus().bitLength() + 7) / 8) {
      return false;
    }
    return absorb(false, publicKey, message).verifySignature(signature);
  }

  default SignatureFunction.Signer signer(PrivateKeyInfo key) throws CryptoException {
    CipherParameters privateKey = privateKey(key);
    return message -> {
      try {
        return absorb(true, privateKey, message).generateSignature();
      } catch (org.bouncycastle.crypto.CryptoException e) {
        throw new CryptoException("signing failed: " + e.getMessage(), e);
      }
    };
  }

  private Signer absorb(boolean signing, CipherParameters key, byte[] message) {
    Signer engine = engine();
    engine.init(signing, key);
    engine.update(message, 0, message.length);
    return engine;
  }

  /** Nonces follow RFC 6979, so that a poor source of randomness cannot give the key away. */
  record Ecdsa(HashAlgorithm hash) implements SignatureFamily {
    /** Bouncy Castle builds tables on a key object that it sees often, which halve its work. */
    private static final RecentlyParsed<CipherParameters> RECENT_KEYS = new RecentlyParsed<>();

    @Override
    public Signer engine() {
      return new DSADigestSigner(
          new ECDSASigner(new HMacDSAKCalculator(BcHash.Running.engine(hash))),
          BcHash.Running.engine(hash));
    }

    @Override
    public CipherParameters publicKey(PublicKeyInfo key) throws CryptoException {
      return RECENT_KEYS.get(
          key.encoded(), () -> NistKeys.publicKey(Curve.of(key.algorithm()), key.keyBytes()));
    }

    @Override
    public CipherParameters privateKey(PrivateKeyInfo key) throws CryptoException {
      Curve curve = Curve.of(key.algorithm());
      Secret scalar = curve.unwrap(key);
      try {
        return NistKeys.privateKey(curve, scalar);
      } finally {
        scalar.wipe();
      }
    }
  }

  record Ed25519() implements SignatureFamily {
    @Override
    public Signer engine() {
      return new Ed25519Signer();
    }

    @Override
    public CipherParameters publicKey(PublicKeyInfo key) {
      return new Ed25519PublicKeyParameters(key.keyBytes());
    }

    @Override
    public CipherParameters privateKey(PrivateKeyInfo key) throws CryptoException {
      byte[] seed = Curve.curvePrivateKey(key, SchemeRecipe.ED25519_KEY_LENGTH);
      var privateKey = new Ed25519PrivateKeyParameters(seed);
      Arrays.fill(seed, (byte) 0);
      return privateKey;
    }
  }

  /**
   * {@link RsaKeys} judges the numbers, in place of Bouncy Castle's primality tests. Those cost
   * milliseconds for each key a peer sends, and a weak modulus harms only the one who chose it.
   */
  record Rsa(SchemeRecipe recipe) implements SignatureFamily {
    private static final boolean ALREADY_JUDGED = true;

    @Override
    public Signer engine() {
      var digest = BcHash.Running.engine(recipe.hash());
      return recipe.family() == SchemeRecipe.Family.RSA_PSS
          ? new PSSSigner(new RSABlindedEngine(), digest, recipe.saltLength())
          : new RSADigestSigner(digest);
    }

    @Override
    public CipherParameters publicKey(PublicKeyInfo key) throws CryptoException {
      var numbers = RsaKeys.readPublic(key, recipe);
      return new RSAKeyParameters(
          false, numbers.getModulus(), numbers.getPublicExponent(), ALREADY_JUDGED);
    }

    @Override
    public CipherParameters privateKey(PrivateKeyInfo key) throws CryptoException {
      var numbers = RsaKeys.readPrivate(key, recipe);
      return new RSAPrivateCrtKeyParameters(
          numbers.getModulus(),
          numbers.getPublicExponent(),
          numbers.getPrivateExponent(),
          numbers.getPrimeP(),
          numbers.getPrimeQ(),
          numbers.getPrimeExponentP(),
          numbers.getPrimeExponentQ(),
          numbers.getCrtCoefficient(),
          ALREADY_JUDGED);
    }
  }

  record MlDsa(SignatureScheme scheme) implements SignatureFamily {
    @Override
    public Signer engine() {
      return new MLDSASigner();
    }

    @Override
    public CipherParameters publicKey(PublicKeyInfo key) {
      return new MLDSAPublicKeyParameters(parameters(), key.keyBytes());
    }

    @Override
    public CipherParameters privateKey(PrivateKeyInfo encoded) throws CryptoException {
      SeededKey key = SeededKey.parse(encoded, SchemeRecipe.ML_DSA_SEED_LENGTH);
      try {
        var loaded =
            new MLDSAPrivateKeyParameters(parameters(), key.preferredForm().exposeSecret().clone());
        key.checkAgainst(Secret.wrap(loaded.getEncoded()));
        // Randomness selects the hedged variant, the default of FIPS 204 section 3.4.
        return new ParametersWithRandom(loaded, CryptoServicesRegistrar.getSecureRandom());
      } finally {
        key.wipe();
      }
    }

    private MLDSAParameters parameters() {
      if (scheme.equals(SignatureScheme.MLDSA44)) {
        return MLDSAParameters.ml_dsa_44;
      }
      return scheme.equals(SignatureScheme.MLDSA65)
          ? MLDSAParameters.ml_dsa_65
          : MLDSAParameters.ml_dsa_87;
    }
  }
}
