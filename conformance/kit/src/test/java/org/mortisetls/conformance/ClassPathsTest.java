package org.mortisetls.conformance;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.mortisetls.conformance.Application.outcome;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Discovery on class paths that a build has damaged. */
class ClassPathsTest {
  /** Shading without a merge keeps the first or the last of the files of one name. */
  @ParameterizedTest
  @ValueSource(strings = {"provider-jca", "provider-tink"})
  void providersWhoseServiceFilesWereLostKeepTheirRank(String survivor) throws Exception {
    try (var shaded =
        new Application(Application.classPath(), file -> file.getPath().contains(survivor))) {
      assertEquals("bc", outcome(shaded, "find"));
      assertEquals("[bc, tink, jca]", outcome(shaded, "findAll"));
    }
  }

  @Test
  void bcWithoutItsLibraryIsRefusedAndNotReplaced() throws Exception {
    try (var application = new Application(Application.classPathWithout("bcprov-"))) {
      assertEquals(
          "ConfigException: the crypto provider bc cannot be used: Mortise needs Bouncy Castle 1.86"
              + " or later (org.bouncycastle:bcprov-jdk18on), but found none; or choose another"
              + " provider, as with -Dmortise.provider=tink",
          outcome(application, "find"));
      assertEquals("[tink, jca]", outcome(application, "findAll"));
    }
  }

  @Test
  void tinkWithoutItsLibraryIsRefusedOnlyWhenWanted() throws Exception {
    try (var application = new Application(Application.classPathWithout("tink-"))) {
      assertEquals("bc", outcome(application, "find"));
      assertEquals(
          "ConfigException: the crypto provider tink cannot be used: Mortise needs Tink 1.16.0 or"
              + " later (com.google.crypto.tink:tink), but found none that tells its version",
          outcome(application, "find", "tink"));
    }
  }
}
