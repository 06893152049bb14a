package org.mortisetls.api;

import java.util.List;

/** A key-exchange group: a curve, a KEM, or a hybrid of both. */
public final class NamedGroup extends CodePoint {
  public static final NamedGroup X25519MLKEM768 = of(0x11ec, "X25519MLKEM768");
  public static final NamedGroup X25519 = new NamedGroup(0x001d, "x25519", true);
  public static final NamedGroup SECP256R1 = new NamedGroup(0x0017, "secp256r1", true);
  public static final NamedGroup SECP384R1 = new NamedGroup(0x0018, "secp384r1", true);
  public static final NamedGroup SECP521R1 = new NamedGroup(0x0019, "secp521r1", true);
  public static final NamedGroup SECP256R1MLKEM768 = of(0x11eb, "SecP256r1MLKEM768");
  public static final NamedGroup SECP384R1MLKEM1024 = of(0x11ed, "SecP384r1MLKEM1024");

  private static final List<NamedGroup> STANDARD =
      List.of(
          X25519MLKEM768,
          X25519,
          SECP256R1,
          SECP384R1,
          SECP521R1,
          SECP256R1MLKEM768,
          SECP384R1MLKEM1024);

  private final boolean ellipticCurve;

  private NamedGroup(int code, String name, boolean ellipticCurve) {
    super(code, name);
    this.ellipticCurve = ellipticCurve;
  }

  /** Defines a group for TLS 1.3. */
  public static NamedGroup of(int code, String name) {
    return new NamedGroup(code, name, false);
  }

  /** Returns the groups named here, most preferred first. The list may change between versions. */
  public static List<NamedGroup> standard() {
    return STANDARD;
  }

  /** Tells whether the group is defined for {@code version}. TLS 1.2 knows only plain curves. */
  public boolean usableIn(ProtocolVersion version) {
    return ellipticCurve || version == ProtocolVersion.TLS_1_3;
  }
}
