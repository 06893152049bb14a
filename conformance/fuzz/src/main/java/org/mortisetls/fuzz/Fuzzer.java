package org.mortisetls.fuzz;

import static java.util.Objects.requireNonNull;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;

/** The methods that Jazzer calls. */
public final class Fuzzer {
  private static final Logger LOG = Logger.getLogger("org.mortisetls");

  private static @Nullable Target target;

  private Fuzzer() {}

  /** Takes the name of the target, and the folder into which to write its seeds. */
  public static void fuzzerInitialize(String[] arguments) throws Exception {
    LOG.setLevel(Level.OFF); // Damaged input is warned about, which would fill the disk.
    target = Target.named(arguments[0]);
    int number = 0;
    for (byte[] seed : target.seeds()) {
      Files.write(Path.of(arguments[1], "seed-" + number++), seed);
    }
  }

  /** Runs one input. */
  public static void fuzzerTestOneInput(byte[] input) throws Exception {
    requireNonNull(target).accepts(input);
  }
}
