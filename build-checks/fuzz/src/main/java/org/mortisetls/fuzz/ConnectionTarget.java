package org.mortisetls.fuzz;

import java.util.ArrayList;
import java.util.List;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.internal.spi.Role;

/**
 * All that a peer sends in a whole connection goes to one end, on the {@link Transparent} provider.
 * An input is the number of a scenario and the outline of those bytes.
 */
final class ConnectionTarget implements Target {
  private final Role role;
  private final List<Stage> stages = Stage.all(Transparent.PROVIDER);

  ConnectionTarget(Role role) throws Exception {
    this.role = role;
  }

  @Override
  public boolean accepts(byte[] bytes) throws TlsException {
    Input input = new Input(bytes);
    Stage stage = input.oneOf(stages);
    End end = stage.end(role);
    end.input(input.rest());
    end.output();
    return stage.completed(end);
  }

  @Override
  public List<byte[]> seeds() throws TlsException {
    Role peer = role == Role.CLIENT ? Role.SERVER : Role.CLIENT;
    List<byte[]> seeds = new ArrayList<>();
    for (Stage stage : stages) {
      seeds.add(Input.of(stage.converse().sentBy(peer), stages.indexOf(stage)));
    }
    return seeds;
  }
}
