package org.mortisetls.jsse.internal;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;

/**
 * Never reads past the end of a record, for a socket that outlives its TLS: what follows
 * close_notify stays in the socket, for its owner.
 */
final class RecordBoundedInput extends InputStream {
  private static final int HEADER_LENGTH = 5;

  private final InputStream in;
  private final ByteBuffer header = ByteBuffer.allocate(HEADER_LENGTH);
  private int bodyLeft;

  RecordBoundedInput(InputStream in) {
    this.in = in;
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
  }

  @Override
  public int read(byte[] buffer, int offset, int length) throws IOException {
    int count =
        in.read(buffer, offset, Math.min(length, bodyLeft > 0 ? bodyLeft : header.remaining()));
    if (count > 0 && bodyLeft > 0) {
      bodyLeft -= count;
    } else if (count > 0 && !header.put(buffer, offset, count).hasRemaining()) {
      bodyLeft = header.clear().getChar(HEADER_LENGTH - 2);
    }
    return count;
  }
}
