package org.mortisetls.core.internal.handshake;

import static java.util.Objects.requireNonNull;

import java.util.Optional;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.handshake.ConnectionInfo;
import org.mortisetls.core.internal.schedule.Exporter;
import org.mortisetls.core.internal.spi.Message;

/** A finished handshake. Making one takes proof of who the peer is, and of its Finished. */
public final class Established implements State {
  /** Handles what follows the handshake. */
  public interface Listener {
    /**
     * Takes a message. It returns a state if more steps follow, and the last of those returns this
     * {@code Established}.
     */
    Optional<State> receive(Message message) throws TlsException;

    /** Hears that no more messages will come. */
    default void inputEnded() {}

    /** Returns a client's keeper of tickets, with secrets of its own that outlive the engine. */
    default Optional<TicketKeeper> detachTickets() {
      return Optional.empty();
    }
  }

  /** Stores the sessions of a TLS 1.3 client. */
  public interface TicketKeeper {
    void keep(Message newSessionTicket) throws TlsException;

    void wipe();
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

  public Listener listener() {
    return listener;
  }
}
