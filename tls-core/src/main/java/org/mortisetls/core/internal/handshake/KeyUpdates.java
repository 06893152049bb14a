package org.mortisetls.core.internal.handshake;

import org.mortisetls.api.error.Misbehavior;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.internal.record.RecordLayer;
import org.mortisetls.core.internal.spi.Message;
import org.mortisetls.core.internal.spi.MessageType;
import org.mortisetls.core.internal.spi.WireReader;

/**
 * The KeyUpdate message, which either side may send after the handshake (RFC 8446 section 4.6.3).
 */
public final class KeyUpdates {
  private KeyUpdates() {}

  /** Moves to the peer's next keys. */
  public static void receive(Engine engine, Message message) throws TlsException {
    message.expect(MessageType.KEY_UPDATE);
    RecordLayer records =
        engine
            .transport()
            .records()
            .orElseThrow(
                () ->
                    new TlsException(
                        Misbehavior.UNEXPECTED_MESSAGE,
                        "QUIC has no KeyUpdate")); // RFC 9001 section 6
    boolean requested = requestsUpdate(message);
    engine.requireMessageBoundary();
    if (!records.writer().peerUpdatedKeys(requested)) {
      engine.transport().floods().spend(FloodGuard.Kind.KEY_UPDATE);
    }
    records.reader().updateKeys();
  }

  /** Tells whether the peer asks us to update our keys too. */
  public static boolean requestsUpdate(Message message) throws TlsException {
    int request = message.expect(MessageType.KEY_UPDATE).whole(WireReader::u8);
    if (request > 1) {
      throw new TlsException(Misbehavior.INVALID_KEY_UPDATE, "request_update is " + request);
    }
    return request == 1;
  }
}
