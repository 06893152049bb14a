package org.mortisetls.api.error;

import java.util.Optional;

/** The ways in which a connection is ended from outside. It may gain constants. */
public enum Interruption implements Reason {
  /** The peer sent a fatal alert. The exception is an {@link AlertReceivedException}. */
  ALERT_RECEIVED,
  /** The transport ended without close_notify, so the data may have been cut short. */
  END_OF_STREAM_WITHOUT_CLOSE_NOTIFY,
  /** Either side closed the connection before the handshake was complete. */
  CLOSED_DURING_HANDSHAKE,
  /** The handshake took longer than the stream's timeout. */
  HANDSHAKE_TIMED_OUT;

  @Override
  public Fault fault() {
    return Fault.ABORTED;
  }

  @Override
  public Optional<Alert> alert() {
    return Optional.empty();
  }
}
