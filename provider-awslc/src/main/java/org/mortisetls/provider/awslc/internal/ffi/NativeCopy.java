package org.mortisetls.provider.awslc.internal.ffi;

import static org.mortisetls.provider.awslc.internal.ffi.CType.IN;
import static org.mortisetls.provider.awslc.internal.ffi.CType.POINTER;
import static org.mortisetls.provider.awslc.internal.ffi.CType.SIZE;
import static org.mortisetls.provider.awslc.internal.ffi.CType.VOID;

/** A copy of a {@code byte[]} or a {@code long[]} outside the heap, for one long call. */
final class NativeCopy {
  private static final NativeFunction MEMDUP =
      new NativeFunction(POINTER, "OPENSSL_memdup", IN, SIZE);
  private static final NativeFunction FREE = new NativeFunction(VOID, "OPENSSL_free", POINTER);

  private final Object array;
  private final long size;
  private final long address;

  NativeCopy(Object array) {
    this.array = array;
    size =
        array instanceof long[] words ? (long) Long.BYTES * words.length : ((byte[]) array).length;
    // AWS-LC would give a null pointer for no bytes, and some functions refuse one.
    address = size == 0 ? MEMDUP.require(new byte[1], 1) : MEMDUP.require(array, size);
  }

  long address() {
    return address;
  }

  void copyBack() {
    Foreign.copy(
        address,
        size,
        array instanceof long[] words ? Foreign.segment(words) : Foreign.segment((byte[]) array));
  }

  /** AWS-LC overwrites whatever it frees. */
  void free() {
    FREE.call(address);
  }
}
