package org.mortisetls.core.internal.tls12;

import java.util.Optional;
import org.mortisetls.api.error.Alert;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.internal.handshake.Engine;
import org.mortisetls.core.internal.handshake.Established;
import org.mortisetls.core.internal.handshake.FloodGuard;
import org.mortisetls.core.internal.handshake.State;
import org.mortisetls.core.internal.record.Records;
import org.mortisetls.core.internal.spi.Message;
import org.mortisetls.core.internal.spi.MessageType;
import org.mortisetls.core.internal.spi.Role;

/**
 * Declines a new handshake with a warning, and carries on (RFC 5246 section 7.2.2). During a
 * handshake a HelloRequest is an unexpected message, as in Go and BoringSSL.
 */
record RenegotiationRefusal(Engine engine) implements Established.Listener {

  @Override
  public Optional<State> receive(Message message) throws TlsException {
    if (engine.role() == Role.CLIENT) {
      message.expect(MessageType.HELLO_REQUEST).end();
    } else {
      message.expect(MessageType.CLIENT_HELLO);
    }
    engine.transport().floods().spend(FloodGuard.Kind.RENEGOTIATION);
    engine
        .transport()
        .records()
        .orElseThrow()
        .writer()
        .queueAlert(Records.WARNING, Alert.NO_RENEGOTIATION);
    return Optional.empty();
  }
}
