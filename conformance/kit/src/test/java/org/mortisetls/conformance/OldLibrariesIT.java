package org.mortisetls.conformance;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mortisetls.conformance.Application.outcome;

import java.lang.module.Configuration;
import java.lang.module.ModuleFinder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.hpke.HpkeSuite;
import org.mortisetls.api.hpke.KemId;

/** Released jars on both sides of the oldest that work. The pom fetches them. */
class OldLibrariesIT {
  private static Path jar(String library, String version) {
    return Path.of("target", "old-libraries", library + "-" + version + ".jar");
  }

  @ParameterizedTest
  @CsvSource({
    "bc, bcprov-jdk18on, 1.78, Bouncy Castle 1.86",
    "bc, bcprov-jdk18on, 1.85, Bouncy Castle 1.86",
    "tink, tink, 1.15.0, Tink 1.16.0"
  })
  void tooOldIsRefusedWithBothVersions(
      String provider, String library, String version, String needed) throws Exception {
    Path old = jar(library, version);
    try (var instead =
            new Application(
                Stream.concat(Stream.of(old), Application.classPathWithout(library + "-")));
        var inFront = new Application(Stream.concat(Stream.of(old), Application.classPath()))) {
      for (ClassLoader loader : List.of(instead, inFront, modulePath(provider, old))) {
        String refusal = outcome(loader, "find", provider);
        assertTrue(
            refusal.matches(
                "ConfigException: .* needs %s or later .*, but found %s in .*%s"
                    .formatted(needed, version, old.getFileName())),
            refusal);
        assertEquals("jca", outcome(loader, "find", "jca"));
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"bc, bcprov-jdk18on, 1.86", "tink, tink, 1.16.0"})
  void theOldestPassesTheKitAndDerivesTheSameKeys(String provider, String library, String version)
      throws Exception {
    Path oldest = jar(library, version);
    assertEquals(provider, outcome(modulePath(provider, oldest), "find", provider));
    try (var application =
        new Application(
            Stream.concat(Stream.of(oldest), Application.classPathWithout(library + "-")))) {
      var kit =
          (Callable<?>)
              application
                  .loadClass(Run.class.getName())
                  .getConstructor(String.class)
                  .newInstance(provider);
      List<String> expected =
          derivedKeys(CryptoProvider.find(provider)).stream()
              .filter(key -> !key.matches("MLKEM\\d+-P\\d+ .*"))
              .toList();
      assertEquals(expected, kit.call());
    }
  }

  private static ClassLoader modulePath(String provider, Path library) {
    List<String> ours = List.of("tls-api", "tls-hpke", "provider-jca", "provider-" + provider);
    Stream<Path> modules =
        Application.classPath()
            .filter(
                entry ->
                    ours.stream().anyMatch(name -> entry.toString().contains("/" + name + "/")));
    ModuleFinder finder =
        ModuleFinder.of(Stream.concat(Stream.of(library), modules).toArray(Path[]::new));
    Configuration resolved =
        ModuleLayer.boot()
            .configuration()
            .resolve(finder, ModuleFinder.of(), Set.of("org.mortisetls.provider." + provider));
    return ModuleLayer.boot()
        .defineModulesWithOneLoader(resolved, ClassLoader.getPlatformClassLoader())
        .findLoader("org.mortisetls.api");
  }

  private static List<String> derivedKeys(CryptoProvider provider) throws CryptoException {
    List<String> keys = new ArrayList<>();
    for (KemId id : provider.hpkeSuites().stream().map(HpkeSuite::kem).distinct().toList()) {
      byte[] key = provider.hpke(id).orElseThrow().derive(KnownAnswers.secret(64)).publicKey();
      keys.add(id + " " + HexFormat.of().formatHex(key));
    }
    return keys;
  }

  /** Runs inside the application, and hands back only classes of the JDK. */
  public record Run(String name) implements Callable<List<String>> {
    @Override
    public List<String> call() throws CryptoException {
      CryptoProvider provider = CryptoProvider.find(name);
      assertEquals(Set.of(), BrokenProvidersTest.failures(provider));
      return derivedKeys(provider);
    }
  }
}
