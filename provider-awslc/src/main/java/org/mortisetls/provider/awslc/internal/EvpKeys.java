package org.mortisetls.provider.awslc.internal;

import static org.mortisetls.provider.awslc.internal.ffi.CType.INT;
import static org.mortisetls.provider.awslc.internal.ffi.CType.OUT;
import static org.mortisetls.provider.awslc.internal.ffi.CType.POINTER;
import static org.mortisetls.provider.awslc.internal.ffi.CType.VOID;

import java.util.Arrays;
import org.mortisetls.api.key.Secret;
import org.mortisetls.provider.awslc.internal.ffi.NativeFunction;
import org.mortisetls.provider.awslc.internal.ffi.NativeObject;
import org.mortisetls.provider.awslc.internal.ffi.Scoped;

/** What all kinds of EVP_PKEY have in common, and the contexts in which they are used. */
final class EvpKeys {
  static final NativeFunction FREE = new NativeFunction(VOID, "EVP_PKEY_free", POINTER);
  static final NativeFunction CTX_FREE = new NativeFunction(VOID, "EVP_PKEY_CTX_free", POINTER);

  private static final NativeFunction NEW = new NativeFunction(POINTER, "EVP_PKEY_new");
  private static final NativeFunction CTX_NEW =
      new NativeFunction(POINTER, "EVP_PKEY_CTX_new", POINTER, POINTER);
  private static final NativeFunction DIGEST_NEW = new NativeFunction(POINTER, "EVP_MD_CTX_new");
  private static final NativeFunction DIGEST_FREE =
      new NativeFunction(VOID, "EVP_MD_CTX_free", POINTER);
  private static final NativeFunction RAW_PUBLIC_KEY =
      new NativeFunction(INT, "EVP_PKEY_get_raw_public_key", POINTER, OUT, OUT);
  private static final NativeFunction RAW_PRIVATE_KEY =
      new NativeFunction(INT, "EVP_PKEY_get_raw_private_key", POINTER, OUT, OUT);

  /** The expanded key of ML-DSA-87 (FIPS 204 table 2). */
  private static final int LONGEST_PRIVATE_KEY = 4896;

  private EvpKeys() {}

  /** Takes ownership of an EVP_PKEY. */
  static NativeObject own(long key) {
    return new NativeObject(key, FREE::call);
  }

  /** Returns a new EVP_PKEY to which {@code setter} has given a reference to {@code inner}. */
  static long wrap(Scoped inner, NativeFunction setter) {
    long key = NEW.require();
    try {
      setter.require(key, inner.address());
      return key;
    } catch (RuntimeException e) {
      FREE.call(key);
      throw e;
    }
  }

  /** Starts an operation on a key. */
  static Scoped context(Scoped key) {
    return Scoped.of(CTX_NEW.require(key.address(), 0), CTX_FREE);
  }

  /** Returns an empty EVP_MD_CTX, in which to hash, sign or verify. */
  static Scoped digestContext() {
    return Scoped.of(DIGEST_NEW.require(), DIGEST_FREE);
  }

  static byte[] rawPublicKey(NativeObject owner, int length) {
    byte[] bytes = new byte[length];
    try (Scoped key = owner.borrow()) {
      RAW_PUBLIC_KEY.require(key.address(), bytes, new long[] {length});
    }
    return bytes;
  }

  /** Returns the expanded form of an ML-KEM or ML-DSA key. */
  static Secret rawPrivateKey(NativeObject owner) {
    byte[] room = new byte[LONGEST_PRIVATE_KEY];
    long[] length = {room.length};
    try (Scoped key = owner.borrow()) {
      RAW_PRIVATE_KEY.require(key.address(), room, length);
      return Secret.wrap(Arrays.copyOf(room, (int) length[0]));
    } finally {
      Arrays.fill(room, (byte) 0);
    }
  }
}
