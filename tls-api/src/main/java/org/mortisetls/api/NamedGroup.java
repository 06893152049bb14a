package org.mortisetls.api;

import java.util.List;
import java.util.stream.Stream;

/** A key-exchange group: a curve, a finite field, a KEM, or a hybrid of a curve and a KEM. */
public final class NamedGroup extends CodePoint {
  public static final NamedGroup X25519MLKEM768 = ofPostQuantum(0x11ec, "X25519MLKEM768");
  public static final NamedGroup X25519 = new NamedGroup(0x001d, "x25519", Kind.CURVE);
  public static final NamedGroup SECP256R1 = new NamedGroup(0x0017, "secp256r1", Kind.CURVE);
  public static final NamedGroup SECP384R1 = new NamedGroup(0x0018, "secp384r1", Kind.CURVE);
  public static final NamedGroup SECP521R1 = new NamedGroup(0x0019, "secp521r1", Kind.CURVE);
  public static final NamedGroup SECP256R1MLKEM768 = ofPostQuantum(0x11eb, "SecP256r1MLKEM768");
  public static final NamedGroup SECP384R1MLKEM1024 = ofPostQuantum(0x11ed, "SecP384r1MLKEM1024");

  public static final NamedGroup MLKEM768 = ofPostQuantum(0x0201, "MLKEM768");
  public static final NamedGroup MLKEM1024 = ofPostQuantum(0x0202, "MLKEM1024");
  public static final NamedGroup FFDHE2048 = new NamedGroup(0x0100, "ffdhe2048", Kind.OTHER);
  public static final NamedGroup FFDHE3072 = new NamedGroup(0x0101, "ffdhe3072", Kind.OTHER);
  public static final NamedGroup FFDHE4096 = new NamedGroup(0x0102, "ffdhe4096", Kind.OTHER);

  private static final List<NamedGroup> STANDARD =
      List.of(
          X25519MLKEM768,
          X25519,
          SECP256R1,
          SECP384R1,
          SECP521R1,
          SECP256R1MLKEM768,
          SECP384R1MLKEM1024);

  private static final List<NamedGroup> KNOWN =
      Stream.concat(
              STANDARD.stream(), Stream.of(MLKEM768, MLKEM1024, FFDHE2048, FFDHE3072, FFDHE4096))
          .toList();

  private enum Kind {
    CURVE,
    POST_QUANTUM,
    OTHER
  }

  private final Kind kind;

  private NamedGroup(int code, String name, Kind kind) {
    super(code, name);
    this.kind = kind;
  }

  /**
   * Defines a group for TLS 1.3. It does not count as post-quantum, unless {@code code} is that of
   * one of the post-quantum groups named here.
   */
  public static NamedGroup of(int code, String name) {
    boolean postQuantum =
        KNOWN.stream().anyMatch(group -> group.code() == code && group.isPostQuantum());
    return new NamedGroup(code, name, postQuantum ? Kind.POST_QUANTUM : Kind.OTHER);
  }

  /** Defines a group for TLS 1.3 that resists a quantum computer, alone or as a hybrid. */
  public static NamedGroup ofPostQuantum(int code, String name) {
    return new NamedGroup(code, name, Kind.POST_QUANTUM);
  }

  /**
   * Returns the groups that our providers enable by default, most preferred first. The list may
   * change between versions.
   */
  public static List<NamedGroup> standard() {
    return STANDARD;
  }

  /**
   * Returns every group named here: the standard ones, and then those that a config has to list.
   */
  public static List<NamedGroup> known() {
    return KNOWN;
  }

  /** Tells whether the group is defined for {@code version}. TLS 1.2 knows only plain curves. */
  public boolean usableIn(ProtocolVersion version) {
    return kind == Kind.CURVE || version == ProtocolVersion.TLS_1_3;
  }

  /**
   * Tells whether the group is declared to resist a quantum computer. A server that prefers such a
   * group spends a round trip to get it.
   */
  public boolean isPostQuantum() {
    return kind == Kind.POST_QUANTUM;
  }
}
