package org.mortisetls.brotli;

import com.aayushatharva.brotli4j.decoder.BrotliInputStream;
import com.aayushatharva.brotli4j.encoder.Encoder;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.mortisetls.core.handshake.CertificateCompression;

/** Certificate compression with Brotli4j. */
final class BrotliCompression implements CertificateCompression {
  /** The slowest and best, as a config compresses each chain once. */
  private static final int QUALITY = 11;

  // The four-bit form of WBITS gives windows of 2^18 to 2^24 bytes, less 16 (RFC 7932 section 9.1).
  private static final int LEAST_WIDE_WINDOW_BITS = 18;
  private static final int WINDOW_GAP = 16;

  @Override
  public int code() {
    return 2;
  }

  @Override
  public byte[] compress(byte[] message) {
    try {
      return Encoder.compress(message, Encoder.Parameters.create(QUALITY, LEAST_WIDE_WINDOW_BITS));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void decompress(byte[] compressed, byte[] message) throws IOException {
    // The decoder notices bytes after the stream only if it has been given them, so it gets all at
    // once.
    try (var in =
        new BrotliInputStream(
            new ByteArrayInputStream(withNarrowWindow(compressed, message.length)),
            Math.max(1, compressed.length))) {
      if (in.readNBytes(message, 0, message.length) < message.length || in.read() >= 0) {
        throw new IOException(
            "the Brotli stream does not hold exactly " + message.length + " bytes");
      }
    }
  }

  /**
   * The decoder fills its window before it yields a byte, so a few bytes that declare 16 MiB would
   * cost us that much memory and work. All windows that hold the whole message decode it alike, so
   * the header is lowered to the least of them.
   */
  static byte[] withNarrowWindow(byte[] compressed, int length) {
    if (compressed.length == 0 || (compressed[0] & 1) == 0) {
      return compressed;
    }
    int declared = LEAST_WIDE_WINDOW_BITS - 1 + (compressed[0] >> 1 & 7);
    int needed =
        Math.max(
            LEAST_WIDE_WINDOW_BITS,
            Integer.SIZE - Integer.numberOfLeadingZeros(length + WINDOW_GAP));
    if (declared <= needed) {
      return compressed;
    }
    byte[] narrow = compressed.clone();
    narrow[0] = (byte) (narrow[0] - ((declared - needed) << 1));
    return narrow;
  }
}
