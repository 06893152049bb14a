package org.mortisetls.provider.awslc;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@NeedsLibrary
class NativeMemoryTest {
  @Test
  @Timeout(value = 2, unit = TimeUnit.HOURS)
  void staysLevelOverHandshakesThatEndAbruptly() throws Exception {
    String output =
        Jvm.run(
            List.of(
                "--enable-native-access=ALL-UNNAMED",
                "-Xms64m",
                "-Xmx64m",
                "-XX:+AlwaysPreTouch",
                "-XX:TrimNativeHeapInterval=200"),
            AbruptEnds.class,
            System.getProperty("mortise.handshakes", "6000"));
    System.out.print(output);
    assertTrue(output.endsWith("level\n"), output);
  }
}
