package org.mortisetls.bench;

import static java.util.stream.Collectors.joining;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;

/** Times first handshakes, each in a new JVM that has only its own stack, and that in jars. */
final class FirstHandshakes {
  /** The JVM's own messages would go to the pipe that the worker answers on. */
  private static final List<String> QUIET = List.of("-Xlog:disable", "-Xlog:all=error:stderr");

  private final Pki pki;
  private final Map<String, Path> packed = new HashMap<>();
  private final Set<Stack> trained = EnumSet.noneOf(Stack.class);

  FirstHandshakes(Pki pki) {
    this.pki = pki;
  }

  Map<Metric, Double> time(Case next, Stack stack) throws IOException {
    if (next != Scenario.FIRST_WITH_AOT_CACHE) {
      return once(stack);
    }
    Path cache = pki.folder().resolveSibling(stack + ".aot");
    if (trained.add(stack)) {
      once(stack, "-XX:AOTCacheOutput=" + cache);
    }
    // In this mode a cache that cannot be used is an error.
    return once(stack, "-XX:AOTMode=on", "-XX:AOTCache=" + cache);
  }

  private Map<Metric, Double> once(Stack stack, String... options) throws IOException {
    String classPath =
        stack.ownPartOf(Contender.CLASS_PATH).stream()
            .map(this::asJar)
            .collect(joining(File.pathSeparator));
    try (Contender fresh =
        new Contender(
            stack, pki, Stream.concat(QUIET.stream(), Stream.of(options)).toList(), classPath)) {
      return fresh.turn(Scenario.FIRST_HANDSHAKE, 0);
    }
  }

  private String asJar(String entry) {
    return entry.endsWith(".jar") ? entry : packed.computeIfAbsent(entry, this::pack).toString();
  }

  /** Packs a module's {@code target/classes}. */
  private Path pack(String classes) {
    Path jar =
        pki.folder()
            .resolveSibling(Path.of(classes, "..", "..").normalize().getFileName() + ".jar");
    ToolProvider tool = ToolProvider.findFirst("jar").orElseThrow();
    if (tool.run(System.err, System.err, "cf", jar.toString(), "-C", classes, ".") != 0) {
      throw new IllegalStateException("could not pack " + classes);
    }
    return jar;
  }
}
