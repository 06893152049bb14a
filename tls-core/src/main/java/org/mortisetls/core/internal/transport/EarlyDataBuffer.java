package org.mortisetls.core.internal.transport;

import java.nio.ByteBuffer;
import org.mortisetls.api.error.Misbehavior;
import org.mortisetls.api.error.TlsException;

/** Holds a server's 0-RTT data apart from the data that cannot be a replay. */
public final class EarlyDataBuffer {
  private static final ByteBuffer EMPTY = ByteBuffer.allocate(0).asReadOnlyBuffer();

  private ByteBuffer unread = EMPTY;
  private long limit;
  private long received;

  synchronized void limitTo(long maxBytes) {
    limit = maxBytes;
  }

  synchronized void add(ByteBuffer data) throws TlsException {
    received += data.remaining();
    if (received > limit) { // RFC 8446 section 4.6.1
      throw new TlsException(Misbehavior.TOO_MUCH_EARLY_DATA, "the limit is " + limit + " bytes");
    }
    if (unread.capacity() - unread.limit() < data.remaining()) {
      unread =
          ByteBuffer.allocate((int) Math.min(limit, 2L * unread.remaining() + data.remaining()))
              .put(unread)
              .flip();
    }
    int end = unread.limit();
    unread.limit(end + data.remaining()).put(end, data, data.position(), data.remaining());
  }

  /** Moves as much as fits to {@code plaintext}, and returns how much that was. */
  public synchronized int read(ByteBuffer plaintext) {
    int length = Math.min(unread.remaining(), plaintext.remaining());
    if (length > 0) {
      plaintext.put(unread.slice(unread.position(), length));
      unread = length == unread.remaining() ? EMPTY : unread.position(unread.position() + length);
    }
    return length;
  }
}
