package org.mortisetls.core.internal.server;

import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.mortisetls.core.handshake.ApplicationProtocolSelector;
import org.mortisetls.core.internal.handshake.Settings;
import org.mortisetls.core.internal.session.Scopes;
import org.mortisetls.core.internal.spi.ServerAuthenticationSeam;
import org.mortisetls.core.internal.spi.ServerHelloSeam;
import org.mortisetls.core.session.ExternalPskSource;
import org.mortisetls.core.session.ServerSessionStore;
import org.mortisetls.core.session.SessionData;
import org.mortisetls.core.session.TicketKeys;
import org.mortisetls.core.trust.PeerVerifier;

/**
 * A server config as the engine sees it.
 *
 * @param scopes the config's, or those of no policy if a {@code SessionJudge} applies that itself
 */
public record ServerSettings(
    Settings common,
    boolean requiresClientCertificate,
    @Nullable PeerVerifier postHandshakeVerifier,
    boolean prefersOwnSuites,
    @Nullable ApplicationProtocolSelector protocolSelector,
    @Nullable ExternalPskSource pskSource,
    boolean sendsHalfRttData,
    int maxSkippedEarlyData,
    Resumption resumption,
    Scopes scopes,
    @Nullable ServerHelloSeam helloSeam,
    @Nullable ServerAuthenticationSeam authenticationSeam) {
  /**
   * Where sessions go. With neither keys nor a store there is no resumption.
   *
   * @param mostRequestedTickets the cap on a client's ticket_request, or 0 to ignore that
   */
  public record Resumption(
      @Nullable TicketKeys keys,
      @Nullable ServerSessionStore store,
      @Nullable SessionData data,
      Duration lifetime,
      int ticketCount,
      int mostRequestedTickets,
      int maxEarlyData) {}
}
