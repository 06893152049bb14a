package org.mortisetls.provider.jca.internal;

import java.security.NoSuchAlgorithmException;
import java.security.Provider;
import java.security.SecureRandom;
import java.security.Security;
import java.util.Optional;
import org.mortisetls.api.crypto.RandomSource;
import org.mortisetls.api.error.CryptoException;

/**
 * Bouncy Castle's FIPS module in approved-only mode, where it refuses whatever it does not approve.
 * The JCA has no way to ask a provider for its mode, so this is the one module that is recognised.
 */
final class BcFips {
  private static final String PROVIDER =
      "org.bouncycastle.jcajce.provider.BouncyCastleFipsProvider";
  private static final String PROPERTY = "org.bouncycastle.fips.approved_only";
  private static final String REFUSAL = "org.bouncycastle.crypto.fips.FipsUnapprovedOperationError";

  private BcFips() {}

  /** The mode belongs to each thread. Only the property puts all of them in it, for good. */
  static boolean isApprovedOnly(Provider provider) {
    return isModule(provider)
        && ask(provider, "org.bouncycastle.crypto.CryptoServicesRegistrar", "isInApprovedOnlyMode")
        && ("true".equalsIgnoreCase(Security.getProperty(PROPERTY)) || Boolean.getBoolean(PROPERTY))
        && ask(provider, "org.bouncycastle.crypto.fips.FipsStatus", "isReady");
  }

  private static boolean isModule(Provider provider) {
    return provider.getClass().getName().equals(PROVIDER);
  }

  private static boolean ask(Provider provider, String className, String question) {
    try {
      Class<?> type = Class.forName(className, true, provider.getClass().getClassLoader());
      return (Boolean) type.getMethod(question).invoke(null);
    } catch (ReflectiveOperationException e) {
      throw ProviderList.broken(provider, e);
    }
  }

  /** Returns the module's generator, as in approved-only mode it makes keys with no other. */
  static Optional<SecureRandom> generator(Provider provider) {
    if (!isModule(provider)) {
      return Optional.empty();
    }
    try {
      return Optional.of(SecureRandom.getInstance("DEFAULT", provider));
    } catch (NoSuchAlgorithmException e) {
      throw ProviderList.broken(provider, e);
    }
  }

  static Optional<RandomSource> randomSource(Provider provider) {
    return isApprovedOnly(provider)
        ? generator(provider).map(random -> new ApprovedRandom(provider.getName(), random))
        : Optional.empty();
  }

  /**
   * The module refuses with an {@link Error}. Returns that as an exception, and throws any other.
   */
  static CryptoException refusal(Error error) {
    if (!error.getClass().getName().equals(REFUSAL)) {
      throw error;
    }
    return new CryptoException("the FIPS module refuses: " + error.getMessage(), error);
  }

  private record ApprovedRandom(String library, SecureRandom random) implements RandomSource {
    @Override
    public boolean isFips() {
      return true;
    }
  }
}
