package org.mortisetls.api.error;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The ways in which this side fails or refuses a connection. It may gain constants. */
@SuppressWarnings("ImmutableEnumChecker") // An Alert is immutable.
public enum LocalFailure implements Reason {
  /** A provider or a callback threw an unchecked exception, which is the cause. */
  INTERNAL_ERROR(Alert.INTERNAL_ERROR),
  /** Our private key did not do its work. */
  PRIVATE_KEY_FAILED(Alert.INTERNAL_ERROR),
  /** A TLS 1.2 key has sealed all that it safely can. */
  KEY_EXHAUSTED(Alert.INTERNAL_ERROR),
  /** For an acceptor to throw when it does not serve the name. */
  UNRECOGNIZED_NAME(Alert.UNRECOGNIZED_NAME),
  /** For an acceptor or a verifier to throw when policy bars the peer. */
  ACCESS_DENIED(Alert.ACCESS_DENIED),
  /** Data was written after close_notify. Receiving goes on. */
  OUTPUT_CLOSED(null),
  /** The connection was used after its keys were taken out. */
  KEYS_EXTRACTED(null),
  /** The list of Certificate Transparency logs is too old to judge a peer by. */
  STALE_LOG_LIST(Alert.INTERNAL_ERROR);

  private final @Nullable Alert alert;

  LocalFailure(@Nullable Alert alert) {
    this.alert = alert;
  }

  @Override
  public Fault fault() {
    return Fault.LOCAL;
  }

  @Override
  public Optional<Alert> alert() {
    return Optional.ofNullable(alert);
  }
}
