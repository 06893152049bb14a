package org.mortisetls.bogo;

import java.util.Optional;
import org.mortisetls.api.error.Alert;
import org.mortisetls.api.error.Fault;
import org.mortisetls.api.error.Reason;

/**
 * The shim's own reasons to end a connection, each with the alert that the runner expects of it.
 */
@SuppressWarnings("ImmutableEnumChecker") // An Alert is immutable.
enum Refusal implements Reason {
  TOLD_TO_SEND_ALERT(new Alert(30)),
  TOLD_TO_REFUSE_HELLO(Alert.HANDSHAKE_FAILURE),
  TOLD_TO_SHED_LOAD(Alert.INTERNAL_ERROR),
  TOLD_TO_REFUSE_CERTIFICATE(Alert.HANDSHAKE_FAILURE),
  EXPORTER_NOT_READY(Alert.INTERNAL_ERROR),
  NO_SCHEME_FOR_VERSION(Alert.HANDSHAKE_FAILURE),
  NO_CERTIFICATE_CHOSEN(Alert.HANDSHAKE_FAILURE),
  DATA_AFTER_SHUTDOWN(Alert.UNEXPECTED_MESSAGE);

  private final Alert alert;

  Refusal(Alert alert) {
    this.alert = alert;
  }

  @Override
  public Fault fault() {
    return Fault.LOCAL;
  }

  @Override
  public Optional<Alert> alert() {
    return Optional.of(alert);
  }
}
