package org.mortisetls.core.internal.server;

import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.internal.handshake.Settings;
import org.mortisetls.core.internal.handshake.State;
import org.mortisetls.core.session.ServerSessionStore;
import org.mortisetls.core.session.SessionData;
import org.mortisetls.core.session.TicketKeys;

/**
 * A server config as the engine sees it.
 *
 * @param tls12 takes over if TLS 1.2 is selected
 */
public record ServerSettings(
    Settings common,
    boolean requiresClientCertificate,
    boolean prefersOwnSuites,
    int maxSkippedEarlyData,
    Resumption resumption,
    ServerHelloSeam helloSeam,
    ServerAuthenticationSeam authenticationSeam,
    OlderVersion tls12) {
  /** Where sessions go. With neither keys nor a store there is no resumption. */
  public record Resumption(
      @Nullable TicketKeys keys,
      @Nullable ServerSessionStore store,
      @Nullable SessionData data,
      Duration lifetime,
      int ticketCount,
      int maxEarlyData) {}

  /** The handshake of TLS 1.2, from the ClientHello on. */
  public interface OlderVersion {
    State start(ServerContext context) throws TlsException;
  }
}
