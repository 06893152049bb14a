package org.mortisetls.core.handshake;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.zip.DataFormatException;
import java.util.zip.DeflaterInputStream;
import java.util.zip.Inflater;

/** Certificate compression with the JDK's zlib. */
final class ZlibCompression implements CertificateCompression {
  @Override
  public int code() {
    return 1;
  }

  @Override
  public byte[] compress(byte[] message) {
    try (var deflating = new DeflaterInputStream(new ByteArrayInputStream(message))) {
      return deflating.readAllBytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void decompress(byte[] compressed, byte[] message) throws IOException {
    Inflater inflater = new Inflater();
    try {
      inflater.setInput(compressed);
      boolean filled = inflater.inflate(message) == message.length;
      boolean ended = inflater.inflate(new byte[1]) == 0 && inflater.finished();
      if (!filled || !ended || inflater.getRemaining() != 0) {
        throw new IOException("the zlib stream does not hold exactly " + message.length + " bytes");
      }
    } catch (DataFormatException e) {
      throw new IOException("the zlib stream is corrupt", e);
    } finally {
      inflater.end();
    }
  }
}
