package org.mortisetls.jsse.internal;

import java.security.AlgorithmConstraints;
import org.jspecify.annotations.Nullable;

/**
 * All that decided trust in a full handshake. A session that was made without a check is never
 * resumed where the check is on.
 *
 * @param backend stands for the managers
 * @param target the name that a client asked for
 */
record SessionScope(
    Backend backend,
    @Nullable String host,
    int port,
    @Nullable ServerTarget target,
    String identification,
    @Nullable AlgorithmConstraints constraints) {

  /** Returns what a client files its sessions under. */
  SessionScope withoutChecks() {
    return new SessionScope(backend, host, port, target, "", null);
  }

  /** Tells whether a session of this scope has passed every check that {@code other} has on. */
  boolean covers(SessionScope other) {
    return backend.equals(other.backend)
        && (other.identification.isEmpty() || other.identification.equalsIgnoreCase(identification))
        && (other.constraints == null || other.constraints.equals(constraints));
  }
}
