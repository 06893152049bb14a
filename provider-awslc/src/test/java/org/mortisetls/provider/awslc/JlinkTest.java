package org.mortisetls.provider.awslc;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.spi.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.hpke.Hpke;

@NeedsLibrary
class JlinkTest {
  private static final String MODULE = "org.mortisetls.provider.awslc";

  @Test
  void aLinkedImageHoldsTheLibraryAndFindsTheProvider(@TempDir Path folder) throws Exception {
    List<String> modules = new ArrayList<>();
    for (Class<?> member : List.of(AwsLc.class, Hpke.class, CryptoProvider.class)) {
      modules.add(
          Path.of(member.getProtectionDomain().getCodeSource().getLocation().toURI()).toString());
    }
    Path image = folder.resolve("image");
    assertEquals(
        0,
        ToolProvider.findFirst("jlink")
            .orElseThrow()
            .run(
                System.out,
                System.err,
                "--module-path",
                String.join(File.pathSeparator, modules),
                "--add-modules",
                MODULE,
                "--output",
                image.toString()));

    Path tests = Path.of(getClass().getProtectionDomain().getCodeSource().getLocation().toURI());
    String output =
        Jvm.run(
            List.of(
                image.resolve("bin/java").toString(),
                "--enable-native-access=" + MODULE,
                "--patch-module",
                MODULE + "=" + tests,
                "--module",
                MODULE + "/" + LoadingTest.Probe.class.getName()));
    assertEquals(List.of("found awslc", "named awslc"), output.lines().toList());
  }
}
