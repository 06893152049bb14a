package org.mortisetls.provider.awslc.internal.ffi;

import static org.mortisetls.provider.awslc.internal.ffi.CType.OUT;
import static org.mortisetls.provider.awslc.internal.ffi.CType.POINTER;
import static org.mortisetls.provider.awslc.internal.ffi.CType.SIZE;

import java.lang.invoke.MethodHandle;

/**
 * One signature for the short functions that a handshake calls dozens of times, such as those of
 * hashes. It is shared for the reason that {@link NativeFunction} gives, and boxes nothing.
 */
public final class FrequentCalls {
  /**
   * Takes the function, and then a segment, a segment, a {@code long}, a segment, a {@code long}, a
   * segment and a {@code long}. A number in the place of a segment is a {@link Foreign#word}. The
   * result is a {@code long}, of which only the lower half counts if C returns an {@code int}.
   */
  public static final MethodHandle CALL =
      Foreign.critical(POINTER, OUT, OUT, SIZE, OUT, SIZE, OUT, SIZE);

  /** Stands for a segment that the function does not take. */
  public static final Object NONE = Foreign.word(0);

  private FrequentCalls() {}
}
