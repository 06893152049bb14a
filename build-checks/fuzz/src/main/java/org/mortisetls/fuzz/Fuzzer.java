package org.mortisetls.fuzz;

import static java.util.Objects.requireNonNull;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;

/** The methods that Jazzer calls, and a way to replay what it kept. */
public final class Fuzzer {
  private static final Logger LOG = Logger.getLogger("org.mortisetls");

  private static @Nullable Target target;

  static {
    LOG.setLevel(Level.OFF); // Damaged input is warned about, which would fill the disk.
  }

  private Fuzzer() {}

  /** Takes the name of the target, and the folder into which to write its seeds. */
  public static void fuzzerInitialize(String[] arguments) throws Exception {

    target = Target.named(arguments[0]);
    int number = 0;
    for (byte[] seed : target.seeds()) {
      Files.write(Path.of(arguments[1], "seed-" + number++), seed);
    }
  }

  /** Takes the folder that has a folder for each target, and runs every corpus in it once. */
  public static void main(String[] arguments) throws Exception {
    try (var folders =
        Files.newDirectoryStream(
            Path.of(arguments[0]), folder -> Files.isDirectory(folder.resolve("corpus")))) {
      for (Path folder : folders) {
        Target replayed = Target.named(folder.getFileName().toString());
        try (var inputs = Files.newDirectoryStream(folder.resolve("corpus"))) {
          for (Path input : inputs) {
            replayed.accepts(Files.readAllBytes(input));
          }
        }
      }
    }
  }

  /** Runs one input. */
  public static void fuzzerTestOneInput(byte[] input) throws Exception {
    requireNonNull(target).accepts(input);
  }
}
