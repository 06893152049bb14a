package org.mortisetls.core.internal.handshake;

import org.mortisetls.api.error.Misbehavior;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.internal.record.RecordLayer;
import org.mortisetls.core.internal.spi.Message;
import org.mortisetls.core.internal.spi.MessageType;
import org.mortisetls.core.internal.spi.WireReader;

/** Follows the peer's KeyUpdate messages (RFC 8446 section 4.6.3). */
public record KeyUpdates(Engine engine) implements Established.Listener {
  @Override
  public void receive(Message message) throws TlsException {
    WireReader body = message.expect(MessageType.KEY_UPDATE);
    RecordLayer records =
        engine
            .transport()
            .records()
            .orElseThrow(
                () ->
                    new TlsException(
                        Misbehavior.UNEXPECTED_MESSAGE,
                        "QUIC has no KeyUpdate")); // RFC 9001 section 6
    int request = body.whole(WireReader::u8);
    if (request > 1) {
      throw new TlsException(Misbehavior.INVALID_KEY_UPDATE, "request_update is " + request);
    }
    engine.requireMessageBoundary();
    if (!records.writer().peerUpdatedKeys(request == 1)) {
      engine.transport().floods().spend(FloodGuard.Kind.KEY_UPDATE);
    }
    records.reader().updateKeys();
  }
}
