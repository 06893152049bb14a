package org.mortisetls.core.session;

import java.nio.ByteBuffer;
import java.security.SecureRandom;
import org.mortisetls.api.error.ConfigException;
import org.mortisetls.api.key.Secret;
import org.mortisetls.core.internal.spi.WireWriter;

/**
 * A key that seals session tickets. Servers that hold the same one resume each other's sessions.
 */
public final class TicketKey {
  private static final int FORMAT_VERSION = 1;
  private static final int NAME_LENGTH = 8;
  private static final int KEY_LENGTH = 32;

  private final long name;
  private final Secret key;

  private TicketKey(long name, Secret key) {
    this.name = name;
    this.key = key;
  }

  /** Draws a new key. */
  public static TicketKey generate(SecureRandom random) {
    return new TicketKey(random.nextLong(), Secret.random(KEY_LENGTH, random));
  }

  /**
   * Reads the form that {@link #encode()} gives.
   *
   * @throws ConfigException if it is not that
   */
  public static TicketKey decode(Secret encoded) {
    ByteBuffer in = ByteBuffer.wrap(encoded.exposeSecret());
    if (in.remaining() != 1 + NAME_LENGTH + KEY_LENGTH || in.get() != FORMAT_VERSION) {
      throw new ConfigException("not a Mortise ticket key of format " + FORMAT_VERSION);
    }
    long name = in.getLong();
    byte[] key = new byte[KEY_LENGTH];
    in.get(key);
    return new TicketKey(name, Secret.wrap(key));
  }

  /** Returns the stored form: a format version, the name, and the key. */
  public Secret encode() {
    return Secret.wrap(
        WireWriter.encode(out -> out.u8(FORMAT_VERSION).u64(name).bytes(key.exposeSecret())));
  }

  /** Returns the public number by which a ticket names its key. */
  public long name() {
    return name;
  }

  /** Returns a copy of the key, which the caller may wipe. */
  public Secret key() {
    return key.copy();
  }
}
