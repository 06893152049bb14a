package org.mortisetls.provider.awslc.internal.ffi;

import java.util.function.LongConsumer;

/**
 * A pointer that is valid within one {@code try} block.
 *
 * @param end frees the object, or gives it back to its owner
 */
public record Scoped(long address, LongConsumer end) implements AutoCloseable {
  /** Takes ownership of an object that {@code free} frees. */
  public static Scoped of(long address, NativeFunction free) {
    return new Scoped(address, free::call);
  }

  @Override
  public void close() {
    end.accept(address);
  }
}
