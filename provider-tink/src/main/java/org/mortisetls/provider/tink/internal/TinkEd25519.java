package org.mortisetls.provider.tink.internal;

import com.google.crypto.tink.subtle.Ed25519Sign;
import com.google.crypto.tink.subtle.Ed25519Verify;
import java.security.GeneralSecurityException;
import java.util.Arrays;
import org.mortisetls.api.SignatureScheme;
import org.mortisetls.api.crypto.SignatureFunction;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.internal.Bytes;
import org.mortisetls.api.internal.algorithm.Curve;
import org.mortisetls.api.internal.algorithm.SchemeRecipe;
import org.mortisetls.api.key.PrivateKeyInfo;
import org.mortisetls.api.key.PublicKeyInfo;

/** Tink's own Ed25519. */
final class TinkEd25519 implements SignatureFunction {
  private static final SchemeRecipe RECIPE = SchemeRecipe.of(SignatureScheme.ED25519);

  @Override
  public SignatureScheme scheme() {
    return RECIPE.scheme();
  }

  @Override
  public String library() {
    return TinkFactory.LIBRARY;
  }

  @Override
  public boolean verify(PublicKeyInfo key, byte[] message, byte[] signature)
      throws CryptoException {
    RECIPE.checkKind(key.algorithm());
    Bytes.requireLength(
        key.keyBytes(), SchemeRecipe.ED25519_KEY_LENGTH, key.algorithm(), "public key");
    try {
      new Ed25519Verify(key.keyBytes()).verify(signature, message);
      return true;
    } catch (GeneralSecurityException invalid) {
      return false;
    }
  }

  @Override
  public Signer signer(PrivateKeyInfo key) throws CryptoException {
    RECIPE.checkKind(key.algorithm());
    byte[] seed = Curve.curvePrivateKey(key, SchemeRecipe.ED25519_KEY_LENGTH);
    Ed25519Sign signer;
    try {
      signer = new Ed25519Sign(seed);
    } catch (GeneralSecurityException e) {
      throw new CryptoException("the Ed25519 private key is invalid", e);
    } finally {
      Arrays.fill(seed, (byte) 0);
    }
    return message -> {
      try {
        return signer.sign(message);
      } catch (GeneralSecurityException e) {
        throw new CryptoException("Tink could not sign with Ed25519", e);
      }
    };
  }
}
