package org.mortisetls.examples;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.mortisetls.api.NamedGroup;

class CustomGroupTest {
  @Test
  void passesTheKitAndIsNegotiated() throws IOException {
    assertTrue(NamedGroup.standard().stream().noneMatch(group -> group.code() == 0x001e));
    Example example = Example.build("custom-group");
    assertTrue(example.buildLog().matches("(?s).*group x448 +6/7 passed.*"), example::buildLog);
    String modulePath = Example.path("app/target/x448-app.jar", "app/target/lib");
    String output =
        example.java(
            "-p", modulePath, "-m", "com.example.negotiate/com.example.negotiate.Negotiate");
    assertEquals(
        List.of("client: x448", "server: x448"),
        Example.withoutPostQuantumWarning(output).lines().toList());
  }
}
