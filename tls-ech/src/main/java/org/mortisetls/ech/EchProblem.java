package org.mortisetls.ech;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.error.Alert;
import org.mortisetls.api.error.Fault;
import org.mortisetls.api.error.Reason;

/** The failures that are particular to ECH. It may gain constants. */
@SuppressWarnings("ImmutableEnumChecker") // An Alert is immutable.
public enum EchProblem implements Reason {
  /** The server did not open our hello. The exception is an {@link EchRejectedException}. */
  ECH_REJECTED(Fault.INCOMPATIBLE, Alert.ECH_REQUIRED),
  /** ECH is required, and there is no config that we can use. Nothing was sent. */
  NO_USABLE_ECH_CONFIG(Fault.LOCAL, null),
  /** The extension has an unknown type, or one that is not for this server's role. */
  WRONG_ECH_TYPE(Fault.MISBEHAVING, Alert.ILLEGAL_PARAMETER),
  /** The inner hello has non-zero padding, lacks its marker, or offers TLS 1.2. */
  INVALID_INNER_HELLO(Fault.MISBEHAVING, Alert.ILLEGAL_PARAMETER),
  /** The inner hello's references to outer extensions break a rule. */
  INVALID_OUTER_EXTENSIONS(Fault.MISBEHAVING, Alert.ILLEGAL_PARAMETER),
  /** The second hello does not decrypt, although the first did. */
  SECOND_HELLO_NOT_AUTHENTIC(Fault.MISBEHAVING, Alert.DECRYPT_ERROR);

  private final Fault fault;
  private final @Nullable Alert alert;

  EchProblem(Fault fault, @Nullable Alert alert) {
    this.fault = fault;
    this.alert = alert;
  }

  @Override
  public Fault fault() {
    return fault;
  }

  @Override
  public Optional<Alert> alert() {
    return Optional.ofNullable(alert);
  }
}
