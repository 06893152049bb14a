package org.mortisetls.api;

import java.util.List;

/** A key-exchange group: a curve, a KEM, or a hybrid of both. */
public final class NamedGroup extends CodePoint {
  public static final NamedGroup X25519MLKEM768 = ofPostQuantum(0x11ec, "X25519MLKEM768");
  public static final NamedGroup X25519 = new NamedGroup(0x001d, "x25519", Kind.CURVE);
  public static final NamedGroup SECP256R1 = new NamedGroup(0x0017, "secp256r1", Kind.CURVE);
  public static final NamedGroup SECP384R1 = new NamedGroup(0x0018, "secp384r1", Kind.CURVE);
  public static final NamedGroup SECP521R1 = new NamedGroup(0x0019, "secp521r1", Kind.CURVE);
  public static final NamedGroup SECP256R1MLKEM768 = ofPostQuantum(0x11eb, "SecP256r1MLKEM768");
  public static final NamedGroup SECP384R1MLKEM1024 = ofPostQuantum(0x11ed, "SecP384r1MLKEM1024");

  private static final List<NamedGroup> STANDARD =
      List.of(
          X25519MLKEM768,
          X25519,
          SECP256R1,
          SECP384R1,
          SECP521R1,
          SECP256R1MLKEM768,
          SECP384R1MLKEM1024);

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
   * one of the hybrids named here.
   */
  public static NamedGroup of(int code, String name) {
    boolean standardHybrid =
        STANDARD.stream().anyMatch(group -> group.code() == code && group.isPostQuantum());
    return new NamedGroup(code, name, standardHybrid ? Kind.POST_QUANTUM : Kind.OTHER);
  }

  /** Defines a group for TLS 1.3 that resists a quantum computer, alone or as a hybrid. */
  public static NamedGroup ofPostQuantum(int code, String name) {
    return new NamedGroup(code, name, Kind.POST_QUANTUM);
  }

  /** Returns the groups named here, most preferred first. The list may change between versions. */
  public static List<NamedGroup> standard() {
    return STANDARD;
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
