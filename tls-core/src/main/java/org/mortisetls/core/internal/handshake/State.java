package org.mortisetls.core.internal.handshake;

import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.internal.wire.Message;

/**
 * Where a handshake stands. Each state holds what is valid at that point and returns its successor;
 * only the {@link Engine} keeps the current one.
 */
public sealed interface State permits State.Expecting, Paused, Established {
  /** Waits for the peer's next message. */
  non-sealed interface Expecting extends State {
    State receive(Message message) throws TlsException;
  }

  /** The rest of a handshake, given the result of one step. */
  interface Next<T> {
    State with(T result) throws TlsException;
  }
}
