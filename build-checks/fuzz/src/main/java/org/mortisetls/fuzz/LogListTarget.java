package org.mortisetls.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.mortisetls.core.trust.Credential;
import org.mortisetls.platform.ct.LogList;

/** A file is read as a log list, and a logged certificate is then judged by it. */
final class LogListTarget implements Target {
  private final ScratchFile scratch = new ScratchFile();
  private final Credential logged = Credential.ofChain(SctTarget.LOGGED.chain());

  LogListTarget() throws IOException {}

  @Override
  public boolean accepts(byte[] input) throws IOException {
    return Refusals.passes(() -> SctTarget.verify(LogList.load(scratch.holding(input)), logged));
  }

  @Override
  public List<byte[]> seeds() {
    return List.of(
        SctTarget.LIST.getBytes(UTF_8), SctTarget.LIST.getBytes(StandardCharsets.UTF_16));
  }
}
