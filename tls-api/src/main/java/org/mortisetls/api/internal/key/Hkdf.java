package org.mortisetls.api.internal.key;

import java.util.Arrays;
import java.util.function.Function;
import org.mortisetls.api.key.Secret;

/** HKDF-Expand (RFC 5869 section 2.3) over any keyed HMAC. */
public final class Hkdf {
  private Hkdf() {}

  public static void checkLength(int digestLength, int length) {
    int longest = 255 * digestLength;
    if (length < 0 || length > longest) {
      throw new IllegalArgumentException(
          "HKDF on this hash gives 0 to " + longest + " bytes, not " + length);
    }
  }

  public static Secret expand(Function<byte[][], byte[]> hmac, byte[] info, int length) {
    byte[] block = hmac.apply(new byte[][] {info, {1}});
    if (block.length == length) {
      return Secret.wrap(block);
    }
    try {
      checkLength(block.length, length);
      byte[] output = Arrays.copyOf(block, length);
      for (int done = block.length, counter = 2; done < length; done += block.length, counter++) {
        byte[] previous = block;
        block = hmac.apply(new byte[][] {previous, info, {(byte) counter}});
        Arrays.fill(previous, (byte) 0);
        System.arraycopy(block, 0, output, done, Math.min(block.length, length - done));
      }
      return Secret.wrap(output);
    } finally {
      Arrays.fill(block, (byte) 0);
    }
  }
}
