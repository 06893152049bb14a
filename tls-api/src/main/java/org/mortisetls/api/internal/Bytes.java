package org.mortisetls.api.internal;

import static java.lang.invoke.MethodHandles.byteArrayViewVarHandle;
import static java.nio.ByteOrder.BIG_ENDIAN;

import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import org.mortisetls.api.error.CryptoException;

/** Joins byte strings and checks their lengths. */
public final class Bytes {
  private static final VarHandle INTS = byteArrayViewVarHandle(int[].class, BIG_ENDIAN);
  private static final VarHandle LONGS = byteArrayViewVarHandle(long[].class, BIG_ENDIAN);

  @SuppressWarnings("MutablePublicArray") // An empty array cannot change.
  public static final byte[] EMPTY = {};

  private Bytes() {}

  /** These two are for the record path, where wrapping the array in a buffer would allocate. */
  public static int getInt(byte[] bytes, int offset) {
    return (int) INTS.get(bytes, offset);
  }

  public static long getLong(byte[] bytes, int offset) {
    return (long) LONGS.get(bytes, offset);
  }

  public static byte[] concat(byte[]... parts) {
    int length = 0;
    for (byte[] part : parts) {
      length += part.length;
    }
    ByteBuffer joined = ByteBuffer.allocate(length);
    for (byte[] part : parts) {
      joined.put(part);
    }
    return joined.array();
  }

  /** Refuses {@code bytes}, which are the {@code role} of {@code algorithm}, of another length. */
  public static void requireLength(byte[] bytes, int length, Object algorithm, String role)
      throws CryptoException {
    if (bytes.length != length) {
      throw new CryptoException(
          "the " + algorithm + " " + role + " must be " + length + " bytes, not " + bytes.length);
    }
  }
}
