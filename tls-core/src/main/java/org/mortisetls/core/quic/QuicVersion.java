package org.mortisetls.core.quic;

import java.util.HexFormat;
import org.mortisetls.api.key.Secret;

/**
 * A version of QUIC. The versions differ in the constants of their packet protection. It may gain
 * constants.
 */
public enum QuicVersion {
  /** RFC 9001. */
  V1(
      0x0000_0001,
      "quic ",
      "38762cf7f55934b34d179ae6a4c80cadccbb7f0a",
      "be0c690b9f66575a1d766b54e368c84e",
      "461599d35d632bf2239825bb"),
  /** RFC 9369 section 3.3. */
  V2(
      0x6b33_43cf,
      "quicv2 ",
      "0dede3def700a6db819381be6e269dcbf9bd2ed9",
      "8fb4b01b56ac48e260fbcbcead7ccc92",
      "d86969bc2d7c6d9990efb04a");

  private final int code;
  private final String labelPrefix;
  private final String initialSalt;
  private final String retryKey;
  private final String retryNonce;

  QuicVersion(
      int code, String labelPrefix, String initialSalt, String retryKey, String retryNonce) {
    this.code = code;
    this.labelPrefix = labelPrefix;
    this.initialSalt = initialSalt;
    this.retryKey = retryKey;
    this.retryNonce = retryNonce;
  }

  /** Returns the value of the Version field in a long header. */
  public int code() {
    return code;
  }

  String label(String name) {
    return labelPrefix + name;
  }

  Secret initialSalt() {
    return Secret.wrap(HexFormat.of().parseHex(initialSalt));
  }

  Secret retryKey() {
    return Secret.wrap(HexFormat.of().parseHex(retryKey));
  }

  byte[] retryNonce() {
    return HexFormat.of().parseHex(retryNonce);
  }
}
