package org.mortisetls.core;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.NamedGroup;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.error.ConfigException;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.handshake.ClientAddon;
import org.mortisetls.core.internal.client.ClientSettings;
import org.mortisetls.core.internal.client.SessionStorage;
import org.mortisetls.core.internal.handshake.MessageFilter;
import org.mortisetls.core.internal.handshake.Settings;
import org.mortisetls.core.internal.session.Scope;
import org.mortisetls.core.internal.spi.ClientAuthenticationSeam;
import org.mortisetls.core.internal.spi.ClientHelloSeam;
import org.mortisetls.core.internal.spi.Role;
import org.mortisetls.core.internal.transport.QuicTransport;
import org.mortisetls.core.internal.transport.RecordTransport;
import org.mortisetls.core.internal.wire.TicketRequest;
import org.mortisetls.core.quic.QuicOptions;
import org.mortisetls.core.session.ClientSessionStore;
import org.mortisetls.core.trust.ChainVerifier;
import org.mortisetls.core.trust.PeerVerifier;
import org.mortisetls.core.trust.TrustRoots;

/**
 * How a client connects. Immutable; build one and share it, as it also holds the session cache.
 *
 * <pre>{@code
 * ClientConfig config =
 *     ClientConfig.builder().trustSystemRoots().applicationProtocols("http/1.1").build();
 * try (TlsStream tls = TlsStream.client(config, "example.com", new Socket("example.com", 443))) {
 *   System.out.println(tls.info().cipherSuite());
 * }
 * }</pre>
 *
 * <p>To choose who does the cryptography, start with {@link #builder(CryptoProvider)}. {@link
 * Builder} has the settings of a client, and {@link ConfigBuilder} those that servers have too.
 *
 * <h2>When a session resumes</h2>
 *
 * <p>A client resumes a session only under the server name, the transport (TCP or one version of
 * QUIC), the verifier settings and the identities that it was made with. The sessions of a custom
 * verifier or {@code IdentitySource} stay with their config, unless it implements {@code
 * policyId()}.
 *
 * <p>A chain of resumptions ends seven days after its full handshake at the latest. It ends sooner
 * when a certificate on the path expires, or a CRL or stapled response that the verifier needed. A
 * session that is damaged, foreign or expired, or a store that fails, leads to a full handshake.
 *
 * <p>A TLS 1.3 resumption always has a fresh key exchange, and each ticket is used once. It may run
 * under another suite with the same hash, as long as the client still offers the session's own.
 * After a fatal alert under TLS 1.2, sent or received, the client drops its sessions for that
 * server.
 */
public final class ClientConfig extends TlsConfig {
  private final Builder origin;
  private final ClientSettings settings;

  private ClientConfig(Builder origin, ClientSettings settings) {
    super(settings.common());
    this.origin = origin;
    this.settings = settings;
    checkFips(origin.options);
  }

  @Override
  List<String> unapproved() {
    return FipsReview.unapproved(
        settings.common(),
        origin.options,
        null,
        settings.helloSeam(),
        settings.authenticationSeam());
  }

  /** Starts a config on the provider that {@link CryptoProvider#find()} picks. */
  public static Builder builder() {
    return builder(CryptoProvider.find());
  }

  /** Starts a config on {@code provider}. */
  public static Builder builder(CryptoProvider provider) {
    return new Builder(provider);
  }

  /**
   * Starts a config from this one's settings. The two share their session store. An identity that
   * is added goes behind the present ones, so it does not renew one: see {@link
   * org.mortisetls.core.keys.ReplaceableIdentities}.
   */
  public Builder toBuilder() {
    return new Builder(origin);
  }

  /**
   * Starts a handshake with the server called {@code name}, a DNS name or an IP address.
   *
   * @throws IllegalArgumentException if {@code name} is neither
   */
  public ClientConnection newConnection(String name) throws TlsException {
    return newConnection(Destination.of(name));
  }

  /** The same, with a port or ALPN protocols for this connection alone. */
  public ClientConnection newConnection(Destination server) throws TlsException {
    RecordTransport transport = new RecordTransport(Role.CLIENT);
    transport.engine().start(engine -> server.start(engine, settings));
    return new ClientConnection(transport);
  }

  /**
   * Starts the TLS handshake of a QUIC connection to the server called {@code name}.
   *
   * @throws ConfigException if there is no TLS 1.3 suite with header protection
   */
  public QuicConnection newQuicConnection(String name, QuicOptions options) throws TlsException {
    return newQuicConnection(Destination.of(name), options);
  }

  /** The same, with a port or ALPN protocols for this connection alone. */
  public QuicConnection newQuicConnection(Destination server, QuicOptions options)
      throws TlsException {
    QuicConnection.requireUsable(settings.common());
    QuicTransport transport = new QuicTransport(Role.CLIENT, options);
    transport.engine().start(engine -> server.start(engine, settings));
    return new QuicConnection(transport);
  }

  /** Collects a client's settings. It needs to be told whom to trust, and nothing else. */
  public static final class Builder extends ConfigBuilder<Builder> {

    private @Nullable SessionStorage sessions;
    private boolean tickets = true;
    private boolean earlyData;
    private boolean sendsServerName = true;
    private boolean announcesAuthorities;
    private boolean postHandshakeAuthentication;
    private @Nullable TicketRequest ticketRequest;
    private @Nullable Set<NamedGroup> keyShares;
    private List<String> coverProtocols = List.of();
    private @Nullable ClientHelloSeam helloSeam;
    private @Nullable ClientAuthenticationSeam authenticationSeam;

    private Builder(CryptoProvider provider) {
      super(new CommonOptions(provider));
      sessions = new SessionStorage.InMemory();
    }

    private Builder(Builder other) {
      super(other.options.copy());
      sessions = other.sessions;
      tickets = other.tickets;
      earlyData = other.earlyData;
      sendsServerName = other.sendsServerName;
      announcesAuthorities = other.announcesAuthorities;
      postHandshakeAuthentication = other.postHandshakeAuthentication;
      ticketRequest = other.ticketRequest;
      keyShares = other.keyShares;
      coverProtocols = other.coverProtocols;
      helloSeam = other.helloSeam;
      authenticationSeam = other.authenticationSeam;
    }

    @Override
    Builder self() {
      return this;
    }

    /**
     * Trusts the certificate authorities that the operating system does, in place of any trust set
     * before. To trust more, give {@link #trust} the result of {@link TrustRoots#plus}.
     */
    public Builder trustSystemRoots() {
      return trust(TrustRoots.system());
    }

    /**
     * Trusts servers whose chain leads to one of {@code roots} and whose name is right, in place of
     * any trust set before. {@link TrustRoots#plus} joins two sets of roots.
     */
    public Builder trust(TrustRoots roots) {
      return verifier(ChainVerifier.of(roots));
    }

    /** Has {@code verifier} judge servers, in place of any trust set before. */
    public Builder verifier(PeerVerifier verifier) {
      options.verifyWith(verifier);
      return this;
    }

    /** Keeps sessions in {@code store}. Default: in memory, for 256 servers. */
    public Builder sessionStore(ClientSessionStore store) {
      sessions = new SessionStorage.InStore(requireNonNull(store));
      return this;
    }

    /** Makes every handshake a full one. */
    public Builder noResumption() {
      sessions = null;
      return this;
    }

    /**
     * Sets whether to ask for tickets and use them. Without, only the session ids of TLS 1.2
     * resume. Default: yes.
     */
    public Builder tickets(boolean enabled) {
      tickets = enabled;
      return this;
    }

    /**
     * Offers 0-RTT data when a ticket allows it. An attacker may replay such data, and it is not
     * forward secret. See {@link ClientConnection#writeEarlyData}.
     */
    public Builder enableEarlyData() {
      earlyData = true;
      return this;
    }

    /**
     * Asks TLS 1.3 servers for so many tickets, each from 0 to 16, after a full and after a resumed
     * handshake (RFC 9149). A server may send fewer, or ignore the request.
     */
    public Builder requestTickets(int afterFull, int afterResumed) {
      ticketRequest =
          new TicketRequest(
              inRange("the number of tickets", afterFull, 0, MOST_TICKETS),
              inRange("the number of tickets", afterResumed, 0, MOST_TICKETS));
      return this;
    }

    /**
     * Lets a TLS 1.3 server ask for our certificate after the handshake (RFC 8446 section 4.6.2).
     * The connection answers by itself while it receives. It never does under HTTP/2, QUIC or an
     * external PSK, which forbid it.
     *
     * <p>It cannot answer once it has closed its output; see {@link
     * ClientConnection#answeredCertificateRequests()}.
     */
    public Builder enablePostHandshakeAuthentication() {
      postHandshakeAuthentication = true;
      return this;
    }

    /**
     * Sets whether to send the server's name. It is verified either way. Default: yes.
     *
     * <p>An IP address is never sent.
     */
    public Builder sendServerName(boolean enabled) {
      sendsServerName = enabled;
      return this;
    }

    /**
     * Sets whether the hello lists the trusted authorities, in the clear, to guide the server's
     * choice. Default: no.
     *
     * <p>A server always lists its authorities when it asks for a certificate. Either side lists
     * none if their names exceed 16 KiB, or 48 KiB with a verifier of your own.
     */
    public Builder announceAuthorities(boolean enabled) {
      announcesAuthorities = enabled;
      return this;
    }

    /**
     * Sends key shares for just those enabled groups that are among {@code groups}. A server that
     * wants another asks for it, which costs a round trip and any early data. Default: shares for
     * the first group, the first post-quantum one, and the one that the server chose last time.
     *
     * <p>The list may be empty. By default, if the first group is a hybrid, its curve half is
     * offered beside it, with the same key if one library computes both. If the first group is
     * ML-KEM alone, the first classical group gets a share too.
     */
    public Builder keyShares(NamedGroup... groups) {
      keyShares = Set.copyOf(List.of(groups));
      return this;
    }

    /**
     * Sets the ALPN protocols that observers see when an add-on hides the real hello inside an
     * outer one. Default: none, or {@code h3} over QUIC, whose servers end any handshake without a
     * protocol.
     */
    public Builder coverProtocols(String... protocols) {
      coverProtocols = checkedProtocols(protocols);
      return this;
    }

    /** Opts in to a feature of another Mortise module, in place of an earlier one of its kind. */
    public Builder with(ClientAddon addon) {
      if (addon instanceof ClientHelloSeam seam) {
        helloSeam = seam;
      } else if (addon instanceof ClientAuthenticationSeam seam) {
        authenticationSeam = seam;
        options.addonNames = seam.names();
      } else if (addon instanceof MessageFilter filter) {
        options.outgoing = filter;
      } else {
        throw foreignAddon(addon);
      }
      return this;
    }

    /**
     * Returns the config.
     *
     * @throws ConfigException if it would trust nobody, or its settings contradict each other
     */
    public ClientConfig build() {
      CommonOptions resolved = options.copy();
      if (resolved.verifier == null && authenticationSeam != null) {
        authenticationSeam.ownVerifier().ifPresent(resolved::verifyWith);
      }
      if (resolved.verifier == null && resolved.externalPsks.isEmpty()) {
        throw new ConfigException(
            "the client trusts no server: call trustSystemRoots(), trust(), verifier() or externalPsk()");
      }
      if (earlyData && (sessions == null || !tickets)) {
        throw new ConfigException("early data needs resumption with tickets");
      }
      if (ticketRequest != null && (sessions == null || !tickets)) {
        throw new ConfigException("requestTickets needs resumption with tickets");
      }
      Settings common =
          resolved.resolve(
              resolved.verifier != null,
              Scope.of(
                  resolved.identityPolicy,
                  authenticationSeam == null ? new byte[0] : authenticationSeam.policy()));
      resolved.checkKeys(
          authenticationSeam == null ? (identity, provider) -> false : authenticationSeam::canUse,
          common.versions());
      if (helloSeam != null) {
        helloSeam.check(common.environment(false));
      }
      if (authenticationSeam != null) {
        authenticationSeam.check(common.environment(false), resolved.identities);
      }

      return new ClientConfig(
          new Builder(this),
          new ClientSettings(
              common,
              sessions,
              tickets,
              earlyData,
              sendsServerName,
              announcesAuthorities,
              postHandshakeAuthentication,
              ticketRequest,
              keyShares,
              coverProtocols,
              helloSeam,
              authenticationSeam));
    }
  }
}
