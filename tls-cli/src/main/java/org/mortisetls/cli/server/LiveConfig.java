package org.mortisetls.cli.server;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.List;
import java.util.stream.Stream;
import org.mortisetls.cli.io.Failures;
import org.mortisetls.cli.io.Terminal;
import org.mortisetls.core.ServerConfig;

/** A config that is built again when one of its files changes. */
final class LiveConfig {
  /** Reads the files. */
  interface Loader {
    ServerConfig load() throws IOException;
  }

  private final List<Path> watched;
  private final Loader loader;
  private final Terminal terminal;
  private List<String> stamps;
  private volatile ServerConfig current;

  LiveConfig(List<Path> files, Loader loader, Terminal terminal) throws IOException {
    // A pipe can be read only once.
    boolean rereadable =
        files.stream().allMatch(file -> Files.isRegularFile(file) || Files.isDirectory(file));
    this.watched = rereadable ? files : List.of();
    this.loader = loader;
    this.terminal = terminal;
    this.stamps = stamps();
    this.current = loader.load();
  }

  ServerConfig current() {
    return current;
  }

  /** Files that are half replaced do not load, and are tried again when the rest follow. */
  void refresh() {
    List<String> now = stamps();
    if (now.equals(stamps)) {
      return;
    }
    stamps = now;
    try {
      current = loader.load();
      terminal.report(List.of("reloaded the certificates and keys"));
    } catch (IOException | RuntimeException e) {
      terminal.warn("the earlier certificates and keys stay in use: " + Failures.cause(e));
    }
  }

  private List<String> stamps() {
    return watched.stream().flatMap(LiveConfig::withEntries).map(LiveConfig::stamp).toList();
  }

  /** A folder does not change when a file in it is edited in place. */
  private static Stream<Path> withEntries(Path path) {
    if (!Files.isDirectory(path)) {
      return Stream.of(path);
    }
    try (Stream<Path> entries = Files.list(path)) {
      return Stream.concat(Stream.of(path), entries.sorted().toList().stream());
    } catch (IOException | UncheckedIOException unreadable) {
      return Stream.of(path);
    }
  }

  private static String stamp(Path file) {
    try {
      BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
      return attributes.fileKey()
          + " "
          + attributes.lastModifiedTime()
          + " "
          + attributes.size()
          + " "
          + Files.isReadable(file);
    } catch (IOException e) {
      return "missing";
    }
  }
}
