package org.mortisetls.netty;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.netty.handler.ssl.SSLEngineTest;
import java.io.File;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Runs Netty's own tests of an engine. They listen on every address of the machine, so they run in
 * a network namespace that has only loopback.
 */
class NettySuiteIT {
  /** The tests open their keys as files, and look for them beside the class that extends them. */
  private static void unpackResources(Path root) throws Exception {
    Path jar =
        Path.of(SSLEngineTest.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    Path target = Files.createDirectories(root.resolve("org/mortisetls/netty"));
    try (FileSystem archive = FileSystems.newFileSystem(jar);
        Stream<Path> entries = Files.list(archive.getPath("io/netty/handler/ssl"))) {
      for (Path entry : entries.filter(Files::isRegularFile).toList()) {
        String name = entry.getFileName().toString();
        if (!name.endsWith(".class")) {
          Files.copy(entry, target.resolve(name));
        }
      }
    }
  }

  @Test
  void nettysEngineTestsPassInBothRolesAndAgainstTheJdk(@TempDir Path folder) throws Exception {
    unpackResources(folder);
    Path log = folder.resolve("log");
    Process process =
        new ProcessBuilder(
                "unshare",
                "--net",
                "--map-root-user",
                "sh",
                "-c",
                "ip link set lo up && exec \"$@\"",
                "sh",
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:+UseSerialGC",
                "-Djava.io.tmpdir=" + folder,
                "-Dmortise.netty.all=" + Boolean.getBoolean("mortise.netty.all"),
                "-cp",
                folder + File.pathSeparator + System.getProperty("java.class.path"),
                SuiteRunner.class.getName())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    try {
      boolean ended = process.waitFor(9, TimeUnit.MINUTES);
      String output = Files.readString(log);
      assertTrue(ended, output);
      assertEquals(0, process.exitValue(), output);
      output.lines().filter(line -> line.startsWith("Passed")).forEach(System.out::println);
    } finally {
      process.destroyForcibly();
    }
  }
}
