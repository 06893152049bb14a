package org.mortisetls.core.internal.wire;

import java.security.SecureRandom;
import java.util.EnumMap;
import java.util.Map;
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

  public static final Grease OFF = new Grease(Map.of());

  private final Map<Slot, Integer> values;

  private Grease(Map<Slot, Integer> values) {
    this.values = values;
  }

  public static Grease draw(SecureRandom random) {
    Map<Slot, Integer> values = new EnumMap<>(Slot.class);
    int bits = random.nextInt();
    for (Slot slot : Slot.values()) {
      values.put(slot, 0x0a0a + 0x1010 * (bits & 0xf));
      bits >>>= 4;
    }
    return new Grease(values);
  }

  public Optional<Integer> value(Slot slot) {
    return Optional.ofNullable(values.get(slot));
  }

  /** Puts the slot's value in front of {@code codes}. */
  public CodeList lead(Slot slot, CodeList codes) {
    return value(slot).map(code -> CodeList.of(code).followedBy(codes)).orElse(codes);
  }

  public void addExtension(Extensions.Builder extensions) {
    value(Slot.EXTENSION).ifPresent(extensions::flag);
  }
}
