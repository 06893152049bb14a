package org.mortisetls.platform.ct;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Optional;

/**
 * A SignedCertificateTimestamp of version 1 (RFC 6962 section 3.2).
 *
 * @param logId in base64
 * @param millis its timestamp, which is unsigned
 * @param algorithm its SignatureAndHashAlgorithm
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never leaves the package.
record Sct(String logId, long millis, byte[] extensions, int algorithm, byte[] signature) {
  static final byte VERSION_1 = 0;

  private static final byte CERTIFICATE_TIMESTAMP = 0;
  private static final byte LEAF_INDEX = 0;
  private static final int LEAF_INDEX_LENGTH = 5;
  private static final int LOG_ID_LENGTH = 32;

  /**
   * Splits a SignedCertificateTimestampList (section 3.3). Where its framing breaks, the last
   * element is empty, which no SCT is.
   */
  static List<byte[]> split(byte[] list) {
    List<byte[]> serialized = new ArrayList<>();
    try {
      ByteBuffer outer = ByteBuffer.wrap(list);
      ByteBuffer in = ByteBuffer.wrap(vector(outer));
      if (outer.hasRemaining()) {
        return List.of(new byte[0]);
      }
      do {
        serialized.add(vector(in));
      } while (in.hasRemaining());
    } catch (BufferUnderflowException cutShort) {
      serialized.add(new byte[0]);
    }
    return serialized;
  }

  /** Returns nothing unless the bytes are exactly one SCT of version 1. */
  static Optional<Sct> parse(byte[] serialized) {
    try {
      ByteBuffer in = ByteBuffer.wrap(serialized);
      byte version = in.get();
      byte[] id = new byte[LOG_ID_LENGTH];
      in.get(id);
      Sct sct =
          new Sct(
              Base64.getEncoder().encodeToString(id),
              in.getLong(),
              vector(in),
              Short.toUnsignedInt(in.getShort()),
              vector(in));
      return version != VERSION_1 || in.hasRemaining() ? Optional.empty() : Optional.of(sct);
    } catch (BufferUnderflowException cutShort) {
      return Optional.empty();
    }
  }

  private static byte[] vector(ByteBuffer in) {
    byte[] contents = new byte[Short.toUnsignedInt(in.getShort())];
    in.get(contents);
    return contents;
  }

  Instant timestamp() {
    return Instant.ofEpochSecond(Long.divideUnsigned(millis, 1000))
        .plusMillis(Long.remainderUnsigned(millis, 1000));
  }

  /** Returns what the log signed, given the entry_type and signed_entry in one piece. */
  byte[] signedData(byte[] entry) {
    return ByteBuffer.allocate(2 + Long.BYTES + entry.length + Short.BYTES + extensions.length)
        .put(VERSION_1)
        .put(CERTIFICATE_TIMESTAMP)
        .putLong(millis)
        .put(entry)
        .putShort((short) extensions.length)
        .put(extensions)
        .array();
  }

  /** The Static CT API has each SCT say where its entry is, or nobody could audit it. */
  boolean hasOneLeafIndex() {
    List<byte[]> indexes = new ArrayList<>();
    try {
      for (ByteBuffer in = ByteBuffer.wrap(extensions); in.hasRemaining(); ) {
        byte type = in.get();
        byte[] data = vector(in);
        if (type == LEAF_INDEX) {
          indexes.add(data);
        }
      }
    } catch (BufferUnderflowException cutShort) {
      return false;
    }
    return indexes.size() == 1 && indexes.get(0).length == LEAF_INDEX_LENGTH;
  }
}
