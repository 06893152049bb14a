package org.mortisetls.api.error;

import java.io.Serializable;
import java.util.Optional;

/**
 * The cause of a {@link TlsException}, fit for comparing with {@code ==}. Each implementation is an
 * enum that may gain constants, and it alone decides which alert a failure sends. A later version
 * may give a failure a more exact reason.
 */
public interface Reason extends Serializable {
  /** Returns the name of the constant. */
  String name();

  /** Returns whose fault the failure is. */
  Fault fault();

  /** Returns the alert that tells the peer, or empty where there is nobody left to tell. */
  Optional<Alert> alert();
}
