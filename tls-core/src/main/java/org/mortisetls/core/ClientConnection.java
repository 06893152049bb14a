package org.mortisetls.core;

import java.nio.ByteBuffer;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.internal.client.ClientPostHandshake;
import org.mortisetls.core.internal.transport.RecordTransport;

/** A client's connection. It starts with its hello ready to {@link #flush}. */
public final class ClientConnection extends TlsConnection {
  ClientConnection(RecordTransport transport) {
    super(transport);
  }

  /**
   * Queues as much of {@code plaintext} as the ticket allows as 0-RTT data, and returns how much
   * that was: nothing without a suitable ticket. Send only what is safe to replay. After the
   * handshake, {@link #earlyDataStatus()} tells whether the server read it.
   */
  public int writeEarlyData(ByteBuffer plaintext) throws TlsException {
    engine.checkFailure();
    try {
      return transport.writer().queueEarlyData(plaintext);
    } catch (Throwable e) {
      throw engine.fail(e);
    }
  }

  /**
   * Returns how often we have answered a request for our certificate after the handshake. No answer
   * can follow close_notify, so a client that expects a request waits for this before it closes its
   * output.
   */
  public int answeredCertificateRequests() {
    return isEstablished() && established().listener() instanceof ClientPostHandshake after
        ? after.answeredRequests()
        : 0;
  }
}
