package org.mortisetls.core.internal.handshake;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.api.key.Secret;
import org.mortisetls.core.internal.schedule.Derivation;
import org.mortisetls.core.internal.schedule.EarlySecret;
import org.mortisetls.core.internal.schedule.Epoch;
import org.mortisetls.core.internal.schedule.HandshakeSecret;
import org.mortisetls.core.internal.schedule.Suite;
import org.mortisetls.core.internal.schedule.TrafficSecret;
import org.mortisetls.core.internal.spi.Message;
import org.mortisetls.core.internal.spi.MessageType;
import org.mortisetls.core.internal.spi.Role;

/** A handshake secret of TLS 1.3 with its two traffic secrets, as one side sees them. */
public record HandshakeKeys(
    Handshake handshake, HandshakeSecret stage, TrafficSecret own, TrafficSecret peer) {
  /** Runs the schedule up to the ServerHello, which must be in the transcript. */
  public static HandshakeKeys afterHello(
      Handshake handshake, Suite suite, @Nullable EarlySecret early, @Nullable Secret shared) {
    HandshakeSecret stage =
        early == null
            ? HandshakeSecret.withoutPsk(suite, requireNonNull(shared))
            : early.next(suite, shared == null ? suite.zeros() : shared);
    return derive(handshake, stage, Derivation.CLIENT_HANDSHAKE, Derivation.SERVER_HANDSHAKE);
  }

  static HandshakeKeys derive(
      Handshake handshake,
      HandshakeSecret stage,
      Derivation<HandshakeSecret> client,
      Derivation<HandshakeSecret> server) {
    TrafficSecret clients = handshake.traffic(handshake.wipeAtEnd(stage), client, Epoch.HANDSHAKE);
    TrafficSecret servers = handshake.traffic(stage, server, Epoch.HANDSHAKE);
    Role role = handshake.role();
    return new HandshakeKeys(
        handshake, stage, role.pick(clients, servers), role.pick(servers, clients));
  }

  public void sendFinished() {
    handshake.send(Message.of(MessageType.FINISHED, own.finished(handshake.transcript())));
  }

  public FinishedProof checkFinished(Message message) throws TlsException {
    return FinishedProof.check(handshake, message, peer.finished(handshake.transcript()));
  }
}
