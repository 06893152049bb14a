package org.mortisetls.core;

import java.nio.ByteBuffer;
import org.mortisetls.core.internal.transport.RecordTransport;

/** A server's connection. It starts by waiting for the client's hello. */
public final class ServerConnection extends TlsConnection {
  ServerConnection(RecordTransport transport) {
    super(transport);
  }

  /**
   * Moves the 0-RTT data that has arrived so far into {@code plaintext}, and returns how many bytes
   * that was. It comes before all that {@link #receive} delivers, and never through it. Once {@link
   * #isEstablished()}, no more arrives.
   */
  public int readEarlyData(ByteBuffer plaintext) {
    return transport.earlyData().read(plaintext);
  }
}
