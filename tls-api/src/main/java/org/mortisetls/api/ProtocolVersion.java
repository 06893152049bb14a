package org.mortisetls.api;

/** The versions of TLS that Mortise speaks. It may gain constants. */
public enum ProtocolVersion {
  TLS_1_2(0x0303, "TLSv1.2"),
  TLS_1_3(0x0304, "TLSv1.3");

  private final int code;
  private final String standardName;

  ProtocolVersion(int code, String standardName) {
    this.code = code;
    this.standardName = standardName;
  }

  /** Returns the value on the wire. */
  public int code() {
    return code;
  }

  /** Returns the name that JSSE and OpenSSL use, such as {@code TLSv1.3}. */
  @Override
  public String toString() {
    return standardName;
  }
}
