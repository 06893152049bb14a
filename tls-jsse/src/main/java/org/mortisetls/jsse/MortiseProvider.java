package org.mortisetls.jsse;

import static org.mortisetls.api.ProtocolVersion.TLS_1_2;
import static org.mortisetls.api.ProtocolVersion.TLS_1_3;

import java.security.NoSuchAlgorithmException;
import java.security.Provider;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.jsse.internal.ContextSpi;

/**
 * The security provider "Mortise". It offers the {@link SSLContext} algorithms {@code TLS} (also
 * called {@code SSL}), {@code TLSv1.3}, {@code TLSv1.2} and {@code Default}, which run on standard
 * key and trust managers. It need not be installed:
 *
 * <pre>{@code SSLContext.getInstance("Default", new MortiseProvider())}</pre>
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
    super(NAME, "0.1", "Mortise TLS 1.3 and 1.2");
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
              return factory.call();
            } catch (Exception e) {
              throw new NoSuchAlgorithmException(
                  "cannot make the " + algorithm + " SSLContext: " + e.getMessage(), e);
            }
          }
        });
  }
}
