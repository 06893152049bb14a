package org.mortisetls.core.internal.record;

import java.nio.ByteBuffer;

/** The constants of the record layer. */
public final class Records {
  public static final int CHANGE_CIPHER_SPEC = 20;
  public static final int ALERT = 21;
  public static final int HANDSHAKE = 22;
  public static final int APPLICATION_DATA = 23;

  public static final int WARNING = 1;
  public static final int FATAL = 2;

  public static final int VERSION = 0x0303;
  public static final int HEADER_LENGTH = 5;
  public static final int LARGEST_CONTENT = 1 << 14;

  /** The TLS 1.3 limit. No suite that we have makes a valid TLS 1.2 record any larger. */
  public static final int LARGEST_BODY = LARGEST_CONTENT + 256;

  static final ByteBuffer NOTHING = ByteBuffer.allocate(0);

  private Records() {}

  /** Reads two bytes in network order, whatever order the caller set on the buffer. */
  static int u16(ByteBuffer buffer, int offset) {
    return (buffer.get(offset) & 0xff) << 8 | (buffer.get(offset + 1) & 0xff);
  }

  public static void putHeader(ByteBuffer out, int offset, int type, int version, int length) {
    out.put(offset, (byte) type);
    out.put(offset + 1, (byte) (version >>> 8)).put(offset + 2, (byte) version);
    out.put(offset + 3, (byte) (length >>> 8)).put(offset + 4, (byte) length);
  }
}
