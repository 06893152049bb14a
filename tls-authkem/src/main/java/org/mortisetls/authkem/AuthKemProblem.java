package org.mortisetls.authkem;

import java.util.Optional;
import org.mortisetls.api.error.Alert;
import org.mortisetls.api.error.Fault;
import org.mortisetls.api.error.Reason;

/** The failures that are particular to AuthKEM. Each is the peer's fault. It may gain constants. */
public enum AuthKemProblem implements Reason {
  /** An encapsulation has the wrong length, or is not a valid public key. */
  INVALID_ENCAPSULATION,
  /** The server's stored_auth_key is not the single byte 1. */
  WRONG_ACKNOWLEDGEMENT,
  /** early_auth came without stored_auth_key, in a second hello, or with another suite. */
  MISPLACED_EARLY_AUTH;

  @Override
  public Fault fault() {
    return Fault.MISBEHAVING;
  }

  @Override
  public Optional<Alert> alert() {
    return Optional.of(Alert.ILLEGAL_PARAMETER);
  }
}
