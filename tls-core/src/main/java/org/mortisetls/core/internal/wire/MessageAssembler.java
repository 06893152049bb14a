package org.mortisetls.core.internal.wire;

import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.error.Malformation;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.internal.spi.Message;

/** Joins fragments into handshake messages, at a cost linear in their size. */
public final class MessageAssembler {
  public static final int DEFAULT_LIMIT = 128 * 1024;

  private static final byte[] RELEASED = {};

  /** More than a flight has. An array for each of thousands of tiny messages would waste memory. */
  private static final int MOST_SET_APART = 8;

  /** Messages that came in one piece, and so are copied only once. They precede the buffer's. */
  private final Deque<byte[]> whole = new ArrayDeque<>(4);

  private byte[] buffer = RELEASED;
  private int start;
  private int end;
  private int limit = DEFAULT_LIMIT;

  public void limitTo(int largestMessage) {
    limit = largestMessage;
  }

  public boolean isEmpty() {
    return whole.isEmpty() && start == end;
  }

  /** Adds a fragment. Memory follows what has arrived, never what a header announces. */
  public void append(ByteBuffer source, int offset, int length) {
    int at = offset;
    int left = length;
    while (start == end && left >= Message.HEADER_LENGTH && whole.size() < MOST_SET_APART) {
      int size =
          Message.HEADER_LENGTH
              + bodyLength(source.get(at + 1), source.get(at + 2), source.get(at + 3));
      if (size > left) {
        break;
      }
      byte[] message = new byte[size];
      source.get(at, message);
      whole.addLast(message);
      at += size;
      left -= size;
    }
    hold(source, at, left);
  }

  private void hold(ByteBuffer source, int offset, int length) {
    if (length > buffer.length - end) {
      int held = end - start;
      byte[] grown = new byte[Math.max(2 * held, held + length)];
      System.arraycopy(buffer, start, grown, 0, held);
      buffer = grown;
      start = 0;
      end = held;
    }
    source.get(offset, buffer, end, length);
    end += length;
  }

  /** Removes the next message, if all of it is there. */
  public @Nullable Message next() throws TlsException {
    if (!whole.isEmpty()) {
      requireWithinLimit(whole.getFirst().length - Message.HEADER_LENGTH);
      return Message.wrap(whole.removeFirst());
    }
    if (end - start < Message.HEADER_LENGTH) {
      return null;
    }
    int length = bodyLength(buffer[start + 1], buffer[start + 2], buffer[start + 3]);
    requireWithinLimit(length);
    int next = start + Message.HEADER_LENGTH + length;
    if (next > end) {
      return null;
    }
    // A message that fills the buffer takes it along, as an empty assembler lets go of it.
    boolean alone = start == 0 && next == buffer.length;
    Message message = Message.wrap(alone ? buffer : Arrays.copyOfRange(buffer, start, next));
    start = next;
    if (isEmpty()) {
      buffer = RELEASED;
      start = 0;
      end = 0;
    }
    return message;
  }

  private static int bodyLength(byte high, byte middle, byte low) {
    return (high & 0xff) << 16 | (middle & 0xff) << 8 | (low & 0xff);
  }

  private void requireWithinLimit(int length) throws TlsException {
    if (length > limit) {
      throw new TlsException(
          Malformation.MESSAGE_TOO_LARGE, length + " bytes, and the limit is " + limit);
    }
  }
}
