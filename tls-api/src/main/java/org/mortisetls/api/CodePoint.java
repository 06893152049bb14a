package org.mortisetls.api;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/**
 * A 16-bit number from an IANA registry. Two of one class are equal when their numbers are. Not for
 * extending outside Mortise.
 */
public abstract class CodePoint {
  private final int code;
  private final String name;

  /** Creates a code point, which must fit 16 bits. */
  protected CodePoint(int code, String name) {
    if (code < 0 || code > 0xffff) {
      throw new IllegalArgumentException("a code point is 0 to 65535, not " + code);
    }
    this.code = code;
    this.name = requireNonNull(name);
  }

  /** Returns the value on the wire. */
  public final int code() {
    return code;
  }

  /** Returns the registered name. */
  public final String name() {
    return name;
  }

  @Override
  @SuppressWarnings("EqualsGetClass") // Each subclass is a registry of its own.
  public final boolean equals(@Nullable Object other) {
    return other != null && other.getClass() == getClass() && ((CodePoint) other).code == code;
  }

  @Override
  public final int hashCode() {
    return code;
  }

  @Override
  public final String toString() {
    return name;
  }
}
