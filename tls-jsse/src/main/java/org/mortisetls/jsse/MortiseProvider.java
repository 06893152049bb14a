package org.mortisetls.jsse;

import static org.mortisetls.api.ProtocolVersion.TLS_1_2;
import static org.mortisetls.api.ProtocolVersion.TLS_1_3;

import java.security.NoSuchAlgorithmException;
import java.security.Provider;
import java.security.ProviderException;
import java.security.Security;
import java.util.List;
import java.util.Objects;
import java.util.ServiceConfigurationError;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.jsse.internal.ContextSpi;
import org.mortisetls.jsse.internal.jetty.AlpnCheck;

/**
 * The security provider "Mortise". It offers the {@link SSLContext} algorithms {@code TLS} (also
 * called {@code SSL}), {@code TLSv1.3}, {@code TLSv1.2} and {@code Default}, which run on standard
 * key and trust managers. It need not be installed:
 *
 * <pre>{@code SSLContext.getInstance("Default", new MortiseProvider())}</pre>
 *
 * <p>If it is installed and cannot make a context, {@code SSLContext.getInstance} throws a {@link
 * ProviderException} with the reason, and does not go on to another provider.
 */
public final class MortiseProvider extends Provider {
  private static final long serialVersionUID = 1L;

  /** The name under which an installed provider is found. */
  public static final String NAME = "Mortise";

  /** Creates the provider, whose cryptography is what {@link CryptoProvider#find()} picks. */
  public MortiseProvider() {
    this(CryptoProvider::find);
  }

  /** Creates the provider on the given cryptography. */
  public MortiseProvider(CryptoProvider crypto) {
    this(() -> crypto);
  }

  /** The search waits for the first context, as the JDK makes providers while it starts. */
  private MortiseProvider(Supplier<CryptoProvider> crypto) {
    super(NAME, "0.2", "Mortise TLS 1.3 and 1.2");
    offer("TLS", List.of("SSL"), () -> ContextSpi.forManagers(crypto.get(), TLS_1_3));
    offer("TLSv1.3", List.of(), () -> ContextSpi.forManagers(crypto.get(), TLS_1_3));
    offer("TLSv1.2", List.of(), () -> ContextSpi.forManagers(crypto.get(), TLS_1_2));
    offer("Default", List.of(), () -> ContextSpi.fromSystemProperties(crypto.get()));
  }

  private void offer(String algorithm, List<String> aliases, Callable<ContextSpi> factory) {
    putService(
        new Service(this, "SSLContext", algorithm, ContextSpi.class.getName(), aliases, null) {
          @Override
          public Object newInstance(@Nullable Object unused) throws NoSuchAlgorithmException {
            try {
              ContextSpi context = factory.call();
              AlpnCheck.warnIfJettyLacksOurProcessor();
              return context;
            } catch (Exception | LinkageError | ServiceConfigurationError e) {
              String message = "Mortise cannot make the " + algorithm + " SSLContext: " + reason(e);
              // The JDK answers a NoSuchAlgorithmException by trying the next provider.
              if (aLaterProviderCanMake(algorithm)) {
                throw new ProviderException(message, e);
              }
              throw new NoSuchAlgorithmException(message, e);
            }
          }
        });
  }

  private static String reason(Throwable failure) {
    return failure instanceof LinkageError
        ? "a jar that it needs is missing, or is of another version (" + failure + ")"
        : Objects.toString(failure.getMessage(), failure.toString());
  }

  /** Is false if this provider is not installed, or if a broken key store stops all providers. */
  @SuppressWarnings("ReferenceEquality") // A provider's equals compares its properties.
  private boolean aLaterProviderCanMake(String algorithm) {
    return Stream.of(Security.getProviders())
        .dropWhile(installed -> installed != this)
        .skip(1)
        .anyMatch(later -> canMake(later, algorithm));
  }

  private static boolean canMake(Provider provider, String algorithm) {
    try {
      SSLContext.getInstance(algorithm, provider);
      return true;
    } catch (NoSuchAlgorithmException e) {
      return false;
    }
  }
}
