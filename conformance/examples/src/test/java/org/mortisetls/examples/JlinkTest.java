package org.mortisetls.examples;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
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

  /**
   * Bouncy Castle's descriptor requires java.logging, java.naming and java.sql, and they the rest.
   */
  @ParameterizedTest
  @CsvSource({
    "jca, ''",
    "tink, org.mortisetls.provider.tink com.google.crypto.tink",
    "bc, org.mortisetls.provider.bc org.bouncycastle.provider java.logging java.naming java.sql java.security.sasl java.transaction.xa java.xml"
  })
  void imageShakesHandsAndHoldsNothingElse(String provider, String ownModules) throws IOException {
    example.java("Link.java", provider);
    Path bin = example.folder().resolve("target/image-" + provider + "/bin");
    assertEquals(
        "hello over TLSv1.3 on " + provider, example.run(bin.resolve("hello"), ".").strip());

    String curves =
        Runtime.version().feature() < 22 && !provider.equals("bc") ? "jdk.crypto.ec" : "";
    assertEquals(
        names(EVERY_IMAGE + " " + ownModules + " " + curves),
        names(example.run(bin.resolve("java"), "--list-modules").replaceAll("@\\S+", "")));
  }

  private static List<String> names(String text) {
    return Arrays.stream(text.strip().split("\\s+")).sorted().toList();
  }
}
