package org.mortisetls.core.internal.client;

import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.NamedGroup;
import org.mortisetls.core.internal.handshake.Settings;
import org.mortisetls.core.internal.spi.ClientAuthenticationSeam;
import org.mortisetls.core.internal.spi.ClientHelloSeam;
import org.mortisetls.core.internal.wire.TicketRequest;

/**
 * A client config as the engine sees it.
 *
 * @param keyShares the groups that get a share, if the config has chosen them
 * @param outerProtocols the ALPN protocols of an outer hello, if it is to show any
 */
public record ClientSettings(
    Settings common,
    @Nullable SessionStorage sessions,
    boolean tickets,
    boolean earlyData,
    boolean sendsServerName,
    boolean announcesAuthorities,
    boolean postHandshakeAuthentication,
    @Nullable TicketRequest ticketRequest,
    @Nullable Set<NamedGroup> keyShares,
    List<String> outerProtocols,
    @Nullable ClientHelloSeam helloSeam,
    @Nullable ClientAuthenticationSeam authenticationSeam) {}
