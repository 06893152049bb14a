package org.mortisetls.ech;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Optional;
import org.mortisetls.api.error.Alert;
import org.mortisetls.api.error.Malformation;
import org.mortisetls.api.error.Misbehavior;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.internal.spi.Message;
import org.mortisetls.core.internal.spi.WireReader;
import org.mortisetls.core.internal.spi.WireWriter;

/**
 * One direction of a connection whose keys we lack. It is cut into records, and the unprotected
 * handshake records are joined into hellos (RFC 8446 section 5.1).
 */
final class RecordStream {
  static final int FIRST_HELLO_VERSION = 0x0301;
  static final int VERSION = 0x0303;

  private static final int CHANGE_CIPHER_SPEC = 20;
  private static final int ALERT = 21;
  private static final int HANDSHAKE = 22;
  private static final int APPLICATION_DATA = 23;
  private static final int FATAL = 2;
  private static final int HEADER_LENGTH = 5;
  private static final int LARGEST_PLAINTEXT = 1 << 14;
  private static final int LARGEST_CIPHERTEXT = LARGEST_PLAINTEXT + 256;
  private static final int LARGEST_HELLO = 1 << 16;

  private final ByteArrayOutputStream hello = new ByteArrayOutputStream();
  private ByteBuffer unread = ByteBuffer.allocate(0);
  private int helloLength = -1;

  /** Takes all of {@code bytes}. */
  void append(ByteBuffer bytes) {
    int needed = unread.remaining() + bytes.remaining();
    ByteBuffer room =
        needed <= unread.capacity()
            ? unread.compact()
            : ByteBuffer.allocate(2 * needed).put(unread);
    unread = room.put(bytes).flip();
  }

  /** Returns the next whole record, with its header. */
  Optional<byte[]> nextRecord() throws TlsException {
    if (unread.remaining() < HEADER_LENGTH) {
      return Optional.empty();
    }
    int type = unread.get(unread.position());
    int length = unread.getChar(unread.position() + HEADER_LENGTH - 2);
    if (type < CHANGE_CIPHER_SPEC || type > APPLICATION_DATA) {
      throw new TlsException(Malformation.NOT_A_TLS_RECORD);
    }
    if (length > (type == APPLICATION_DATA ? LARGEST_CIPHERTEXT : LARGEST_PLAINTEXT)) {
      throw new TlsException(Malformation.RECORD_TOO_LARGE, length + " bytes");
    }
    if (type != HANDSHAKE && hello.size() > 0) {
      throw new TlsException(Misbehavior.INTERLEAVED_RECORD);
    }
    return unread.remaining() < HEADER_LENGTH + length
        ? Optional.empty()
        : Optional.of(take(HEADER_LENGTH + length));
  }

  /** Returns all that {@link #nextRecord} has not. */
  byte[] rest() {
    return take(unread.remaining());
  }

  private byte[] take(int count) {
    byte[] bytes = new byte[count];
    unread.get(bytes);
    return bytes;
  }

  static boolean isHandshake(byte[] record) {
    return record[0] == HANDSHAKE;
  }

  /** Adds a handshake record, and returns the hello if that was its last. */
  Optional<Message> join(byte[] record) throws TlsException {
    if (record.length == HEADER_LENGTH) {
      throw new TlsException(Malformation.EMPTY_RECORD);
    }
    hello.write(record, HEADER_LENGTH, record.length - HEADER_LENGTH);
    if (helloLength < 0 && hello.size() >= Message.HEADER_LENGTH) {
      int body = new WireReader(hello.toByteArray(), 1, Message.HEADER_LENGTH, "a hello").u24();
      if (body > LARGEST_HELLO) {
        throw new TlsException(Malformation.MESSAGE_TOO_LARGE, body + " bytes");
      }
      helloLength = Message.HEADER_LENGTH + body;
    }
    if (helloLength < 0 || hello.size() < helloLength) {
      return Optional.empty();
    }
    if (hello.size() > helloLength) {
      throw new TlsException(Misbehavior.MESSAGE_SPANS_KEY_CHANGE);
    }
    Message whole = Message.wrap(hello.toByteArray());
    hello.reset();
    helloLength = -1;
    return Optional.of(whole);
  }

  /** Returns the records that carry {@code message}. */
  static byte[] frame(Message message, int version) {
    byte[] encoded = message.encoded();
    return WireWriter.encode(
        out -> {
          for (int start = 0; start < encoded.length; start += LARGEST_PLAINTEXT) {
            int end = Math.min(encoded.length, start + LARGEST_PLAINTEXT);
            out.u8(HANDSHAKE).u16(version).opaque16(Arrays.copyOfRange(encoded, start, end));
          }
        });
  }

  static byte[] frame(Alert alert) {
    return WireWriter.encode(
        out -> out.u8(ALERT).u16(VERSION).vector16(body -> body.u8(FATAL).u8(alert.code())));
  }
}
