package org.mortisetls.api.internal;

import java.nio.ByteBuffer;
import org.mortisetls.api.error.CryptoException;

/** Joins byte strings and checks their lengths. */
public final class Bytes {
  private Bytes() {}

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
