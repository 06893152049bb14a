package org.mortisetls.api.internal.algorithm;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.HashAlgorithm;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.api.SignatureScheme;
import org.mortisetls.api.error.CryptoException;

/**
 * How a standard signature scheme is computed, and which keys it takes.
 *
 * @param saltLength the bytes of salt in an RSASSA-PSS signature, and 0 in any other
 */
public record SchemeRecipe(
    SignatureScheme scheme, Family family, @Nullable HashAlgorithm prehash, int saltLength) {
  public enum Family {
    ECDSA,
    ED25519,
    RSA_PSS,
    RSA_PKCS1,
    ML_DSA
  }

  public static final int ED25519_KEY_LENGTH = 32;
  public static final int ML_DSA_SEED_LENGTH = 32;

  /** Returns a recipe for each of {@link SignatureScheme#standard()}, in that order. */
  public static List<SchemeRecipe> standard() {
    return SignatureScheme.standard().stream().map(SchemeRecipe::of).toList();
  }

  /** Reads the recipe off a standard scheme's registered name. */
  public static SchemeRecipe of(SignatureScheme scheme) {
    String name = scheme.name().toUpperCase(Locale.ROOT).replace("MLDSA", "ML_DSA");
    HashAlgorithm prehash = null;
    for (var hash : List.of(HashAlgorithm.SHA_256, HashAlgorithm.SHA_384, HashAlgorithm.SHA_512)) {
      if (name.endsWith(hash.name().replace("-", ""))) {
        prehash = hash;
      }
    }
    for (Family family : Family.values()) {
      if (name.startsWith(family.name())) {
        // RFC 8446 section 4.2.3: the salt is as long as a digest.
        int saltLength = family == Family.RSA_PSS ? requireNonNull(prehash).length() : 0;
        return new SchemeRecipe(scheme, family, prehash, saltLength);
      }
    }
    throw new IllegalArgumentException(scheme + " is not a standard scheme");
  }

  /** Returns an RSASSA-PSS scheme with another salt length, as a certificate may have. */
  public SchemeRecipe withSaltLength(int length) throws CryptoException {
    if (family != Family.RSA_PSS || length < 0) {
      throw new CryptoException(scheme + " takes no salt of " + length + " bytes");
    }
    return new SchemeRecipe(scheme, family, prehash, length);
  }

  public boolean isRsa() {
    return family == Family.RSA_PSS || family == Family.RSA_PKCS1;
  }

  /** Returns the hash of an ECDSA or RSA scheme. */
  public HashAlgorithm hash() {
    return requireNonNull(prehash);
  }

  /** Refuses a key of another kind. Any curve passes for an ECDSA scheme. */
  public void checkKind(KeyAlgorithm key) throws CryptoException {
    if (!key.oid().equals(scheme.keyAlgorithm().oid())) {
      throw new CryptoException(scheme + " does not take " + key + " keys");
    }
  }
}
