package org.mortisetls.examples;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;

/**
 * A local Maven repository that holds this build's artifacts as if they were installed. Links lead
 * to the user's repository for everything else, so nothing of Mortise's is written there.
 */
final class StagedRepository {
  static final Path ROOT = Path.of(System.getProperty("mortise.root"));

  private static final String VERSION = System.getProperty("mortise.version");
  private static Path work;

  private StagedRepository() {}

  static Path path() throws IOException {
    return workFolder().resolve("repository");
  }

  /** Returns a folder that this run of the tests has to itself. */
  static synchronized Path workFolder() throws IOException {
    if (work == null) {
      Path folder = Path.of("target", "outside").toAbsolutePath();
      delete(folder);
      stage(folder.resolve("repository"));
      work = folder;
    }
    return work;
  }

  private static void stage(Path repository) throws IOException {
    Path users = Path.of(System.getProperty("maven.repository"));
    linkAllBut("org", users, repository);
    linkAllBut("mortisetls", users.resolve("org"), repository.resolve("org"));
    Path group = repository.resolve("org/mortisetls");
    Files.copy(ROOT.resolve("bom/pom.xml"), artifact(group, "mortise-bom", "pom"));
    Files.copy(ROOT.resolve("pom.xml"), artifact(group, "mortise-parent", "pom"));
    for (Path folder : children(ROOT)) {
      String name = folder.getFileName().toString();
      // The artifact conformance is the kit in the folder of that name.
      Path module = name.equals("conformance") ? folder.resolve("kit") : folder;
      Path classes = module.resolve("target/classes");
      if (Files.isDirectory(classes)) {

        Files.copy(module.resolve("pom.xml"), artifact(group, name, "pom"));
        String[] options = {
          "--create",
          "--file",
          artifact(group, name, "jar").toString(),
          "-C",
          classes.toString(),
          "."
        };
        assertEquals(
            0, ToolProvider.findFirst("jar").orElseThrow().run(System.out, System.err, options));
      }
    }
  }

  private static Path artifact(Path group, String name, String extension) throws IOException {
    return Files.createDirectories(group.resolve(name).resolve(VERSION))
        .resolve(name + "-" + VERSION + "." + extension);
  }

  private static void linkAllBut(String omitted, Path from, Path to) throws IOException {
    Files.createDirectories(to);
    for (Path child : children(from)) {
      if (!child.endsWith(omitted)) {
        Files.createSymbolicLink(to.resolve(child.getFileName()), child);
      }
    }
  }

  private static List<Path> children(Path folder) throws IOException {
    try (Stream<Path> children = Files.list(folder)) {
      return children.toList();
    }
  }

  /** Deletes links, and never what they lead to. */
  private static void delete(Path folder) throws IOException {
    if (Files.exists(folder)) {
      try (Stream<Path> files = Files.walk(folder)) {
        for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
          Files.delete(file);
        }
      }
    }
  }
}
