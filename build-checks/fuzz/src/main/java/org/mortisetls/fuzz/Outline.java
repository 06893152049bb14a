package org.mortisetls.fuzz;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * Bytes whose lengths are written as brackets. TLS and DER nest lengths so deeply that nearly any
 * insertion or deletion is refused at the outermost one. The fuzzer therefore works on outlines,
 * and the lengths are filled in afterwards. A wrong length can still be spelt out as plain bytes.
 */
final class Outline {
  /** Added to the width of a length prefix, this opens a bracket. Width 0 stands for DER. */
  static final int OPEN = 0xf0;

  static final int DER = 0;
  static final int WIDEST = 3;
  static final int CLOSE = 0xf4;
  static final int LITERAL = 0xf5;

  private static final int DEEPEST = 64;

  private Outline() {}

  /** Returns the bytes that {@code outline} stands for. Any input is an outline. */
  static byte[] fill(byte[] outline) {
    return fill(ByteBuffer.wrap(outline), 0);
  }

  private static byte[] fill(ByteBuffer in, int depth) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    while (in.hasRemaining()) {
      int next = in.get() & 0xff;
      if (next == CLOSE && depth > 0) {
        break;
      }
      if (next >= OPEN && next <= OPEN + WIDEST && depth < DEEPEST) {
        byte[] contents = fill(in, depth + 1);
        out.writeBytes(prefix(next - OPEN, contents.length));
        out.writeBytes(contents);
      } else {
        out.write(next == LITERAL && in.hasRemaining() ? in.get() : next);
      }
    }
    return out.toByteArray();
  }

  static byte[] prefix(int width, int length) {
    if (width == DER) {
      int octets = length < 0x100 ? 1 : length < 0x10000 ? 2 : 3;
      return length < 0x80
          ? prefix(1, length)
          : prefix(1 + octets, ((0x80 | octets) << (8 * octets)) | length);
    }
    byte[] all = ByteBuffer.allocate(Integer.BYTES).putInt(length).array();
    return Arrays.copyOfRange(all, Integer.BYTES - width, Integer.BYTES);
  }
}
