package org.mortisetls.core.internal.handshake;

import static java.util.Objects.requireNonNull;

import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.handshake.ConnectionInfo;
import org.mortisetls.core.internal.schedule.Exporter;
import org.mortisetls.core.internal.wire.Message;

/**
 * A finished handshake. It cannot be had without evidence of who the peer is and that it agrees.
 */
public final class Established implements State {
  /** Handles a message that follows the handshake. */
  public interface Listener {
    void receive(Message message) throws TlsException;
  }

  private final ConnectionInfo info;
  private final Exporter exporter;
  private final Listener listener;

  public Established(
      Handshake handshake,
      PeerProof peer,
      FinishedProof finished,
      Exporter exporter,
      Listener listener) {
    requireNonNull(finished);
    this.info = handshake.terms().snapshot(peer.provenance());
    this.exporter = exporter;
    this.listener = listener;
  }

  public ConnectionInfo info() {
    return info;
  }

  public Exporter exporter() {
    return exporter;
  }

  Listener listener() {
    return listener;
  }
}
