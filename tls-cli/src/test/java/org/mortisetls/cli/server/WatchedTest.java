package org.mortisetls.cli.server;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.mortisetls.api.error.ConfigException;

class WatchedTest {
  private static final Watched.Use ANY = () -> {};

  private Path file;
  private Watched<String> watched;
  private Error failure;
  private int loads;

  @BeforeEach
  void watch(@TempDir Path folder) throws IOException {
    file = Files.writeString(folder.resolve("list"), "old");
    watched = new Watched<>("lists", List.of(file), this::load);
  }

  private String load() throws IOException {
    loads++;
    if (failure != null) {
      throw failure;
    }
    return Files.readString(file);
  }

  private List<String> refresh(int times) {
    List<String> told = new ArrayList<>();
    for (int i = 0; i < times; i++) {
      watched.refresh(ANY).ifPresent(news -> told.add(news.text()));
    }
    return told;
  }

  static Stream<Error> errors() {
    return Stream.of(new OutOfMemoryError(), new StackOverflowError(), new NoClassDefFoundError());
  }

  @ParameterizedTest
  @MethodSource("errors")
  void aFailureIsToldOnceAndTriedAgainWithoutAChange(Error error) throws IOException {
    failure = error;
    Files.writeString(file, "newer");
    List<String> told = refresh(100);
    assertEquals(1, told.size());
    assertTrue(
        told.get(0).startsWith("the earlier lists stay in use: " + file + ": " + error),
        told.get(0));
    assertEquals("old", watched.get());
    assertTrue(loads > 3 && loads < 12, loads + " loads");

    failure = null;
    assertEquals(List.of("reloaded the lists in " + file), refresh(100));
    assertEquals("newer", watched.get());
  }

  @Test
  void filesThatStayTheSameAreNotRead() {
    assertEquals(List.of(), refresh(100));
    assertEquals(1, loads);
  }

  @Test
  void aValueThatCannotBeUsedIsTakenBack() throws IOException {
    Files.writeString(file, "newer");
    Optional<Watched.News> news =
        watched.refresh(
            () -> {
              throw new ConfigException("no suite fits " + watched.get());
            });
    assertTrue(news.orElseThrow().text().endsWith("no suite fits newer"));
    assertEquals("old", watched.get());
  }

  @Test
  void aFileMayGoAndComeBack() throws IOException {
    Files.delete(file);
    assertTrue(watched.refresh(ANY).orElseThrow().isFailure());
    Files.writeString(file, "newer");
    refresh(1);
    assertEquals("newer", watched.get());
  }

  @Test
  void aChangeThatKeepsTheSizeAndTheDateIsSeen() throws Exception {
    assumeTrue(file.getFileSystem().supportedFileAttributeViews().contains("unix"));
    FileTime modified = Files.getLastModifiedTime(file);
    Object changed = Files.getAttribute(file, "unix:ctime");
    // The file system's clock moves in steps.
    for (int i = 0; i < 500 && changed.equals(Files.getAttribute(file, "unix:ctime")); i++) {
      Thread.sleep(5);
      Files.setLastModifiedTime(Files.writeString(file, "new"), modified);
    }
    refresh(1);
    assertEquals("new", watched.get());
  }
}
