package org.mortisetls.provider.awslc;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.JRE;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.error.ConfigException;

/** Where AWS-LC loads it is preferred. Elsewhere the reason is given, and the next one serves. */
class LoadingTest {
  private static final String LIBRARY = "-Dmortise.awslc.library=";

  /** Prints what discovery gives, unasked and by name. */
  public static final class Probe {
    public static void main(String[] arguments) {
      CryptoProvider.find();
      System.out.println("found " + CryptoProvider.find());
      try {
        System.out.println("named " + CryptoProvider.find("awslc"));
      } catch (ConfigException e) {
        System.out.println("refused: " + e.getMessage());
      }
    }
  }

  private static void assertGivesWay(String reason, String... options) throws Exception {
    String output = Jvm.run(List.of(options), Probe.class);
    String message = "the crypto provider awslc cannot be used: ";
    assertTrue(output.contains("found bc"), output);
    assertEquals(
        List.of("WARNING: " + message, "refused: " + message),
        output
            .lines()
            .filter(line -> line.contains(reason))
            .map(line -> line.substring(0, line.indexOf(message) + message.length()))
            .toList(),
        output);
    assertTrue(output.contains("; bc serves instead"), output);
  }

  @Test
  @EnabledForJreRange(max = JRE.JAVA_21)
  void anOldJdk() throws Exception {
    assertGivesWay("it needs JDK 22 or later, and this is " + Runtime.version().feature());
  }

  @Test
  @EnabledForJreRange(min = JRE.JAVA_22)
  void anotherPlatformOrAFileThatIsNoLibrary(@TempDir Path folder) throws Exception {
    assertGivesWay("-sparc; depend on provider-awslc with that classifier", "-Dos.arch=sparc");
    Path file = folder.resolve("libcrypto.so");
    assertGivesWay(file + ", is not a file", LIBRARY + file);
    Files.writeString(file, "text");
    assertGivesWay("it is no shared library for this system", LIBRARY + file);
  }

  @Test
  @EnabledForJreRange(min = JRE.JAVA_22)
  @EnabledOnOs(OS.LINUX)
  void aLibraryThatIsNotAwsLc() throws Exception {
    assertGivesWay("is not AWS-LC", LIBRARY + System.getProperty("java.home") + "/lib/libzip.so");
  }

  @Test
  @NeedsLibrary
  @EnabledForJreRange(min = JRE.JAVA_24)
  void nativeAccessDenied() throws Exception {
    assertGivesWay("--enable-native-access=ALL-UNNAMED", "--illegal-native-access=deny");
  }

  @Test
  @NeedsLibrary
  void theJarsLibraryIsPreferredAndLeavesNoFile(@TempDir Path folder) throws Exception {
    assertPreferred("-Djava.io.tmpdir=" + folder);
    try (Stream<Path> left = Files.list(folder)) {
      assertEquals(List.of(), left.toList());
    }
    assertGivesWay("could not be unpacked", "-Djava.io.tmpdir=" + folder.resolve("absent"));
  }

  @Test
  @NeedsLibrary
  void aNamedLibraryIsUsed() throws Exception {
    String platform = "linux-" + System.getProperty("os.arch").replace("amd64", "x86_64");
    Path folder = Path.of(AwsLc.class.getResource("internal/ffi/" + platform).toURI());
    assertPreferred(
        LIBRARY + folder.resolve("libcrypto.so"),
        "-Dmortise.awslc.prefix=" + Files.readString(folder.resolve("prefix.txt")).strip());
  }

  private static void assertPreferred(String... options) throws Exception {
    List<String> all = new ArrayList<>(List.of(options));
    all.add("--enable-native-access=ALL-UNNAMED");
    assertEquals(List.of("found awslc", "named awslc"), Jvm.run(all, Probe.class).lines().toList());
  }
}
