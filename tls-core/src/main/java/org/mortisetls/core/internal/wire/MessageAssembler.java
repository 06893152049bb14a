package org.mortisetls.core.internal.wire;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.error.Malformation;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.internal.spi.Message;
import org.mortisetls.core.internal.spi.WireReader;

/** Joins fragments into handshake messages, at a cost linear in their size. */
public final class MessageAssembler {
  public static final int DEFAULT_LIMIT = 128 * 1024;

  private static final byte[] RELEASED = {};

  private byte[] buffer = RELEASED;
  private int start;
  private int end;
  private int limit = DEFAULT_LIMIT;

  public void limitTo(int largestMessage) {
    limit = largestMessage;
  }

  public boolean isEmpty() {
    return start == end;
  }

  /** Adds a fragment. Memory follows what has arrived, never what a header announces. */
  public void append(ByteBuffer source, int offset, int length) {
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
    if (end - start < Message.HEADER_LENGTH) {
      return null;
    }
    int length = new WireReader(buffer, start + 1, end, "a message header").u24();
    if (length > limit) {
      throw new TlsException(
          Malformation.MESSAGE_TOO_LARGE, length + " bytes, and the limit is " + limit);
    }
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
}
