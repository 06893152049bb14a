package org.mortisetls.api.internal;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * The objects last made of some public certificates or keys, as peers bring the same ones again. It
 * is small and takes no lock. Being here says nothing of trust.
 *
 * @param <T> what the bytes parse to, which threads must be able to share
 */
public final class RecentlyParsed<T> {
  private static final int SLOTS = 64;
  private static final int LARGEST = 16 * 1024;

  /** Makes the object. Its result depends on the bytes alone. */
  public interface Parser<T, E extends Exception> {
    T parse() throws E;
  }

  @SuppressWarnings("ArrayRecordComponent")
  private record Entry<T>(byte[] encoded, T value) {}

  private final AtomicReferenceArray<@Nullable Entry<T>> entries =
      new AtomicReferenceArray<>(SLOTS);

  public <E extends Exception> T get(byte[] encoded, Parser<T, E> parser) throws E {
    return get(encoded, 0, encoded.length, parser);
  }

  /** The same, for the bytes of {@code data} between two positions. */
  public <E extends Exception> T get(byte[] data, int from, int to, Parser<T, E> parser) throws E {
    if (from == to || to - from > LARGEST) {
      return parser.parse();
    }
    // Keys and signatures are as good as a hash, so a few bytes do. A collision costs one parse.
    int sample = 0;
    for (int eighth = 1; eighth <= 8; eighth++) {
      sample = 31 * sample + data[from + (to - from - 1) * eighth / 8];
    }
    int slot = sample & (SLOTS - 1);
    Entry<T> entry = entries.get(slot);
    if (entry == null || !Arrays.equals(entry.encoded, 0, entry.encoded.length, data, from, to)) {
      entry = new Entry<>(Arrays.copyOfRange(data, from, to), parser.parse());
      entries.set(slot, entry);
    }
    return entry.value;
  }
}
