package org.mortisetls.core.internal.wire;

import java.security.SecureRandom;
import java.util.Optional;
import org.mortisetls.core.internal.spi.CodeList;
import org.mortisetls.core.internal.spi.Extensions;

/** Reserved values that keep peers tolerant of the unknown (RFC 8701). Fixed for one handshake. */
public final class Grease {
  /** The places that get a value, each its own. */
  public enum Slot {
    SUITE,
    GROUP,
    VERSION,
    SCHEME,
    EXTENSION
  }

  public static final Grease OFF = new Grease(false, 0);

  private final boolean on;

  /** Four random bits for each slot. */
  private final int bits;

  private Grease(boolean on, int bits) {
    this.on = on;
    this.bits = bits;
  }

  public static Grease draw(SecureRandom random) {
    return new Grease(true, random.nextInt());
  }

  @SuppressWarnings("EnumOrdinal") // Any numbering will do.
  public Optional<Integer> value(Slot slot) {
    return on
        ? Optional.of(0x0a0a + 0x1010 * (bits >>> (4 * slot.ordinal()) & 0xf))
        : Optional.empty();
  }

  /** Puts the slot's value in front of {@code codes}. */
  public CodeList lead(Slot slot, CodeList codes) {
    return value(slot).map(code -> CodeList.of(code).followedBy(codes)).orElse(codes);
  }

  public void addExtension(Extensions.Builder extensions) {
    value(Slot.EXTENSION).ifPresent(extensions::flag);
  }
}
