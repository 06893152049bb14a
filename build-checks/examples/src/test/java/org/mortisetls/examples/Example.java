package org.mortisetls.examples;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mortisetls.interop.harness.Program;

/** A copy of a project under {@code examples/}, built by a Maven of its own. */
record Example(Path folder, String buildLog) {
  /** A first build also downloads its plugins. The pom gives JUnit a longer limit than this. */
  private static final Duration LIMIT = Duration.ofMinutes(8);

  private static final List<Object> JAVA = List.of(Program.JAVA, "-XX:TieredStopAtLevel=1");

  /** Runs {@code mvn package} on a fresh copy, against this build's Mortise artifacts. */
  static Example build(String name) throws IOException {
    Path source = StagedRepository.ROOT.resolve("examples").resolve(name);
    Path copy = Files.createTempDirectory(StagedRepository.workFolder(), name);
    try (Stream<Path> files = Files.walk(source)) {
      for (Path file : files.filter(Files::isRegularFile).map(source::relativize).toList()) {
        if (!("/" + file).contains("/target/")) {
          Files.createDirectories(copy.resolve(file).getParent());
          Files.copy(source.resolve(file), copy.resolve(file));
        }
      }
    }
    ProcessBuilder maven =
        Program.command(
            Path.of(System.getProperty("maven.home"), "bin", "mvn"),
            "--batch-mode",
            System.getProperty("maven.settings").equals("offline=true")
                ? List.of("--offline")
                : List.of(),
            "-Dmaven.repo.local=" + StagedRepository.path(),
            "package");
    maven.environment().put("JAVA_HOME", System.getProperty("java.home"));
    return new Example(copy, Program.run(maven.directory(copy.toFile()), LIMIT));
  }

  /** Runs this JDK's {@code java} in the project's folder, and returns what it printed. */
  String java(Object... arguments) throws IOException {
    return run(JAVA, List.of(arguments));
  }

  /** Starts this JDK's {@code java} in the project's folder. */
  Program start(Object... arguments) throws IOException {
    return Program.start(Program.command(JAVA, List.of(arguments)).directory(folder.toFile()));
  }

  /** Runs a command that must succeed in the project's folder, and returns what it printed. */
  String run(Object... command) throws IOException {
    return Program.run(Program.command(command).directory(folder.toFile()), LIMIT);
  }

  /** Returns the names of the jars in a folder, without their versions. */
  Set<String> jars(String lib) throws IOException {
    try (Stream<Path> files = Files.list(folder.resolve(lib))) {
      return files
          .map(file -> file.getFileName().toString().replaceAll("(-\\d.*)?\\.jar", ""))
          .collect(Collectors.toSet());
    }
  }

  /** Drops the two lines of the warning that a provider of this JDK's has no post-quantum group. */
  static String withoutPostQuantumWarning(String output) {
    return output.replaceFirst("(?m)^.*\\RWARNING: .* has no post-quantum group.*\\R", "");
  }

  /** Joins the entries of a class path or a module path. */
  static String path(String... entries) {
    return String.join(File.pathSeparator, entries);
  }
}
