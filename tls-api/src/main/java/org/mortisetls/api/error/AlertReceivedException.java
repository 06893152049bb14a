package org.mortisetls.api.error;

import org.jspecify.annotations.Nullable;

/** The peer ended the connection with a fatal alert. */
public final class AlertReceivedException extends TlsException {
  private static final long serialVersionUID = 1L;

  private final Alert alert;

  /** Reports the alert that the peer sent. */
  public AlertReceivedException(Alert alert) {
    super(Interruption.ALERT_RECEIVED, "the peer sent " + alert);
    this.alert = alert;
  }

  /** Reports the alert that the peer sent, followed by words on when it came and what it means. */
  public AlertReceivedException(Alert alert, String circumstances) {
    super(Interruption.ALERT_RECEIVED, "the peer sent " + alert + " " + circumstances);
    this.alert = alert;
  }

  @Override
  @Nullable String advice() {
    return Advice.on(alert);
  }

  /** Returns the alert that the peer sent. */
  public Alert alert() {
    return alert;
  }
}
