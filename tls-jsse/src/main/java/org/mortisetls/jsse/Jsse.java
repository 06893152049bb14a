package org.mortisetls.jsse;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSession;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.X509TrustManager;
import org.mortisetls.api.error.ConfigException;
import org.mortisetls.core.ClientConfig;
import org.mortisetls.core.ServerConfig;
import org.mortisetls.core.ServerConnection;
import org.mortisetls.core.TlsStream;
import org.mortisetls.core.handshake.ConnectionInfo;
import org.mortisetls.core.handshake.PostHandshakeAuthentication;
import org.mortisetls.core.trust.TrustRoots;
import org.mortisetls.jsse.internal.CertificateRequests;
import org.mortisetls.jsse.internal.ContextSpi;
import org.mortisetls.jsse.internal.DefaultManagers;
import org.mortisetls.jsse.internal.MortiseSession;

/**
 * Turns Mortise's own configs into an {@link SSLContext}, with all that they hold, add-ons
 * included. Such a context needs no {@code init}. {@link SSLParameters} can narrow what the config
 * allows, and never switch one of its checks off.
 */
public final class Jsse {
  private Jsse() {}

  /** Returns a context for clients. */
  public static SSLContext context(ClientConfig client) {
    return new ConfiguredContext(ContextSpi.forConfigs(requireNonNull(client), null));
  }

  /**
   * Returns a context for servers.
   *
   * @throws ConfigException if the config accepts early data, which JSSE cannot tell from the rest
   */
  public static SSLContext context(ServerConfig server) {
    return new ConfiguredContext(ContextSpi.forConfigs(null, requireNonNull(server)));
  }

  /** Returns a context for both roles, as {@link #context(ServerConfig)} does for one. */
  public static SSLContext context(ClientConfig client, ServerConfig server) {
    return new ConfiguredContext(
        ContextSpi.forConfigs(requireNonNull(client), requireNonNull(server)));
  }

  /**
   * Returns what a connection's handshake agreed on: its group, whether it was resumed, and through
   * {@link ConnectionInfo#detail} the status of add-ons such as ECH. Empty for another provider's
   * session, and until the handshake is complete.
   */
  public static Optional<ConnectionInfo> info(SSLSession session) {
    return session.getValue(MortiseSession.INFO) instanceof ConnectionInfo info
        ? Optional.of(info)
        : Optional.empty();
  }

  /**
   * Asks the client for its certificate after the handshake, as {@link
   * ServerConnection#requestClientCertificate} does. The engine then needs a wrap, and the stage
   * completes in a later unwrap or task. The context must come from a config with {@code
   * postHandshakeClientCertificate}. The {@link SSLSession} does not change.
   *
   * @throws IllegalStateException if the client cannot be asked, saying why
   */
  public static CompletionStage<PostHandshakeAuthentication> requestClientCertificate(
      SSLEngine engine) throws SSLException {
    return CertificateRequests.send(engine);
  }

  /** The same for a socket, where it waits as {@link TlsStream#requestClientCertificate} does. */
  public static PostHandshakeAuthentication requestClientCertificate(
      SSLSocket socket, Duration timeout, int maxUnreadBytes) throws IOException {
    return CertificateRequests.await(socket, timeout, maxUnreadBytes);
  }

  /** Returns the JDK's trust manager for {@code roots}, as OkHttp wants one beside the factory. */
  public static X509TrustManager trustManager(TrustRoots roots) {
    return DefaultManagers.trusting(roots);
  }

  private static final class ConfiguredContext extends SSLContext {
    ConfiguredContext(ContextSpi spi) {
      super(spi, new MortiseProvider(), "TLS");
    }
  }
}
