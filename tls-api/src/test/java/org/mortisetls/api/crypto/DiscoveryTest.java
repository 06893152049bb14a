package org.mortisetls.api.crypto;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mortisetls.api.error.ConfigException;

/** This module's tests run with no provider on the class path. */
class DiscoveryTest {
  private final List<String> warnings = new ArrayList<>();

  @TempDir private Path folder;

  @Test
  void withNoProviderTheErrorNamesTheArtifact() {
    refused("add the artifact org.mortisetls:provider-bc", CryptoProvider::find);
    assertEquals(List.of(), CryptoProvider.findAll());
  }

  @ParameterizedTest
  @CsvSource({
    "Absent, DiscoveryTest$Absent not found",
    "Damaged, ClassFormatError",
    "Unconstructible, no licence",
    "Nameless, no name yet"
  })
  void aFactoryThatDoesNotLoadHidesNoOtherAndIsReportedOnce(String broken, String reason)
      throws IOException {
    Discovery discovery = declaring(broken, "Sound");
    assertEquals("sound", discovery.preferred().name());
    assertEquals("sound", discovery.named("sound").name());
    assertEquals("[sound]", discovery.all().toString());
    assertEquals(1, warnings.size());
    assertTrue(warnings.get(0).contains(reason), warnings::toString);
    refused(reason, () -> discovery.named("mine"));
    refused(reason, declaring(broken)::preferred);
  }

  @Test
  void anUnusablePreferredProviderIsNotReplacedByTheNext() throws IOException {
    Discovery discovery = declaring("Sound", "Unusable");
    String reason =
        "the crypto provider unusable cannot be used: java.lang.NoClassDefFoundError: Library";
    refused(reason, () -> discovery.named("unusable"));
    refused(
        reason + "; or choose another provider, as with -Dmortise.provider=sound",
        discovery::preferred);
    assertEquals("sound", discovery.named("sound").name());
    assertEquals(List.of(), warnings);
    assertEquals("[sound]", discovery.all().toString());
    assertEquals(List.of(reason), warnings);
  }

  @Test
  void aFactoryOfOursThatDoesNotLoadKeepsItsNameAndRank() throws IOException {
    write("org/mortisetls/provider/bc/internal/BcFactory.class", List.of("no class"));
    Discovery discovery = declaring("Sound");
    String reason = "the crypto provider bc cannot be used: java.lang.ClassFormatError";
    refused(reason, discovery::preferred);
    refused(reason, () -> discovery.named("bc"));
  }

  private Discovery declaring(String... factories) throws IOException {
    String prefix = DiscoveryTest.class.getName() + "$";
    write(prefix.replace('.', '/') + "Damaged.class", List.of("no class"));
    write(
        "META-INF/services/" + ProviderFactory.class.getName(),
        Stream.of(factories).map(name -> prefix + name).toList());
    URL[] path = {folder.toUri().toURL()};
    return new Discovery(new URLClassLoader(path, getClass().getClassLoader()), warnings::add);
  }

  private void write(String name, List<String> lines) throws IOException {
    Files.createDirectories(folder.resolve(name).getParent());
    Files.write(folder.resolve(name), lines);
  }

  private static void refused(String reason, Executable find) {
    String message = assertThrows(ConfigException.class, find).getMessage();
    assertTrue(message.contains(reason), message);
  }

  public static class Sound implements ProviderFactory {
    @Override
    public String name() {
      return "sound";
    }

    @Override
    public CryptoProvider create() {
      return CryptoProvider.builder(name()).build();
    }
  }

  public static final class Unconstructible extends Sound {
    public Unconstructible() {
      throw new IllegalStateException("no licence");
    }
  }

  public static final class Nameless extends Sound {
    @Override
    public String name() {
      throw new IllegalStateException("no name yet");
    }
  }

  public static final class Unusable implements ProviderFactory {
    @Override
    public String name() {
      return "unusable";
    }

    @Override
    public int priority() {
      return 1;
    }

    @Override
    public CryptoProvider create() {
      throw new NoClassDefFoundError("Library");
    }
  }
}
