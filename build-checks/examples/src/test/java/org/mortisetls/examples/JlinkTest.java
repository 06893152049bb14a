package org.mortisetls.examples;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.fixtures.TestCa;

class JlinkTest {
  private static final String EVERY_IMAGE =
      "com.example.hello java.base org.mortisetls.api org.mortisetls.core org.mortisetls.hpke org.mortisetls.provider.jca";

  private static Example example;

  @BeforeAll
  static void build() throws IOException {
    example = Example.build("jlink");
    TestCa ca = TestCa.create();
    ca.writePem(example.folder());
    ca.issue(KeyAlgorithm.P_256, "localhost").writePem(example.folder());
  }

  /** The last column has the modules that only a library's descriptor asks for. */
  @ParameterizedTest
  @CsvSource({
    "jca, '', ''",
    "tink, org.mortisetls.provider.tink com.google.crypto.tink com.google.protobuf com.google.gson java.logging jdk.unsupported, ''",
    "bc, org.mortisetls.provider.bc org.bouncycastle.provider, java.logging java.naming java.sql java.security.sasl java.transaction.xa java.xml"
  })
  void imageRunsEachOfItsModulesAndHoldsNothingElse(String provider, String own, String idle)
      throws Exception {
    example.java("Link.java", provider);
    Path bin = example.folder().resolve("target/image-" + provider + "/bin");
    assertEquals(
        "hello over TLSv1.3 on " + provider,
        Example.withoutPostQuantumWarning(example.run(bin.resolve("hello"), ".")).strip());

    String used =
        EVERY_IMAGE + " " + own + (Runtime.version().feature() < 22 ? " jdk.crypto.ec" : "");
    List<String> modules =
        names(example.run(bin.resolve("java"), "--list-modules").replaceAll("@\\S+", ""));
    assertFalse(
        modules.contains("jdk.jfr"), "the handshake above must run without Flight Recorder");
    assertEquals(names(used + " " + idle), modules);

    Path log = example.folder().resolve(provider + ".log");
    String toured =
        example.run(
            bin.resolve("java"),
            "-XX:TieredStopAtLevel=1",
            "-Xlog:class+load:file=" + log.getFileName(),
            "--add-modules=ALL-SYSTEM",
            "--class-path",
            Path.of(ImageTour.class.getProtectionDomain().getCodeSource().getLocation().toURI()),
            ImageTour.class.getName());
    for (String held : List.of(provider, "jca")) {
      assertTrue(
          toured.contains(held + " ran x25519") && toured.contains(held + " ran secp256r1"),
          toured);
    }
    String loaded = Files.readString(log);
    assertEquals(
        List.of("com.example.hello"), // It ran above.
        names(used).stream()
            .filter(module -> !loaded.contains("source: jrt:/" + module + "\n"))
            .toList());
  }

  private static List<String> names(String text) {
    return Arrays.stream(text.strip().split("\\s+")).sorted().toList();
  }
}
