package org.mortisetls.provider.jca.internal;

import java.security.GeneralSecurityException;
import java.security.Provider;
import java.security.ProviderException;
import java.util.List;
import java.util.Optional;

/** JCA providers in order of preference. */
record ProviderList(List<Provider> providers) {
  /** Builds something on one provider, and fails if that provider cannot serve. */
  interface Probe<T> {
    T tryOn(Provider provider) throws GeneralSecurityException;
  }

  <T> Optional<T> first(Probe<T> probe) {
    for (Provider provider : providers) {
      try {
        return Optional.of(probe.tryOn(provider));
      } catch (GeneralSecurityException
          | ProviderException
          | IllegalArgumentException
          | UnsupportedOperationException cannotServe) {
        // The next provider gets its turn.
      }
    }
    return Optional.empty();
  }

  static String library(Provider provider) {
    String module = String.valueOf(provider.getClass().getModule().getName());
    boolean ofTheJdk = module.startsWith("java.") || module.startsWith("jdk.");
    return ofTheJdk ? "JDK (" + provider.getName() + ")" : provider.getName();
  }

  /** The error for a provider that fails at something it did when it was probed. */
  static IllegalStateException broken(Provider provider, Exception cause) {
    return new IllegalStateException(provider.getName() + " failed: " + cause, cause);
  }
}
