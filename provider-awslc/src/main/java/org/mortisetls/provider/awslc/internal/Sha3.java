package org.mortisetls.provider.awslc.internal;

import static org.mortisetls.provider.awslc.internal.ffi.CType.IN;
import static org.mortisetls.provider.awslc.internal.ffi.CType.INT;
import static org.mortisetls.provider.awslc.internal.ffi.CType.OUT;
import static org.mortisetls.provider.awslc.internal.ffi.CType.POINTER;
import static org.mortisetls.provider.awslc.internal.ffi.CType.SIZE;

import org.mortisetls.api.hpke.KemId;
import org.mortisetls.api.internal.algorithm.LabeledDerive;
import org.mortisetls.api.key.Secret;
import org.mortisetls.provider.awslc.internal.ffi.NativeFunction;
import org.mortisetls.provider.awslc.internal.ffi.Scoped;

/** The two functions of FIPS 202 that HPKE's post-quantum KEMs use. */
final class Sha3 {
  private static final NativeFunction INIT =
      new NativeFunction(INT, "EVP_DigestInit_ex", POINTER, POINTER, POINTER);
  private static final NativeFunction UPDATE =
      new NativeFunction(INT, "EVP_DigestUpdate", POINTER, IN, SIZE);
  private static final NativeFunction FINAL =
      new NativeFunction(INT, "EVP_DigestFinal_ex", POINTER, OUT, POINTER);
  private static final NativeFunction SQUEEZE =
      new NativeFunction(INT, "EVP_DigestFinalXOF", POINTER, OUT, SIZE);
  private static final long SHA3_256 = Build.constant("EVP_sha3_256");
  private static final long SHAKE256 = Build.constant("EVP_shake256");

  private Sha3() {}

  static Secret sha3Of256Bits(byte[]... parts) {
    byte[] digest = new byte[256 / Byte.SIZE];
    try (Scoped context = EvpKeys.digestContext()) {
      absorb(context, SHA3_256, parts);
      FINAL.require(context.address(), digest, 0);
    }
    return Secret.wrap(digest);
  }

  static Secret shake256(int length, byte[]... parts) {
    byte[] output = new byte[length];
    try (Scoped context = EvpKeys.digestContext()) {
      absorb(context, SHAKE256, parts);
      SQUEEZE.require(context.address(), output, length);
    }
    return Secret.wrap(output);
  }

  /** Returns the private key that DeriveKeyPair gives on a post-quantum KEM. */
  static Secret deriveSeed(KemId id, Secret inputKeyMaterial) {
    return shake256(
        id.sizes().privateKey(), inputKeyMaterial.exposeSecret(), LabeledDerive.keyPairSuffix(id));
  }

  private static void absorb(Scoped context, long method, byte[][] parts) {
    INIT.require(context.address(), method, 0);
    for (byte[] part : parts) {
      UPDATE.require(context.address(), part, part.length);
    }
  }
}
