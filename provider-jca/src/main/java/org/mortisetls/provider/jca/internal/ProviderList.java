package org.mortisetls.provider.jca.internal;

import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.security.Provider;
import java.security.ProviderException;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** JCA providers in order of preference. */
record ProviderList(List<Provider> providers) {
  private static final Set<String> JDK_SOFTWARE = Set.of("SUN", "SunJCE", "SunEC", "SunRsaSign");
  private static final Set<String> PRIMITIVES =
      Set.of("Cipher", "KeyAgreement", "KeyFactory", "Mac", "MessageDigest");

  /** Builds something on one provider, and fails if that provider cannot serve. */
  interface Probe<T> {
    T tryOn(Provider provider) throws GeneralSecurityException;
  }

  /** Uses what a probe built, and fails if it does not work. */
  interface Trial<T> {
    void run(T candidate, Provider provider) throws GeneralSecurityException;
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
      } catch (Error e) {
        logFailure(provider.getName() + " refuses", BcFips.refusal(e));
      }
    }
    return Optional.empty();
  }

  /**
   * Takes the first provider on which {@code algorithm} works. A token lists mechanisms that then
   * fail, for want of a login or by the rules on its keys, so only a real operation tells.
   */
  <T> Optional<T> firstWorking(Object algorithm, Probe<T> probe, Trial<T> trial) {
    return first(
        provider -> {
          T candidate = probe.tryOn(provider);
          try {
            if (needsTrial(provider)) {
              trial.run(candidate, provider);
            }
            return candidate;
          } catch (GeneralSecurityException | RuntimeException failure) {
            String problem = provider.getName() + " lists " + algorithm + " but fails at it";
            logFailure(problem, failure);
            throw new GeneralSecurityException(problem, failure);
          }
        });
  }

  private static void logFailure(String problem, Exception failure) {
    System.getLogger("org.mortisetls").log(System.Logger.Level.DEBUG, problem, failure);
  }

  /**
   * The JDK's software is known to work, which keeps trials out of an ordinary start-up. But its
   * HMACs and signatures take their hash from whichever installed provider comes first.
   */
  private static boolean needsTrial(Provider provider) throws NoSuchAlgorithmException {
    return !isJdkSoftware(provider)
        || !isJdkSoftware(MessageDigest.getInstance("SHA-256").getProvider());
  }

  /** Tells whether code that names no provider gets its primitives from the JDK's software. */
  boolean jdkSoftwareComesFirst() {
    return providers.stream()
        .takeWhile(provider -> !provider.getName().equals("SunJCE"))
        .filter(provider -> !isJdkSoftware(provider) && !provider.getName().equals("SunJSSE"))
        .flatMap(provider -> provider.getServices().stream())
        .noneMatch(service -> PRIMITIVES.contains(service.getType()));
  }

  /** Returns this list with {@code provider} in front. */
  ProviderList startingWith(Provider provider) {
    return new ProviderList(Stream.concat(Stream.of(provider), providers.stream()).toList());
  }

  /** SunPKCS11 is part of the JDK too, but the token does the computing. */
  static String library(Provider provider) {
    return isJdkSoftware(provider) ? "JDK (" + provider.getName() + ")" : provider.getName();
  }

  private static boolean isJdkSoftware(Provider provider) {
    String module = String.valueOf(provider.getClass().getModule().getName());
    return JDK_SOFTWARE.contains(provider.getName())
        && (module.startsWith("java.") || module.startsWith("jdk."));
  }

  /** The error for a provider that fails at something it did when it was probed. */
  static IllegalStateException broken(Provider provider, Exception cause) {
    return new IllegalStateException(provider.getName() + " failed: " + cause, cause);
  }
}
