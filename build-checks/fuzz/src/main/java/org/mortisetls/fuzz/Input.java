package org.mortisetls.fuzz;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;

/** The fuzzer's bytes: a few choices of one byte each, and then an {@link Outline} or edits. */
final class Input {
  private final ByteBuffer in;

  Input(byte[] bytes) {
    in = ByteBuffer.wrap(bytes);
  }

  static byte[] of(byte[] rest, int... choices) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    Arrays.stream(choices).forEach(out::write);
    out.writeBytes(Outliner.outline(rest));
    return out.toByteArray();
  }

  private int number() {
    return in.hasRemaining() ? in.get() & 0xff : 0;
  }

  <T> T oneOf(List<T> choices) {
    return choices.get(number() % choices.size());
  }

  /**
   * Applies the rest as edits to the outline of {@code original}. An edit is a place of two bytes,
   * how many bytes to delete there, and how many of the following to insert.
   */
  byte[] edit(byte[] original) {
    byte[] outline = Outliner.outline(original);
    while (in.hasRemaining()) {
      int from = ((number() << 8) | number()) % (outline.length + 1);
      int to = Math.min(outline.length, from + number());
      byte[] inserted = new byte[Math.min(number(), in.remaining())];
      in.get(inserted);
      ByteArrayOutputStream edited = new ByteArrayOutputStream();
      edited.write(outline, 0, from);
      edited.writeBytes(inserted);
      edited.write(outline, to, outline.length - to);
      outline = edited.toByteArray();
    }
    return Outline.fill(outline);
  }

  byte[] rest() {
    return Outline.fill(Arrays.copyOfRange(in.array(), in.position(), in.limit()));
  }
}
