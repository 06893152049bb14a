package org.mortisetls.api.internal;

/** The identifier octets that we read and write. */
public final class DerTag {
  public static final int BOOLEAN = 0x01;
  public static final int INTEGER = 0x02;
  public static final int BIT_STRING = 0x03;
  public static final int OCTET_STRING = 0x04;
  public static final int NULL = 0x05;
  public static final int OID = 0x06;
  public static final int ENUMERATED = 0x0a;
  public static final int GENERALIZED_TIME = 0x18;
  public static final int SEQUENCE = 0x30;
  public static final int SET = 0x31;

  private DerTag() {}

  /** A constructed, context-specific tag, as {@code [number] EXPLICIT} makes. */
  public static int explicit(int number) {
    return 0xa0 | number;
  }

  /** A primitive, context-specific tag. */
  public static int implicit(int number) {
    return 0x80 | number;
  }
}
