package org.mortisetls.core.internal.files;

import java.security.NoSuchAlgorithmException;
import java.security.Provider;
import java.security.Security;

/** Finds the JDK's own providers, so that a file reads the same whichever is installed first. */
final class JdkProviders {
  private JdkProviders() {}

  static Provider sun(String service, String algorithm) throws NoSuchAlgorithmException {
    return find("SUN", service, algorithm);
  }

  static Provider sunJce(String service, String algorithm) throws NoSuchAlgorithmException {
    return find("SunJCE", service, algorithm);
  }

  static Provider sunEc(String service, String algorithm) throws NoSuchAlgorithmException {
    return find("SunEC", service, algorithm);
  }

  /** Another provider stands in only where the JDK's was removed, as FIPS set-ups do. */
  private static Provider find(String name, String service, String algorithm)
      throws NoSuchAlgorithmException {
    Provider own = Security.getProvider(name);
    Provider[] found =
        own != null ? new Provider[] {own} : Security.getProviders(service + "." + algorithm);
    if (found == null || found[0].getService(service, algorithm) == null) {
      throw new NoSuchAlgorithmException(algorithm);
    }
    return found[0];
  }
}
