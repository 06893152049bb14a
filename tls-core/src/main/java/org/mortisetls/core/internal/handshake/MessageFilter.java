package org.mortisetls.core.internal.handshake;

import java.util.List;
import org.mortisetls.core.handshake.ClientAddon;
import org.mortisetls.core.handshake.ServerAddon;
import org.mortisetls.core.internal.spi.Message;

/**
 * Replaces our own handshake messages on their way out. No user can reach it. It lets tests replay
 * a published trace through the real states, and play a peer that breaks one rule.
 */
public interface MessageFilter extends ClientAddon, ServerAddon {
  MessageFilter NONE = List::of;

  /** Returns the messages to send in place of {@code message}. */
  List<Message> apply(Message message);
}
