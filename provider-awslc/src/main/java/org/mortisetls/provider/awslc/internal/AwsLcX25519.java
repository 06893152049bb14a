package org.mortisetls.provider.awslc.internal;

import static org.mortisetls.provider.awslc.internal.ffi.CType.IN;
import static org.mortisetls.provider.awslc.internal.ffi.CType.INT;
import static org.mortisetls.provider.awslc.internal.ffi.CType.OUT;
import static org.mortisetls.provider.awslc.internal.ffi.CType.VOID;
import static org.mortisetls.provider.awslc.internal.ffi.Foreign.segment;

import java.lang.invoke.MethodHandle;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.internal.algorithm.ArrayX25519;
import org.mortisetls.provider.awslc.internal.ffi.Foreign;
import org.mortisetls.provider.awslc.internal.ffi.Library;

/** X25519 (RFC 7748), which FIPS does not approve. */
final class AwsLcX25519 extends ArrayX25519 {
  private static final MethodHandle MULTIPLY_BASE = Foreign.critical(VOID, OUT, IN);
  private static final MethodHandle MULTIPLY = Foreign.critical(INT, OUT, IN, IN);
  private static final Object PUBLIC_FROM_PRIVATE = Library.function("X25519_public_from_private");
  private static final Object X25519 = Library.function("X25519");

  @Override
  public String library() {
    return Build.NAME;
  }

  @Override
  protected byte[] multiplyBase(byte[] scalar) {
    byte[] product = new byte[CURVE.publicKeyLength()];
    try {
      MULTIPLY_BASE.invokeExact(PUBLIC_FROM_PRIVATE, segment(product), segment(scalar));
    } catch (Throwable e) {
      throw Foreign.unchecked(e);
    }
    return product;
  }

  @Override
  protected byte[] multiply(byte[] scalar, byte[] point) throws CryptoException {
    byte[] product = new byte[CURVE.publicKeyLength()];
    int outcome;
    try {
      outcome =
          (int) MULTIPLY.invokeExact(X25519, segment(product), segment(scalar), segment(point));
    } catch (Throwable e) {
      throw Foreign.unchecked(e);
    }
    if (outcome != 1) {
      throw CURVE.invalidPublicKey();
    }
    return product;
  }
}
