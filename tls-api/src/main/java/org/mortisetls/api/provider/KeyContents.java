package org.mortisetls.api.provider;

import java.security.spec.RSAPrivateCrtKeySpec;
import java.security.spec.RSAPublicKeySpec;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.api.SignatureScheme;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.internal.algorithm.Curve;
import org.mortisetls.api.internal.algorithm.RsaKeys;
import org.mortisetls.api.internal.algorithm.SchemeRecipe;
import org.mortisetls.api.internal.algorithm.SeededKey;
import org.mortisetls.api.key.PrivateKeyInfo;
import org.mortisetls.api.key.PublicKeyInfo;
import org.mortisetls.api.key.Secret;

/**
 * Reads the standard kinds of key, for a library that takes raw values and no DER. A public key on
 * a curve or a lattice needs no help: it is {@link PublicKeyInfo#keyBytes()}. The caller wipes each
 * secret that it gets.
 */
public final class KeyContents {
  private KeyContents() {}

  /**
   * Returns the 32 bytes of an Ed25519 key, or the scalar of a key on another curve at that curve's
   * fixed length. Whether a scalar lies below the group's order is for the library to check.
   *
   * @throws CryptoException if the key is malformed, or of another kind
   */
  public static Secret scalar(PrivateKeyInfo key) throws CryptoException {
    return key.algorithm().equals(KeyAlgorithm.ED25519)
        ? Secret.wrap(Curve.curvePrivateKey(key, SchemeRecipe.ED25519_KEY_LENGTH))
        : Curve.of(key.algorithm()).unwrap(key);
  }

  /**
   * Returns the seed of an ML-DSA key, if it has one.
   *
   * @throws CryptoException if the key is malformed
   */
  public static Optional<Secret> mlDsaSeed(PrivateKeyInfo key) throws CryptoException {
    return mlDsaForm(key, SeededKey::seed);
  }

  /**
   * Returns the expanded form of an ML-DSA key, if it has one. Where there is a seed as well, a
   * provider checks that the two agree (RFC 9881 section 8.2).
   *
   * @throws CryptoException if the key is malformed
   */
  public static Optional<Secret> mlDsaExpandedKey(PrivateKeyInfo key) throws CryptoException {
    return mlDsaForm(key, SeededKey::expanded);
  }

  private static Optional<Secret> mlDsaForm(
      PrivateKeyInfo key, Function<SeededKey, @Nullable Secret> form) throws CryptoException {
    SeededKey forms = SeededKey.parse(key, SchemeRecipe.ML_DSA_SEED_LENGTH);
    Optional<Secret> wanted = Optional.ofNullable(form.apply(forms)).map(Secret::copy);
    forms.wipe();
    return wanted;
  }

  /**
   * Returns the numbers of an RSA public key.
   *
   * @throws CryptoException if they are out of range, or if the key's kind, size or PSS parameters
   *     rule out {@code scheme}, which is a standard one
   */
  public static RSAPublicKeySpec rsa(PublicKeyInfo key, SignatureScheme scheme)
      throws CryptoException {
    return RsaKeys.readPublic(key, rsaRecipe(scheme, key.algorithm()));
  }

  /**
   * Returns the numbers of an RSA private key.
   *
   * @throws CryptoException as for a public key, or if the numbers do not belong together
   */
  public static RSAPrivateCrtKeySpec rsa(PrivateKeyInfo key, SignatureScheme scheme)
      throws CryptoException {
    return RsaKeys.readPrivate(key, rsaRecipe(scheme, key.algorithm()));
  }

  private static SchemeRecipe rsaRecipe(SignatureScheme scheme, KeyAlgorithm key)
      throws CryptoException {
    SchemeRecipe recipe = SchemeRecipe.of(scheme);
    if (!recipe.isRsa()) {
      throw new IllegalArgumentException(scheme + " is not an RSA scheme");
    }
    recipe.checkKind(key);
    return recipe;
  }
}
