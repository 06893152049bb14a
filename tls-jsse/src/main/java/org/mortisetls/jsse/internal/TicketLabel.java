package org.mortisetls.jsse.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * What a server on managers puts in its tickets about their full handshake. The keys of those
 * tickets never leave the context, so only what {@link #encode} wrote comes back.
 *
 * @param identification the endpoint identification algorithm that the client passed, or nothing
 * @param hasValues whether the session had values by the end of the handshake
 */
@SuppressWarnings("ArrayRecordComponent")
record TicketLabel(
    byte[] id,
    long created,
    Peer client,
    String identification,
    boolean hasCertificate,
    boolean hasValues) {
  private static final int FIXED_LENGTH = SessionState.ID_LENGTH + Long.BYTES + Integer.BYTES + 4;

  /** No host name is longer (RFC 1035 section 2.3.4). */
  private static final int LONGEST_TEXT = 255;

  byte[] encode() {
    byte[] host = bytesOf(client.host());
    byte[] algorithm = bytesOf(identification);
    return ByteBuffer.allocate(FIXED_LENGTH + host.length + algorithm.length)
        .put(id)
        .putLong(created)
        .put((byte) host.length)
        .put(host)
        .putInt(client.port())
        .put((byte) algorithm.length)
        .put(algorithm)
        .put((byte) (hasCertificate ? 1 : 0))
        .put((byte) (hasValues ? 1 : 0))
        .array();
  }

  /** A text that is too long is left out. The session then passes no check that needs it. */
  private static byte[] bytesOf(@Nullable String text) {
    byte[] bytes = text == null ? new byte[0] : text.getBytes(UTF_8);
    return bytes.length > LONGEST_TEXT ? new byte[0] : bytes;
  }

  static TicketLabel decode(byte[] encoded) {
    ByteBuffer in = ByteBuffer.wrap(encoded);
    byte[] id = new byte[SessionState.ID_LENGTH];
    long created = in.get(id).getLong();
    String host = readText(in);
    Peer client = Peer.of(host.isEmpty() ? null : host, in.getInt());
    return new TicketLabel(id, created, client, readText(in), in.get() == 1, in.get() == 1);
  }

  private static String readText(ByteBuffer in) {
    byte[] bytes = new byte[Byte.toUnsignedInt(in.get())];
    in.get(bytes);
    return new String(bytes, UTF_8);
  }
}
