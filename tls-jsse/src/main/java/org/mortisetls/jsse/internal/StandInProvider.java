package org.mortisetls.jsse.internal;

import java.security.Provider;
import java.security.ProviderException;
import java.security.Security;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Takes the place of {@code MortiseProvider} in {@code java.security} when that class cannot load,
 * and makes every request for a context fail with the reason. The JDK would otherwise pass over the
 * entry in silence. This class uses nothing but the JDK, and offers nothing if all is well.
 *
 * <p>Only the class path needs it: a missing module stops the JVM.
 */
public final class StandInProvider extends Provider {
  private static final long serialVersionUID = 1L;
  private static final String REAL_CLASS = "org.mortisetls.jsse.MortiseProvider";

  /** The JDK calls this while it searches the class path for a provider's name. */
  public StandInProvider() {
    this(failureOfTheRealClass());
  }

  private StandInProvider(@Nullable Throwable failure) {
    super(failure == null ? "MortiseStandIn" : configuredName(), "0.2", "Reports missing jars");
    if (failure != null) {
      for (String algorithm : List.of("TLS", "SSL", "TLSv1.3", "TLSv1.2", "Default")) {
        refuse(algorithm, failure);
      }
    }
  }

  private static @Nullable Throwable failureOfTheRealClass() {
    try {
      Class.forName(REAL_CLASS).getConstructor().newInstance();
      return null;
    } catch (ReflectiveOperationException | LinkageError e) {
      return e instanceof LinkageError || e.getCause() == null ? e : e.getCause();
    }
  }

  /** An entry in {@code java.security} has either the provider's name or that of its class. */
  private static String configuredName() {
    boolean byClass =
        IntStream.iterate(1, position -> position + 1)
            .mapToObj(position -> Security.getProperty("security.provider." + position))
            .takeWhile(Objects::nonNull)
            .anyMatch(entry -> entry.strip().equals(REAL_CLASS));
    return byClass ? REAL_CLASS : "Mortise";
  }

  private void refuse(String algorithm, Throwable failure) {
    putService(
        new Service(this, "SSLContext", algorithm, REAL_CLASS, null, null) {
          @Override
          public Object newInstance(@Nullable Object unused) {
            throw new ProviderException(
                "Mortise cannot load: tls-jsse needs tls-api and tls-core of its own version on"
                    + " the class path ("
                    + failure
                    + ")",
                failure);
          }
        });
  }
}
