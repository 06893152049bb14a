package org.mortisetls.core.internal.handshake;

import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.internal.spi.Message;
import org.mortisetls.core.internal.spi.MessageType;

/**
 * Where a handshake stands. Each step returns the state in which it stopped, and only the {@link
 * Engine} keeps the current one.
 */
public sealed interface State permits State.Expecting, Paused, Established {
  /** A step that takes a message, or the result of a callback. */
  interface Next<T> {
    State with(T input) throws TlsException;
  }

  /**
   * Waits for the peer's next message.
   *
   * @param awaited the message that is due, though an optional one may come first
   */
  record Expecting(MessageType awaited, Next<Message> step) implements State {}

  /** Returns the state that hands the peer's next message to {@code step}. */
  static State expect(MessageType awaited, Next<Message> step) {
    return new Expecting(awaited, step);
  }
}
