package org.mortisetls.provider.bc.internal;

import org.mortisetls.api.SignatureScheme;
import org.mortisetls.api.crypto.SignatureFunction;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.internal.algorithm.RsaKeys;
import org.mortisetls.api.internal.algorithm.SchemeRecipe;
import org.mortisetls.api.key.PrivateKeyInfo;
import org.mortisetls.api.key.PublicKeyInfo;

/** A standard signature scheme. */
record BcSignature(SchemeRecipe recipe) implements SignatureFunction {
  @Override
  public SignatureScheme scheme() {
    return recipe.scheme();
  }

  @Override
  public String library() {
    return BcFactory.LIBRARY;
  }

  @Override
  public boolean verify(PublicKeyInfo key, byte[] message, byte[] signature)
      throws CryptoException {
    recipe.checkKind(key.algorithm());
    try {
      return family().verify(key, message, signature);
    } catch (IllegalArgumentException e) {
      throw new CryptoException("the " + key + " is invalid", e);
    }
  }

  @Override
  public boolean verifyWithSaltLength(
      PublicKeyInfo key, byte[] message, byte[] signature, int saltLength) throws CryptoException {
    SchemeRecipe salted = recipe.withSaltLength(saltLength);
    return RsaKeys.hasRoomForSalt(key, salted)
        && new BcSignature(salted).verify(key, message, signature);
  }

  @Override
  public Signer signer(PrivateKeyInfo key) throws CryptoException {
    recipe.checkKind(key.algorithm());
    try {
      return family().signer(key);
    } catch (IllegalArgumentException e) {
      throw new CryptoException("the " + key + " is invalid", e);
    }
  }

  private SignatureFamily family() {
    return switch (recipe.family()) {
      case ECDSA -> new SignatureFamily.Ecdsa(recipe.hash());
      case RSA_PSS, RSA_PKCS1 -> new SignatureFamily.Rsa(recipe);
      case ED25519 -> new SignatureFamily.Ed25519();
      case ML_DSA -> new SignatureFamily.MlDsa(recipe.scheme());
    };
  }
}
