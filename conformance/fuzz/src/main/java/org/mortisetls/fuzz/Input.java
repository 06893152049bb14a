package org.mortisetls.fuzz;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;

/** The fuzzer's bytes: a few choices of one byte each, and then an {@link Outline}. */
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

  int number() {
    return in.hasRemaining() ? in.get() & 0xff : 0;
  }

  <T> T oneOf(List<T> choices) {
    return choices.get(number() % choices.size());
  }

  byte[] rest() {
    return Outline.fill(Arrays.copyOfRange(in.array(), in.position(), in.limit()));
  }
}
