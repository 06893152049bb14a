package org.mortisetls.provider.jca.internal;

import java.math.BigInteger;
import java.security.GeneralSecurityException;
import java.security.InvalidKeyException;
import java.security.NoSuchAlgorithmException;
import java.security.PrivateKey;
import java.security.Provider;
import java.security.ProviderException;
import java.security.PublicKey;
import java.security.Signature;
import java.security.SignatureException;
import java.security.spec.MGF1ParameterSpec;
import java.security.spec.PSSParameterSpec;
import java.util.Arrays;
import org.mortisetls.api.crypto.SignatureFunction;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.internal.Bytes;
import org.mortisetls.api.internal.DerReader;
import org.mortisetls.api.internal.DerTag;
import org.mortisetls.api.internal.DerWriter;
import org.mortisetls.api.internal.algorithm.Curve;
import org.mortisetls.api.internal.algorithm.RsaKeys;
import org.mortisetls.api.internal.algorithm.SchemeRecipe;
import org.mortisetls.api.internal.key.LoadedSigningKey;
import org.mortisetls.api.key.PublicKeyInfo;

/** One provider's {@link Signature} for one scheme. */
final class SignatureEngines {
  private final SchemeRecipe recipe;
  private final Provider provider;
  private final String name;

  SignatureEngines(SchemeRecipe recipe, Provider provider) throws GeneralSecurityException {
    this.recipe = recipe;
    this.provider = provider;
    name =
        switch (recipe.family()) {
          case ECDSA -> recipe.hash().name().replace("-", "") + "withECDSA";
          case RSA_PKCS1 -> recipe.hash().name().replace("-", "") + "withRSA";
          case RSA_PSS -> "RSASSA-PSS";
          case ED25519 -> "Ed25519";
          case ML_DSA -> recipe.scheme().keyAlgorithm().toString();
        };
    create();
  }

  /** Returns the same provider's engines for the scheme with another salt length. */
  SignatureEngines withSaltOf(SchemeRecipe variant) throws CryptoException {
    try {
      return new SignatureEngines(variant, provider);
    } catch (GeneralSecurityException e) {
      throw new CryptoException(
          "%s takes no salt of %d bytes in %s"
              .formatted(provider.getName(), variant.saltLength(), variant.scheme()),
          e);
    }
  }

  /** Signs with a key that cannot be looked into, once the provider has accepted it. */
  LoadedSigningKey.Signer opaqueSigner(PrivateKey key, PublicKeyInfo publicKey)
      throws GeneralSecurityException {
    switch (recipe.family()) {
      case RSA_PSS, RSA_PKCS1 -> RsaKeys.readPublic(publicKey, recipe);
      case ECDSA -> Curve.of(publicKey.algorithm());
      case ED25519, ML_DSA -> recipe.checkKind(publicKey.algorithm());
    }
    create().initSign(key);
    return new KeySigner(key);
  }

  /** Signs with a key that the provider has made. */
  SignatureFunction.Signer signer(PrivateKey key) throws CryptoException {
    if (BcFips.isApprovedOnly(provider)) {
      sign(key, new byte[1]); // The module judges a key only when it is used.
    }
    return new KeySigner(key);
  }

  /** A module in approved-only mode approves of every key that it has accepted. */
  private final class KeySigner implements SignatureFunction.Signer, LoadedSigningKey.Signer {
    private final PrivateKey key;
    private final boolean approved = BcFips.isApprovedOnly(provider);

    KeySigner(PrivateKey key) {
      this.key = key;
    }

    @Override
    public byte[] sign(byte[] message) throws CryptoException {
      return SignatureEngines.this.sign(key, message);
    }

    @Override
    public boolean isFips() {
      return approved;
    }

    /** The JCA cannot destroy a key safely while another thread may be signing with it. */
    @Override
    public void wipe() {}
  }

  byte[] sign(PrivateKey key, byte[] message) throws CryptoException {
    Signature engine = engine();
    try {
      engine.initSign(key);
      engine.update(message);
      return engine.sign();
    } catch (InvalidKeyException | SignatureException | ProviderException e) {
      throw new CryptoException(provider.getName() + " could not sign with " + recipe.scheme(), e);
    } catch (Error e) {
      throw BcFips.refusal(e);
    }
  }

  boolean verify(PublicKey key, byte[] message, byte[] signature) throws CryptoException {
    if (recipe.family() == SchemeRecipe.Family.ECDSA
        && provider.getName().startsWith("SunPKCS11")) {
      return verifyInToken(key, message, signature);
    }
    return verify(engine(), key, message, signature);
  }

  /**
   * SunPKCS11 pads r and s only to the longer of the two, so a token refuses a valid signature in
   * which both are short, as one in four on P-521 are. It is given the padded form instead.
   */
  private boolean verifyInToken(PublicKey key, byte[] message, byte[] signature)
      throws CryptoException {
    Curve curve = Curve.of(PublicKeyInfo.parse(key.getEncoded()).algorithm());
    byte[] padded;
    try {
      DerReader numbers = DerReader.only(DerTag.SEQUENCE, signature);
      BigInteger r = numbers.integer().abs();
      BigInteger s = numbers.integer().abs();
      if (!Arrays.equals(
          signature, DerWriter.sequence(DerWriter.integer(r), DerWriter.integer(s)))) {
        return false; // It has a negative number, or is not DER.
      }
      padded = Bytes.concat(curve.fixedLength(r), curve.fixedLength(s));
    } catch (CryptoException malformed) {
      return false;
    }
    try {
      return verify(Signature.getInstance(name + "inP1363Format", provider), key, message, padded);
    } catch (NoSuchAlgorithmException e) {
      throw ProviderList.broken(provider, e);
    }
  }

  private boolean verify(Signature engine, PublicKey key, byte[] message, byte[] signature)
      throws CryptoException {
    try {
      engine.initVerify(key);
      engine.update(message);
      return engine.verify(signature);
    } catch (InvalidKeyException e) {
      throw new CryptoException("the public key is invalid for " + recipe.scheme(), e);
    } catch (SignatureException malformed) {
      return false;
    } catch (Error e) {
      throw BcFips.refusal(e);
    }
  }

  private Signature engine() {
    try {
      return create();
    } catch (GeneralSecurityException e) {
      throw ProviderList.broken(provider, e);
    }
  }

  private Signature create() throws GeneralSecurityException {
    Signature engine = Signature.getInstance(name, provider);
    if (recipe.family() == SchemeRecipe.Family.RSA_PSS) {
      // RFC 8446 section 4.2.3: the mask uses the same hash.
      String hash = recipe.hash().name();
      engine.setParameter(
          new PSSParameterSpec(
              hash,
              "MGF1",
              new MGF1ParameterSpec(hash),
              recipe.saltLength(),
              PSSParameterSpec.TRAILER_FIELD_BC));
    }
    return engine;
  }
}
