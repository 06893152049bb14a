package org.mortisetls.api.error;

/** The peer ended the connection with a fatal alert. */
public final class AlertReceivedException extends TlsException {
  private static final long serialVersionUID = 1L;

  private final Alert alert;

  /** Reports the alert that the peer sent. */
  public AlertReceivedException(Alert alert) {
    super(Interruption.ALERT_RECEIVED, "the peer sent " + alert);
    this.alert = alert;
  }

  /** Returns the alert that the peer sent. */
  public Alert alert() {
    return alert;
  }
}
