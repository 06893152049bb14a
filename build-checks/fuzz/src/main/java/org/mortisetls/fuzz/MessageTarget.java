package org.mortisetls.fuzz;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.internal.handshake.MessageFilter;
import org.mortisetls.core.internal.spi.Message;
import org.mortisetls.core.internal.spi.Role;

/**
 * Two ends talk with real cryptography, and one of them edits a handshake message, which it then
 * hashes, signs and seals as its own. An input names the scenario and the message, and lists edits.
 * Whole messages would not do as inputs: the seeds of one scenario all cover the same code, so the
 * fuzzer would keep only the shortest.
 */
final class MessageTarget implements Target {
  /** Stands for the client's first flight, which is edited on the wire. */
  private static final int FIRST_FLIGHT = 0;

  /** The message that {@code sender} sends as its {@code number}th. */
  private record Turn(Role sender, int number) {}

  private record Script(Stage stage, List<Turn> turns) {}

  private final List<Script> scripts = new ArrayList<>();

  MessageTarget() throws Exception {
    for (Stage stage : Stage.all(Pki.PROVIDER)) {
      List<Turn> turns = new ArrayList<>(List.of(new Turn(Role.CLIENT, FIRST_FLIGHT)));
      for (Role sender : Role.values()) {
        AtomicInteger count = new AtomicInteger();
        converse(
            stage,
            sender,
            message -> {
              turns.add(new Turn(sender, count.incrementAndGet()));
              return List.of(message);
            });
      }
      scripts.add(new Script(stage, turns));
    }
  }

  @Override
  public boolean accepts(byte[] bytes) throws TlsException {
    Input input = new Input(bytes);
    Script script = input.oneOf(scripts);
    Turn turn = input.oneOf(script.turns);
    if (turn.number == FIRST_FLIGHT) {
      return script.stage.converse(input::edit).completed();
    }
    AtomicInteger count = new AtomicInteger();
    return converse(
        script.stage,
        turn.sender,
        message -> {
          if (count.incrementAndGet() != turn.number) {
            return List.of(message);
          }
          byte[] edited = input.edit(message.encoded());
          return edited.length == 0 ? List.of() : List.of(Message.wrap(edited));
        });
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

  /** Each has one edit that changes nothing. */
  @Override
  public List<byte[]> seeds() {
    List<byte[]> seeds = new ArrayList<>();
    for (int script = 0; script < scripts.size(); script++) {
      for (int turn = 0; turn < scripts.get(script).turns.size(); turn++) {
        seeds.add(Input.of(new byte[0], script, turn, 0, 8, 0, 0));
      }
    }
    return seeds;
  }
}
