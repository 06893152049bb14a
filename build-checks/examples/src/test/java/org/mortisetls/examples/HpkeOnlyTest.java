package org.mortisetls.examples;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class HpkeOnlyTest {
  @Test
  void runsOnEitherPathWithNoTlsEngine() throws IOException {
    Example example = Example.build("hpke-only");
    assertEquals(Set.of("tls-api", "tls-hpke", "provider-jca"), example.jars("target/lib"));
    List<String> expected = List.of("opened: Hello", "opened: first", "opened: second");
    String main = "com.example.letters.Letters";
    String modulePath = Example.path("target/hpke-only.jar", "target/lib");
    assertEquals(
        expected,
        example.java("-p", modulePath, "-m", "com.example.letters/" + main).lines().toList());
    assertEquals(expected, example.java("-cp", modulePath + "/*", main).lines().toList());
  }
}
