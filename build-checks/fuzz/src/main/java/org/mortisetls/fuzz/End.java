package org.mortisetls.fuzz;

import java.util.Optional;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.Endpoint;

/** An application on one end of a connection. A refusal stays with the endpoint. */
interface End {
  Endpoint endpoint();

  /** Takes the next bytes from the peer. */
  void input(byte[] bytes) throws TlsException;

  /** Returns the bytes that are due to the peer. */
  byte[] output() throws TlsException;

  /** Tells whether all that a peer usually sends has arrived. */
  boolean isDone();

  /** Checks that a failure is a refusal, and is the connection's last word. */
  default void refused(TlsException failure) {
    Refusals.requireIntended(failure);
    if (!endpoint().failure().equals(Optional.of(failure))) {
      throw new AssertionError("the failure is not sticky", failure);
    }
  }
}
