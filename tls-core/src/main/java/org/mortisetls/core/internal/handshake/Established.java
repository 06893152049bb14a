package org.mortisetls.core.internal.handshake;

import static java.util.Objects.requireNonNull;

import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.handshake.ConnectionInfo;
import org.mortisetls.core.internal.schedule.Exporter;
import org.mortisetls.core.internal.spi.Message;

/** A finished handshake. Making one takes proof of who the peer is, and of its Finished. */
public final class Established implements State {
  /** Handles a message that follows the handshake. */
  public interface Listener {
    void receive(Message message) throws TlsException;
  }

  private final ConnectionInfo info;
  private final Exporter exporter;
  private final Listener listener;

  public Established(
      Negotiated negotiated,
      PeerProof peer,
      FinishedProof finished,
      Exporter exporter,
      Listener listener) {
    requireNonNull(finished);
    this.info = negotiated.info(peer);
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
