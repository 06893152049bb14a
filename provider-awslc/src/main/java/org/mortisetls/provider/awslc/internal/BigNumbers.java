package org.mortisetls.provider.awslc.internal;

import static org.mortisetls.provider.awslc.internal.ffi.CType.IN;
import static org.mortisetls.provider.awslc.internal.ffi.CType.INT;
import static org.mortisetls.provider.awslc.internal.ffi.CType.OUT;
import static org.mortisetls.provider.awslc.internal.ffi.CType.POINTER;
import static org.mortisetls.provider.awslc.internal.ffi.CType.SIZE;
import static org.mortisetls.provider.awslc.internal.ffi.CType.VOID;

import java.math.BigInteger;
import org.mortisetls.provider.awslc.internal.ffi.NativeFunction;
import org.mortisetls.provider.awslc.internal.ffi.Scoped;

/** Converts to and from BIGNUM. */
final class BigNumbers {
  private static final NativeFunction DECODE =
      new NativeFunction(POINTER, "BN_bin2bn", IN, SIZE, POINTER);
  private static final NativeFunction ENCODE =
      new NativeFunction(INT, "BN_bn2bin_padded", OUT, SIZE, POINTER);
  private static final NativeFunction FREE = new NativeFunction(VOID, "BN_clear_free", POINTER);

  private BigNumbers() {}

  /** Takes an unsigned number in big-endian order. */
  static Scoped of(byte[] number) {
    return Scoped.of(DECODE.require(number, number.length, 0), FREE);
  }

  /** Reads a public number of at most {@code length} bytes. */
  static BigInteger read(long number, int length) {
    byte[] bytes = new byte[length];
    ENCODE.require(bytes, length, number);
    return new BigInteger(1, bytes);
  }
}
