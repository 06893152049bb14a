package org.mortisetls.provider.awslc.internal;

import static java.util.Objects.requireNonNull;
import static org.mortisetls.provider.awslc.internal.ffi.CType.IN;
import static org.mortisetls.provider.awslc.internal.ffi.CType.INT;
import static org.mortisetls.provider.awslc.internal.ffi.CType.POINTER;
import static org.mortisetls.provider.awslc.internal.ffi.CType.SIZE;
import static org.mortisetls.provider.awslc.internal.ffi.CType.VOID;

import java.math.BigInteger;
import java.util.Map;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.internal.algorithm.Curve;
import org.mortisetls.api.internal.algorithm.RsaKeys;
import org.mortisetls.api.internal.algorithm.SchemeRecipe;
import org.mortisetls.api.internal.algorithm.SeededKey;
import org.mortisetls.api.key.PrivateKeyInfo;
import org.mortisetls.api.key.PublicKeyInfo;
import org.mortisetls.api.key.Secret;
import org.mortisetls.api.provider.KeyContents;
import org.mortisetls.provider.awslc.internal.ffi.CallLength;
import org.mortisetls.provider.awslc.internal.ffi.NativeFunction;
import org.mortisetls.provider.awslc.internal.ffi.NativeObject;
import org.mortisetls.provider.awslc.internal.ffi.Scoped;

/** Checks the keys of a signature scheme, and loads them as EVP_PKEYs. */
final class SignatureKeys {
  private static final NativeFunction RSA_PUBLIC =
      new NativeFunction(POINTER, "RSA_public_key_from_bytes", IN, SIZE);
  private static final NativeFunction RSA_PRIVATE =
      new NativeFunction(POINTER, "RSA_private_key_from_bytes", IN, SIZE);
  private static final NativeFunction RSA_FREE = new NativeFunction(VOID, "RSA_free", POINTER);
  private static final NativeFunction RSA_WRAP =
      new NativeFunction(INT, "EVP_PKEY_set1_RSA", POINTER, POINTER);
  private static final NativeFunction RAW_PUBLIC =
      new NativeFunction(POINTER, "EVP_PKEY_new_raw_public_key", INT, POINTER, IN, SIZE);
  private static final NativeFunction RAW_PRIVATE =
      new NativeFunction(POINTER, "EVP_PKEY_new_raw_private_key", INT, POINTER, IN, SIZE);
  private static final NativeFunction ML_DSA_PUBLIC =
      new NativeFunction(POINTER, "EVP_PKEY_pqdsa_new_raw_public_key", INT, IN, SIZE);
  private static final NativeFunction ML_DSA_PRIVATE =
      new NativeFunction(POINTER, "EVP_PKEY_pqdsa_new_raw_private_key", INT, IN, SIZE);

  // The numbers are those of nid.h.
  private static final int EVP_PKEY_ED25519 = 949;
  private static final Map<KeyAlgorithm, Integer> ML_DSA_NIDS =
      Map.of(KeyAlgorithm.ML_DSA_44, 994, KeyAlgorithm.ML_DSA_65, 995, KeyAlgorithm.ML_DSA_87, 996);

  private static final int LONGEST_RSA_EXPONENT = 33;

  private SignatureKeys() {}

  static NativeObject publicKey(PublicKeyInfo key, SchemeRecipe recipe) throws CryptoException {
    recipe.checkKind(key.algorithm());
    byte[] bytes = key.keyBytes();
    long address =
        switch (recipe.family()) {
          case ECDSA -> NistKeys.publicKey(Curve.of(key.algorithm()), bytes);
          case RSA_PSS, RSA_PKCS1 -> {
            var numbers = RsaKeys.readPublic(key, recipe);
            checkExponent(numbers.getPublicExponent());
            yield rsa(RSA_PUBLIC.attempt(CallLength.SHORT, bytes, bytes.length));
          }
          case ED25519 ->
              RAW_PUBLIC.attempt(CallLength.SHORT, EVP_PKEY_ED25519, 0, bytes, bytes.length);
          case ML_DSA ->
              ML_DSA_PUBLIC.attempt(
                  CallLength.SHORT, mlDsaNid(key.algorithm()), bytes, bytes.length);
        };
    return own(address, key);
  }

  static NativeObject privateKey(PrivateKeyInfo key, SchemeRecipe recipe) throws CryptoException {
    recipe.checkKind(key.algorithm());
    return switch (recipe.family()) {
      case ECDSA, ED25519 -> curveKey(key);
      case RSA_PSS, RSA_PKCS1 -> {
        checkExponent(RsaKeys.readPrivate(key, recipe).getPublicExponent());
        byte[] der = key.keyBytes().exposeSecret();
        yield own(rsa(RSA_PRIVATE.attempt(CallLength.LONG, der, der.length)), key);
      }
      case ML_DSA -> mlDsaKey(key);
    };
  }

  private static NativeObject curveKey(PrivateKeyInfo key) throws CryptoException {
    Secret scalar = KeyContents.scalar(key);
    try {
      return own(
          key.algorithm().equals(KeyAlgorithm.ED25519)
              ? RAW_PRIVATE.attempt(
                  CallLength.SHORT, EVP_PKEY_ED25519, 0, scalar.exposeSecret(), scalar.length())
              : NistKeys.privateKey(Curve.of(key.algorithm()), scalar),
          key);
    } finally {
      scalar.wipe();
    }
  }

  private static NativeObject mlDsaKey(PrivateKeyInfo encoded) throws CryptoException {
    SeededKey forms = SeededKey.parse(encoded, SchemeRecipe.ML_DSA_SEED_LENGTH);
    try {
      byte[] bytes = forms.preferredForm().exposeSecret();
      int nid = mlDsaNid(encoded.algorithm());
      NativeObject key =
          own(
              DeepStack.run(
                  () -> ML_DSA_PRIVATE.attempt(CallLength.LONG, nid, bytes, bytes.length)),
              encoded);
      try {
        forms.checkAgainst(EvpKeys.rawPrivateKey(key));
      } catch (CryptoException inconsistent) {
        key.close();
        throw inconsistent;
      }
      return key;
    } finally {
      forms.wipe();
    }
  }

  private static int mlDsaNid(KeyAlgorithm algorithm) {
    return requireNonNull(ML_DSA_NIDS.get(algorithm));
  }

  private static void checkExponent(BigInteger exponent) throws CryptoException {
    if (exponent.bitLength() > LONGEST_RSA_EXPONENT) {
      throw new CryptoException(
          "AWS-LC takes no RSA exponent of over " + LONGEST_RSA_EXPONENT + " bits");
    }
  }

  /** Turns an RSA object into an EVP_PKEY, and passes a null pointer on. */
  private static long rsa(long address) {
    if (address == 0) {
      return 0;
    }
    try (Scoped rsa = Scoped.of(address, RSA_FREE)) {
      return EvpKeys.wrap(rsa, RSA_WRAP);
    }
  }

  private static NativeObject own(long address, Object key) throws CryptoException {
    if (address == 0) {
      throw new CryptoException("the " + key + " is invalid");
    }
    return EvpKeys.own(address);
  }
}
