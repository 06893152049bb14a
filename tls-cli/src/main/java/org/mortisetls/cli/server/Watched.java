package org.mortisetls.cli.server;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.mortisetls.api.error.KeyFileException;
import org.mortisetls.cli.io.Failures;

/**
 * What was last loaded from some files. It is loaded again when one of them changes. After
 * construction, one thread at a time uses it.
 *
 * @param <T> what the files hold
 */
final class Watched<T> {
  /** The most calls of {@link #refresh} from one attempt to the next, while they fail. */
  private static final int LONGEST_PAUSE = 32;

  /** Reads the files. */
  interface Loader<T> {
    T load() throws IOException;
  }

  /** Puts the new value to use, or throws if it does not go with the rest. */
  interface Use {
    void run() throws IOException;
  }

  /** What a refresh has to tell. */
  record News(boolean isFailure, String text) {}

  private final String contents;
  private final List<Path> files;
  private final Loader<T> loader;
  private T value;
  private List<Map<String, Object>> stamps;
  private String lastFailure = "";
  private int pause;
  private int untilRetry;

  /** Loads the files, of which {@code contents} says in the plural what they hold. */
  Watched(String contents, List<Path> files, Loader<T> loader) throws IOException {
    this.contents = contents;
    this.files = files.stream().anyMatch(Watched::isPipe) ? List.of() : files;
    this.loader = loader;
    this.stamps = stamps(this.files);
    this.value = loader.load();
  }

  T get() {
    return value;
  }

  /**
   * Loads the files if they changed. A failure is tried again even if they did not, as memory or
   * descriptors may have run out, but it is told only once.
   */
  Optional<News> refresh(Use use) {
    List<Map<String, Object>> now = stamps(files);
    if (!now.equals(stamps)) {
      stamps = now;
      lastFailure = "";
      pause = 0;
    } else if (pause == 0 || --untilRetry > 0) {
      return Optional.empty();
    }
    pause = Math.min(Math.max(1, 2 * pause), LONGEST_PAUSE);
    untilRetry = pause;
    T earlier = value;
    try {
      value = load();
      use.run();
    } catch (Throwable failure) {
      value = earlier;
      String text = "the earlier %s stay in use: %s".formatted(contents, describe(failure));
      boolean told = text.equals(lastFailure);
      lastFailure = text;
      return told ? Optional.empty() : Optional.of(new News(true, text));
    }
    pause = 0;
    return Optional.of(new News(false, "reloaded the " + contents + " in " + names()));
  }

  private T load() throws IOException {
    for (Path file : files) {
      if (isPipe(file)) {
        throw new KeyFileException(file, "it is no longer a regular file");
      }
    }
    return loader.load();
  }

  private String describe(Throwable failure) {
    if (failure instanceof KeyFileException) {
      return Failures.cause(failure);
    }
    String advice = failure instanceof OutOfMemoryError ? "; raise -Xmx in MORTISE_JAVA_OPTS" : "";
    return names() + ": " + Failures.cause(failure) + advice;
  }

  private String names() {
    return files.stream().distinct().map(Path::toString).collect(joining(" and "));
  }

  /** A pipe can be read only once, and reading it may never end. */
  private static boolean isPipe(Path file) {
    return Files.exists(file) && !Files.isRegularFile(file) && !Files.isDirectory(file);
  }

  private static List<Map<String, Object>> stamps(List<Path> files) {
    return files.stream().flatMap(Watched::withEntries).map(Watched::stamp).toList();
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

  /** Only ctime shows a copy that keeps the size and the date, as {@code cp -p} may. */
  private static Map<String, Object> stamp(Path file) {
    String wanted = "fileKey,lastModifiedTime,size";
    boolean unix = file.getFileSystem().supportedFileAttributeViews().contains("unix");
    try {
      return Files.readAttributes(file, unix ? "unix:ctime," + wanted : wanted);
    } catch (IOException missing) {
      return Map.of();
    }
  }
}
