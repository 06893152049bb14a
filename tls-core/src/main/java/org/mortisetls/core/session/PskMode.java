package org.mortisetls.core.session;

/**
 * How an external pre-shared key is used. Resumption always has a key exchange. It may gain
 * constants.
 */
public enum PskMode {
  /** With a fresh key exchange ({@code psk_dhe_ke}). The default. */
  WITH_KEY_EXCHANGE(1),
  /** Alone ({@code psk_ke}): whoever learns the key later can read recorded traffic. */
  PSK_ONLY(0);

  private final int code;

  PskMode(int code) {
    this.code = code;
  }

  /** Returns the value on the wire. */
  public int code() {
    return code;
  }
}
