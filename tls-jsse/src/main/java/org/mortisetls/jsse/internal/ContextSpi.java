package org.mortisetls.jsse.internal;

import java.security.GeneralSecurityException;
import java.security.KeyManagementException;
import java.security.SecureRandom;
import java.util.Arrays;
import java.util.Optional;
import javax.net.ssl.KeyManager;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLContextSpi;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLServerSocketFactory;
import javax.net.ssl.SSLSessionContext;
import javax.net.ssl.SSLSocketFactory;
import javax.net.ssl.TrustManager;
import javax.net.ssl.X509KeyManager;
import javax.net.ssl.X509TrustManager;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.ProtocolVersion;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.error.ConfigException;
import org.mortisetls.core.ClientConfig;
import org.mortisetls.core.ServerConfig;

/** An {@link SSLContext}. One that is born with its trust and keys cannot be given others. */
public final class ContextSpi extends SSLContextSpi {
  private interface Initializer {
    Backend with(
        @Nullable X509KeyManager keys,
        @Nullable X509TrustManager trust,
        @Nullable SecureRandom random);
  }

  private final Context context = new Context();
  private volatile @Nullable Initializer initializer;

  private ContextSpi() {}

  /** Returns a context that waits for {@code init}. */
  public static ContextSpi forManagers(CryptoProvider crypto, ProtocolVersion newestForClients) {
    var spi = new ContextSpi();
    spi.initializer =
        (keys, trust, random) ->
            new ManagerBackend(
                crypto, newestForClients, keys, trust, random, EchProperty.read(crypto));
    return spi;
  }

  /** Returns a context on the JVM's roots, with no key and no ECH. */
  static ContextSpi forResolver(CryptoProvider crypto) throws KeyManagementException {
    var spi = new ContextSpi();
    spi.initializer =
        (keys, trust, random) ->
            new ManagerBackend(
                crypto, ProtocolVersion.TLS_1_3, keys, trust, random, Optional.empty());
    spi.engineInit(null, null, null);
    return spi;
  }

  /** Returns a context on the stores that the {@code javax.net.ssl} properties name. */
  public static ContextSpi fromSystemProperties(CryptoProvider crypto)
      throws KeyManagementException {
    ContextSpi spi = forManagers(crypto, ProtocolVersion.TLS_1_3);
    spi.engineInit(DefaultManagers.keyManagers(), null, null);
    spi.initializer = null;
    return spi;
  }

  /** Returns a context on one config or both. */
  public static ContextSpi forConfigs(
      @Nullable ClientConfig client, @Nullable ServerConfig server) {
    var spi = new ContextSpi();
    var debug = new DebugProperties();
    spi.context.use(
        new ConfigBackend(
            client != null && debug.areSet() ? debug.applyTo(client.toBuilder()).build() : client,
            server != null && debug.areSet() ? debug.applyTo(server.toBuilder()).build() : server));
    return spi;
  }

  @Override
  protected void engineInit(
      KeyManager @Nullable [] keyManagers,
      TrustManager @Nullable [] trustManagers,
      @Nullable SecureRandom random)
      throws KeyManagementException {
    Initializer open = initializer;
    if (open == null) {
      throw new KeyManagementException("this SSLContext was made with its trust and keys in place");
    }
    Backend backend;
    try {
      backend =
          open.with(
              first(X509KeyManager.class, keyManagers),
              first(
                  X509TrustManager.class,
                  trustManagers == null ? DefaultManagers.trustManagers(null) : trustManagers),
              random);
    } catch (GeneralSecurityException | ConfigException e) {
      throw new KeyManagementException(e.getMessage(), e);
    }
    context.use(backend);
  }

  private static <T> @Nullable T first(Class<T> type, Object @Nullable [] managers) {
    return managers == null
        ? null
        : Arrays.stream(managers).filter(type::isInstance).map(type::cast).findFirst().orElse(null);
  }

  /** Fails unless the context is initialized. */
  private Context context() {
    var unused = context.backend();
    return context;
  }

  @Override
  protected SSLSocketFactory engineGetSocketFactory() {
    return new MortiseSocketFactory(context());
  }

  @Override
  protected SSLServerSocketFactory engineGetServerSocketFactory() {
    return new MortiseServerSocketFactory(context());
  }

  @Override
  protected SSLEngine engineCreateSSLEngine() {
    return engineCreateSSLEngine(null, -1);
  }

  @Override
  protected SSLEngine engineCreateSSLEngine(@Nullable String host, int port) {
    return new MortiseEngine(context(), host, port);
  }

  @Override
  protected SSLSessionContext engineGetClientSessionContext() {
    return context.sessions(true);
  }

  @Override
  protected SSLSessionContext engineGetServerSessionContext() {
    return context.sessions(false);
  }

  @Override
  protected SSLParameters engineGetDefaultSSLParameters() {
    return new Parameters(context().backend(), true).get();
  }

  @Override
  protected SSLParameters engineGetSupportedSSLParameters() {
    return context().backend().defaults(true).supported().toParameters();
  }
}
