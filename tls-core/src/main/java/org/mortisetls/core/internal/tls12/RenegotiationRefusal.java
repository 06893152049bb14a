package org.mortisetls.core.internal.tls12;

import java.util.Optional;
import org.mortisetls.api.error.Alert;
import org.mortisetls.api.error.Misbehavior;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.internal.handshake.Engine;
import org.mortisetls.core.internal.handshake.Established;
import org.mortisetls.core.internal.handshake.FloodGuard;
import org.mortisetls.core.internal.handshake.Role;
import org.mortisetls.core.internal.record.Records;
import org.mortisetls.core.internal.wire.ExtensionType;
import org.mortisetls.core.internal.wire.Extensions;
import org.mortisetls.core.internal.wire.Message;
import org.mortisetls.core.internal.wire.MessageType;
import org.mortisetls.core.internal.wire.WireReader;

/** Declines a new handshake with a warning, and carries on (RFC 5246 section 7.2.2). */
record RenegotiationRefusal(Engine engine) implements Established.Listener {
  /** A first handshake's renegotiation_info is empty (RFC 5746 sections 3.4 and 3.6). */
  static boolean checkInfo(Extensions peers) throws TlsException {
    Optional<byte[]> info = peers.parse(ExtensionType.RENEGOTIATION_INFO, WireReader::opaque8);
    if (info.isPresent() && info.get().length > 0) {
      throw new TlsException(Misbehavior.INVALID_RENEGOTIATION_INFO);
    }
    return info.isPresent();
  }

  @Override
  public void receive(Message message) throws TlsException {
    if (engine.role() == Role.CLIENT) {
      message.expect(MessageType.HELLO_REQUEST).end();
    } else {
      message.expect(MessageType.CLIENT_HELLO);
    }
    engine.floods().spend(FloodGuard.Kind.RENEGOTIATION);
    engine
        .channel()
        .records()
        .orElseThrow()
        .writer()
        .queueAlert(Records.WARNING, Alert.NO_RENEGOTIATION);
  }
}
