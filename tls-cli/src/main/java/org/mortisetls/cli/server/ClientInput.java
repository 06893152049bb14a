package org.mortisetls.cli.server;

import java.io.IOException;
import java.io.InputStream;
import org.mortisetls.core.TlsStream;

/**
 * A client's 0-RTT data, and then the rest. It is read only after the handshake, which a replayed
 * hello cannot complete.
 */
final class ClientInput extends InputStream {
  private final TlsStream stream;
  private boolean early = true;

  ClientInput(TlsStream stream) {
    this.stream = stream;
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return readNBytes(one, 0, 1) == 0 ? -1 : Byte.toUnsignedInt(one[0]);
  }

  @Override
  public int read(byte[] buffer, int offset, int length) throws IOException {
    int count = early ? stream.readEarlyData(buffer, offset, length) : -1;
    early = count >= 0;
    return early ? count : stream.input().read(buffer, offset, length);
  }
}
