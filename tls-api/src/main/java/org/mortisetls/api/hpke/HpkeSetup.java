package org.mortisetls.api.hpke;

import org.mortisetls.api.error.ConfigException;
import org.mortisetls.api.key.Secret;

/** What both sides feed to the key schedule beside the shared secret (RFC 9180 section 5.1). */
public final class HpkeSetup {
  private static final int SHORTEST_PSK = 32;

  private final HpkeSuite suite;
  private final byte[] info;
  private final byte[] pskId;
  private final Secret psk;

  private HpkeSetup(HpkeSuite suite, byte[] info, byte[] pskId, Secret psk) {
    this.suite = suite;
    this.info = info;
    this.pskId = pskId;
    this.psk = psk;
  }

  /** Starts with empty info and no PSK. */
  public static HpkeSetup of(HpkeSuite suite) {
    return new HpkeSetup(suite, new byte[0], new byte[0], Secret.wrap(new byte[0]));
  }

  /** Returns this setup with other info. */
  public HpkeSetup withInfo(byte[] info) {
    return new HpkeSetup(suite, info.clone(), pskId, psk);
  }

  /**
   * Returns this setup with a pre-shared key, which is not copied.
   *
   * @throws ConfigException if the id is empty or the key is under 32 bytes
   */
  public HpkeSetup withPsk(byte[] pskId, Secret psk) {
    if (pskId.length == 0) { // RFC 9180 section 5.1
      throw new ConfigException("inconsistent PSK inputs: a PSK needs an id that is not empty");
    }
    if (psk.length() < SHORTEST_PSK) { // RFC 9180 section 5.1.2
      throw new ConfigException(
          "inconsistent PSK inputs: a PSK id needs a key of 32 random bytes or more, not "
              + psk.length());
    }
    return new HpkeSetup(suite, info, pskId.clone(), psk);
  }

  /** Returns the suite. */
  public HpkeSuite suite() {
    return suite;
  }

  /** Returns the application's info. */
  public byte[] info() {
    return info.clone();
  }

  /** Tells whether there is a pre-shared key. */
  public boolean hasPsk() {
    return pskId.length > 0;
  }

  /** Returns the id of the pre-shared key, which is empty if there is none. */
  public byte[] pskId() {
    return pskId.clone();
  }

  /** Returns the pre-shared key, which is empty if there is none. */
  public Secret psk() {
    return psk;
  }

  /** Returns the mode byte, given whether the sender's key takes part. */
  public byte mode(boolean auth) {
    return (byte) ((auth ? 2 : 0) | (hasPsk() ? 1 : 0));
  }
}
