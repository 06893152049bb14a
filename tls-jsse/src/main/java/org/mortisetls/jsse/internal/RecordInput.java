package org.mortisetls.jsse.internal;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.SocketException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * A plain socket's input, which is never read past the end of a record. What follows close_notify
 * thus stays in the socket for its owner, who may also be watching it for the next record.
 *
 * <p>The end of the stream is an {@link EOFException} and not -1, which the connection would take
 * for a failure. Whether it is one is for the {@link MortiseSocket} to say.
 */
final class RecordInput extends InputStream {
  private static final int HEADER_LENGTH = 5;

  private final InputStream in;
  private final ByteBuffer header = ByteBuffer.allocate(HEADER_LENGTH);
  private @Nullable InputStream consumed;
  private int bodyLeft;
  private volatile boolean detached;

  /** Reads {@code consumed}, which holds what was already taken from {@code in}, first. */
  RecordInput(@Nullable InputStream consumed, InputStream in) {
    this.consumed = consumed;
    this.in = in;
  }

  boolean isBetweenRecords() {
    return bodyLeft == 0 && header.position() == 0;
  }

  /** Leaves all further bytes to the plain socket's owner. */
  void detach() {
    detached = true;
  }

  @Override
  public int available() throws IOException {
    requireAttached();
    return in.available();
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
  }

  @Override
  public int read(byte[] buffer, int offset, int length) throws IOException {
    int count =
        next(buffer, offset, Math.min(length, bodyLeft > 0 ? bodyLeft : header.remaining()));
    if (bodyLeft > 0) {
      bodyLeft -= count;
    } else if (!header.put(buffer, offset, count).hasRemaining()) {
      bodyLeft = header.clear().getChar(HEADER_LENGTH - 2);
    }
    return count;
  }

  private int next(byte[] buffer, int offset, int length) throws IOException {
    requireAttached();
    int count = consumed == null ? -1 : consumed.read(buffer, offset, length);
    if (count < 0) {
      consumed = null;
      count = in.read(buffer, offset, length);
    }
    if (count < 0) {
      throw new EOFException("the peer has closed the connection");
    }
    return count;
  }

  private void requireAttached() throws SocketException {
    if (detached) {
      throw new SocketException("Socket is closed");
    }
  }
}
