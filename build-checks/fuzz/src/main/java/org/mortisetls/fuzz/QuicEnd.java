package org.mortisetls.fuzz;

import java.nio.ByteBuffer;
import java.util.List;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.Endpoint;
import org.mortisetls.core.QuicConnection;
import org.mortisetls.core.internal.spi.WireReader;
import org.mortisetls.core.internal.spi.WireWriter;
import org.mortisetls.core.quic.EncryptionLevel;
import org.mortisetls.core.quic.QuicEvent;

/** Speaks in frames: a byte for the level, then the handshake bytes with a 24-bit length. */
final class QuicEnd implements End {
  private static final List<EncryptionLevel> LEVELS = List.of(EncryptionLevel.values());

  private final QuicConnection connection;
  private final Runnable endPause;

  QuicEnd(QuicConnection connection, Runnable endPause) {
    this.connection = connection;
    this.endPause = endPause;
  }

  @Override
  public Endpoint endpoint() {
    return connection;
  }

  @Override
  public boolean isDone() {
    return connection.isEstablished();
  }

  @Override
  public void input(byte[] bytes) {
    WireReader in = new WireReader(bytes, "the frames");
    try {
      while (in.hasMore()) {
        receive(LEVELS.get(in.u8() % LEVELS.size()), ByteBuffer.wrap(in.opaque24()));
      }
    } catch (TlsException cutShort) {
      // The frames are this class's own, so their end is no news to the connection.
    }
  }

  private void receive(EncryptionLevel level, ByteBuffer data) {
    try {
      connection.receive(level, data);
      while (connection.pause().isPresent()) {
        endPause.run();
        connection.receive(level, data);
      }
    } catch (TlsException failure) {
      refused(failure);
    }
  }

  @Override
  public byte[] output() {
    return WireWriter.encode(
        out -> {
          for (var event = connection.poll(); event.isPresent(); event = connection.poll()) {
            if (event.get() instanceof QuicEvent.Send send) {
              byte[] data = new byte[send.data().remaining()];
              send.data().get(data);
              out.u8(LEVELS.size() + LEVELS.indexOf(send.level())).opaque24(data);
            }
          }
        });
  }
}
