package org.mortisetls.fuzz;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.internal.handshake.MessageFilter;
import org.mortisetls.core.internal.handshake.Role;
import org.mortisetls.core.internal.wire.Message;

/**
 * Two ends talk with real cryptography, and one of them sends the fuzzer's bytes in place of one
 * handshake message. It hashes, signs and seals them as its own. An input is a scenario, the
 * sender, the number of the message, and the outline of what replaces it.
 */
final class MessageTarget implements Target {
  private static final List<Role> ROLES = List.of(Role.values());

  /** The number that stands for the client's first flight, which is replaced on the wire. */
  private static final int FIRST_FLIGHT = 0;

  private final List<Stage> stages = Stage.all(Pki.PROVIDER);

  MessageTarget() throws Exception {}

  @Override
  public boolean accepts(byte[] bytes) throws TlsException {
    Input input = new Input(bytes);
    Stage stage = input.oneOf(stages);
    Role sender = input.oneOf(ROLES);
    int number = input.number();
    byte[] replacement = input.rest();
    if (number == FIRST_FLIGHT) {
      return stage.converse(flight -> replacement).completed();
    }
    List<Message> instead =
        replacement.length == 0 ? List.of() : List.of(Message.wrap(replacement));
    AtomicInteger count = new AtomicInteger();
    return converse(
        stage, sender, message -> count.incrementAndGet() == number ? instead : List.of(message));
  }

  private static boolean converse(Stage stage, Role sender, MessageFilter filter)
      throws TlsException {
    stage.filter(sender, filter);
    try {
      return stage.converse().completed();
    } finally {
      stage.filter(sender, MessageFilter.NONE);
    }
  }

  @Override
  public List<byte[]> seeds() throws TlsException {
    List<byte[]> seeds = new ArrayList<>();
    for (Stage stage : stages) {
      int place = stages.indexOf(stage);
      seeds.add(Input.of(stage.end(Role.CLIENT).output(), place, 0, FIRST_FLIGHT));
      for (Role sender : ROLES) {
        List<byte[]> once = messagesOf(stage, sender);
        List<byte[]> again = messagesOf(stage, sender);
        for (int i = 0; i < once.size(); i++) {
          // A randomised signature changes what follows it, which then cannot be replayed.
          if (Arrays.equals(once.get(i), again.get(i))) {
            seeds.add(Input.of(once.get(i), place, ROLES.indexOf(sender), i + 1));
          }
        }
      }
    }
    return seeds;
  }

  private static List<byte[]> messagesOf(Stage stage, Role sender) throws TlsException {
    List<byte[]> messages = new ArrayList<>();
    converse(
        stage,
        sender,
        message -> {
          messages.add(message.encoded());
          return List.of(message);
        });
    return messages;
  }
}
