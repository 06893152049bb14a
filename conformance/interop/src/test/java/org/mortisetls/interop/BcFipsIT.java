package org.mortisetls.interop;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.security.Provider;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.provider.jca.Jca;

class BcFipsIT extends FipsHandshakes {
  private static final String PROPERTY = "org.bouncycastle.fips.approved_only";

  private static CryptoProvider module;

  @BeforeAll
  static void load() throws Exception {
    System.setProperty(PROPERTY, "true");
    var loader =
        new URLClassLoader(
            new URL[] {Path.of("target", "bc-fips.jar").toUri().toURL()},
            ClassLoader.getPlatformClassLoader());
    Provider provider =
        loader
            .loadClass("org.bouncycastle.jcajce.provider.BouncyCastleFipsProvider")
            .asSubclass(Provider.class)
            .getConstructor()
            .newInstance();
    module = Jca.only(provider);

    // Without the property, other threads would be free to use anything.
    System.clearProperty(PROPERTY);
    assertEquals(List.of(), Jca.only(provider).onlyFips().offers());
    System.setProperty(PROPERTY, "true");
  }

  @AfterAll
  static void forget() {
    System.clearProperty(PROPERTY);
  }

  @Override
  CryptoProvider module() {
    return module;
  }
}
