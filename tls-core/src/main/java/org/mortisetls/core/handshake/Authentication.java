package org.mortisetls.core.handshake;

/**
 * How the server proved who it is. Add-ons define more values.
 *
 * @param name a short name in lower case
 */
public record Authentication(String name) {
  /** By a signature under its certificate or raw public key. */
  public static final Authentication SIGNATURE = new Authentication("signature");

  /** By an external pre-shared key, which proves the client too. */
  public static final Authentication PSK = new Authentication("psk");

  @Override
  public String toString() {
    return name;
  }
}
