package org.mortisetls.provider.awslc.internal;

import static org.mortisetls.provider.awslc.internal.ffi.CType.IN;
import static org.mortisetls.provider.awslc.internal.ffi.CType.INT;
import static org.mortisetls.provider.awslc.internal.ffi.CType.OUT;
import static org.mortisetls.provider.awslc.internal.ffi.CType.POINTER;
import static org.mortisetls.provider.awslc.internal.ffi.CType.SIZE;
import static org.mortisetls.provider.awslc.internal.ffi.CType.VOID;

import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.internal.algorithm.Curve;
import org.mortisetls.api.key.Secret;
import org.mortisetls.provider.awslc.internal.ffi.CallLength;
import org.mortisetls.provider.awslc.internal.ffi.NativeFunction;
import org.mortisetls.provider.awslc.internal.ffi.NativeObject;
import org.mortisetls.provider.awslc.internal.ffi.Scoped;

/** Makes EVP_PKEYs on the NIST curves. The caller owns each one that is returned. */
final class NistKeys {
  private static final NativeFunction KEY_NEW =
      new NativeFunction(POINTER, "EC_KEY_new_by_curve_name", INT);
  private static final NativeFunction KEY_FREE = new NativeFunction(VOID, "EC_KEY_free", POINTER);
  private static final NativeFunction GENERATE =
      new NativeFunction(
          INT, Build.IS_FIPS ? "EC_KEY_generate_key_fips" : "EC_KEY_generate_key", POINTER);
  private static final NativeFunction GET_GROUP =
      new NativeFunction(POINTER, "EC_KEY_get0_group", POINTER);
  private static final NativeFunction GET_PUBLIC =
      new NativeFunction(POINTER, "EC_KEY_get0_public_key", POINTER);
  private static final NativeFunction SET_PUBLIC =
      new NativeFunction(INT, "EC_KEY_set_public_key", POINTER, POINTER);
  private static final NativeFunction SET_PRIVATE =
      new NativeFunction(INT, "EC_KEY_set_private_key", POINTER, POINTER);
  private static final NativeFunction POINT_NEW =
      new NativeFunction(POINTER, "EC_POINT_new", POINTER);
  private static final NativeFunction POINT_FREE =
      new NativeFunction(VOID, "EC_POINT_free", POINTER);
  private static final NativeFunction POINT_DECODE =
      new NativeFunction(INT, "EC_POINT_oct2point", POINTER, POINTER, IN, SIZE, POINTER);
  private static final NativeFunction POINT_ENCODE =
      new NativeFunction(SIZE, "EC_POINT_point2oct", POINTER, POINTER, INT, OUT, SIZE, POINTER);
  private static final NativeFunction POINT_MULTIPLY =
      new NativeFunction(INT, "EC_POINT_mul", POINTER, POINTER, POINTER, POINTER, POINTER, POINTER);
  private static final NativeFunction WRAP =
      new NativeFunction(INT, "EVP_PKEY_set1_EC_KEY", POINTER, POINTER);
  private static final NativeFunction UNWRAP =
      new NativeFunction(POINTER, "EVP_PKEY_get0_EC_KEY", POINTER);

  private static final int POINT_CONVERSION_UNCOMPRESSED = 4;

  private NistKeys() {}

  /** Only P-256 multiplies within some tens of microseconds. */
  static CallLength multiplication(Curve curve) {
    return curve == Curve.P_256 ? CallLength.SHORT : CallLength.LONG;
  }

  static long generate(Curve curve) {
    try (Scoped key = emptyKey(curve)) {
      GENERATE.require(multiplication(curve), key.address());
      return EvpKeys.wrap(key, WRAP);
    }
  }

  static long publicKey(Curve curve, byte[] encoded) throws CryptoException {
    curve.checkPublicKeyForm(encoded);
    try (Scoped key = emptyKey(curve)) {
      long group = GET_GROUP.require(key.address());
      try (Scoped point = Scoped.of(POINT_NEW.require(group), POINT_FREE)) {
        if (POINT_DECODE.attempt(
                CallLength.SHORT, group, point.address(), encoded, encoded.length, 0)
            == 0) {
          throw curve.invalidPublicKey();
        }
        SET_PUBLIC.require(key.address(), point.address());
      }
      return EvpKeys.wrap(key, WRAP);
    }
  }

  static long privateKey(Curve curve, Secret scalar) throws CryptoException {
    curve.checkPrivateKeyLength(scalar);
    try (Scoped key = emptyKey(curve);
        Scoped number = BigNumbers.of(scalar.exposeSecret())) {
      if (SET_PRIVATE.attempt(CallLength.SHORT, key.address(), number.address()) == 0) {
        throw new CryptoException("the " + curve + " private key is out of range");
      }
      long group = GET_GROUP.require(key.address());
      try (Scoped point = Scoped.of(POINT_NEW.require(group), POINT_FREE)) {
        POINT_MULTIPLY.require(
            multiplication(curve), group, point.address(), number.address(), 0, 0, 0);
        SET_PUBLIC.require(key.address(), point.address());
      }
      return EvpKeys.wrap(key, WRAP);
    }
  }

  /** Returns the uncompressed point of a key. */
  static byte[] encodePublicKey(Curve curve, NativeObject owner) {
    byte[] encoded = new byte[curve.publicKeyLength()];
    try (Scoped wrapped = owner.borrow()) {
      long key = UNWRAP.require(wrapped.address());
      POINT_ENCODE.require(
          GET_GROUP.require(key),
          GET_PUBLIC.require(key),
          POINT_CONVERSION_UNCOMPRESSED,
          encoded,
          encoded.length,
          0);
    }
    return encoded;
  }

  private static Scoped emptyKey(Curve curve) {
    // The numbers are those of nid.h.
    int nid =
        switch (curve) {
          case P_256 -> 415;
          case P_384 -> 715;
          case P_521 -> 716;
          case X25519, X448 -> throw new IllegalArgumentException(curve + " is no NIST curve");
        };
    return Scoped.of(KEY_NEW.require(nid), KEY_FREE);
  }
}
