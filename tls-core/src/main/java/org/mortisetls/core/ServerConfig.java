package org.mortisetls.core;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.error.ConfigException;
import org.mortisetls.api.internal.JdkHash;
import org.mortisetls.core.handshake.ApplicationProtocolSelector;
import org.mortisetls.core.handshake.ServerAddon;
import org.mortisetls.core.internal.handshake.MessageFilter;
import org.mortisetls.core.internal.handshake.Settings;
import org.mortisetls.core.internal.jsse.SessionJudge;
import org.mortisetls.core.internal.record.Records;
import org.mortisetls.core.internal.server.ServerSettings;
import org.mortisetls.core.internal.session.PeerVerification;
import org.mortisetls.core.internal.session.Scope;
import org.mortisetls.core.internal.session.Scopes;
import org.mortisetls.core.internal.spi.ServerAuthenticationSeam;
import org.mortisetls.core.internal.spi.ServerHelloSeam;
import org.mortisetls.core.keys.IdentitySource;
import org.mortisetls.core.quic.QuicOptions;
import org.mortisetls.core.session.ExternalPskSource;
import org.mortisetls.core.session.ServerSessionStore;
import org.mortisetls.core.session.SessionData;
import org.mortisetls.core.session.TicketKeys;
import org.mortisetls.core.trust.ChainVerifier;
import org.mortisetls.core.trust.PeerVerifier;
import org.mortisetls.core.trust.TrustRoots;

/**
 * How a server answers. Immutable; build one and share it, as it also holds the ticket keys.
 *
 * <pre>{@code
 * ServerConfig config =
 *     ServerConfig.builder()
 *         .identity(Path.of("cert.pem"), Path.of("key.pem"))
 *         .requireClientCertificate(TrustRoots.load(Path.of("client-ca.pem"))) // For mutual TLS.
 *         .build();
 * try (ServerSocket listener = new ServerSocket(8443);
 *     TlsStream tls = TlsStream.server(config, listener.accept())) {
 *   tls.input().transferTo(tls.output());
 * }
 * }</pre>
 *
 * <p>To choose who does the cryptography, start with {@link #builder(CryptoProvider)}. {@link
 * Builder} has the settings of a server, and {@link ConfigBuilder} those that clients have too.
 *
 * <h2>What a server chooses</h2>
 *
 * <p>A server takes the client's favourite suite, its own favourite among the external pre-shared
 * keys, and its own favourite among the groups that have a key share. It sends a HelloRetryRequest,
 * with a cookie, only if no common group has a share, or to get a post-quantum group that it
 * prefers to a plain curve.
 *
 * <p>Under TLS 1.2, a server's ECDSA key must be on a curve among the client's groups (RFC 8422),
 * and both sides see to that. A server does not guess a curve for a client that lists no groups,
 * and fails with {@code NO_COMMON_GROUP}.
 *
 * <h2>When a session resumes</h2>
 *
 * <p>A server resumes a session only under the server name, the transport (TCP or one version of
 * QUIC), the client-certificate policy, the verifier settings and the {@link
 * Builder#sessionContext} that it was made with. The session ends at {@link
 * Builder#sessionLifetime}, or sooner when a certificate on the client's path expires, or a CRL or
 * stapled response that the verifier needed. A session that is damaged, foreign or expired, or a
 * store that fails, leads to a full handshake.
 *
 * <p>Replacing the server's certificate does not end its sessions. For that, replace the ticket
 * keys, empty the store, or change the session context.
 *
 * <p>Under TLS 1.2 a fatal alert, sent or received, takes a session out of the store. The session
 * survives if another connection is resuming it at that moment and puts it back. A stateless ticket
 * cannot be revoked, so a client that kept one can resume until it expires.
 */
public final class ServerConfig extends TlsConfig {
  private final Builder origin;
  private final ServerSettings settings;

  private ServerConfig(Builder origin, ServerSettings settings) {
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
        settings.resumption(),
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
   * Starts a config from this one's settings. The two share their session store and ticket keys,
   * though a new {@code sessionLifetime} brings new default keys. An identity that is added goes
   * behind the present ones, so it does not renew one: see {@link
   * org.mortisetls.core.keys.ReplaceableIdentities}.
   */
  public Builder toBuilder() {
    return new Builder(origin);
  }

  /** Returns a connection that waits for a client's hello. */
  public ServerConnection newConnection() {
    return acceptor().newConnection();
  }

  /**
   * Returns the TLS side of a QUIC connection that waits for a client's hello.
   *
   * @throws ConfigException if there is no TLS 1.3 suite with header protection
   */
  public QuicConnection newQuicConnection(QuicOptions options) {
    QuicConnection.requireUsable(settings.common());
    return acceptor().newQuicConnection(options);
  }

  private Acceptor acceptor() {
    return Acceptor.of(this, hello -> completedFuture(this));
  }

  /** Returns where the server's identities come from, whether they were listed or are asked for. */
  public IdentitySource identitySource() {
    return settings.common().identities();
  }

  /** Returns what judges the certificates of clients, if they are asked for any. */
  public Optional<PeerVerifier> clientVerifier() {
    return Optional.ofNullable(settings.common().verifier());
  }

  /** Tells whether a client without a certificate is refused. */
  public boolean requiresClientCertificate() {
    return settings.requiresClientCertificate();
  }

  /** Tells whether 0-RTT data is accepted. */
  public boolean acceptsEarlyData() {
    return settings.resumption().maxEarlyData() > 0;
  }

  ServerSettings settings() {
    return settings;
  }

  /** Collects a server's settings. It needs an identity or a pre-shared key, and nothing else. */
  public static final class Builder extends ConfigBuilder<Builder> {
    private static final Duration DEFAULT_LIFETIME = Duration.ofHours(12);
    private static final int DEFAULT_STORED_SESSIONS = 4096;
    private static final int MOST_EARLY_DATA = 1 << 24;

    private boolean requiresClientCertificate;
    private boolean prefersOwnSuites;
    private @Nullable PeerVerifier postHandshakeVerifier;
    private @Nullable ApplicationProtocolSelector protocolSelector;
    private @Nullable ExternalPskSource pskSource;
    private boolean halfRttData;
    private int mostRequestedTickets;
    private boolean resumption = true;
    private @Nullable TicketKeys keys;
    private @Nullable ServerSessionStore store;
    private TicketKeys defaultKeys;
    private final ServerSessionStore defaultStore;
    private byte @Nullable [] sessionContext;
    private @Nullable SessionData sessionData;
    private Duration lifetime = DEFAULT_LIFETIME;
    private int ticketCount = 2;
    private int maxEarlyData;
    private int maxSkippedEarlyData = Records.LARGEST_CONTENT;
    private @Nullable ServerHelloSeam helloSeam;
    private @Nullable ServerAuthenticationSeam authenticationSeam;

    private Builder(CryptoProvider provider) {
      super(new CommonOptions(provider));
      defaultKeys = TicketKeys.rotating(lifetime);
      defaultStore = ServerSessionStore.inMemory(DEFAULT_STORED_SESSIONS);
    }

    private Builder(Builder other) {
      super(other.options.copy());
      requiresClientCertificate = other.requiresClientCertificate;
      prefersOwnSuites = other.prefersOwnSuites;
      postHandshakeVerifier = other.postHandshakeVerifier;
      protocolSelector = other.protocolSelector;
      pskSource = other.pskSource;
      halfRttData = other.halfRttData;
      mostRequestedTickets = other.mostRequestedTickets;
      resumption = other.resumption;
      keys = other.keys;
      store = other.store;
      defaultKeys = other.defaultKeys;
      defaultStore = other.defaultStore;
      sessionContext = other.sessionContext;
      sessionData = other.sessionData;
      lifetime = other.lifetime;
      ticketCount = other.ticketCount;
      maxEarlyData = other.maxEarlyData;
      maxSkippedEarlyData = other.maxSkippedEarlyData;
      helloSeam = other.helloSeam;
      authenticationSeam = other.authenticationSeam;
    }

    @Override
    Builder self() {
      return this;
    }

    /** Refuses any client without a certificate whose chain leads to one of {@code roots}. */
    public Builder requireClientCertificate(TrustRoots roots) {
      return requireClientCertificate(ChainVerifier.of(roots));
    }

    /**
     * Refuses any client that {@code verifier} does not accept, unless it holds an external PSK.
     */
    public Builder requireClientCertificate(PeerVerifier verifier) {
      options.verifyWith(verifier);
      requiresClientCertificate = true;
      return this;
    }

    /** Asks for a certificate. A client may send none, but one that it sends must verify. */
    public Builder requestClientCertificate(TrustRoots roots) {
      return requestClientCertificate(ChainVerifier.of(roots));
    }

    /** Asks for a certificate. A client may send none, but one that it sends must verify. */
    public Builder requestClientCertificate(PeerVerifier verifier) {
      options.verifyWith(verifier);
      requiresClientCertificate = false;
      return this;
    }

    /**
     * Lets {@link ServerConnection#requestClientCertificate} ask for a chain that leads to one of
     * {@code roots}.
     */
    public Builder postHandshakeClientCertificate(TrustRoots roots) {
      return postHandshakeClientCertificate(ChainVerifier.of(roots));
    }

    /**
     * Has {@code verifier} judge the answers to {@link ServerConnection#requestClientCertificate}.
     * The handshake itself asks for no more than before.
     */
    public Builder postHandshakeClientCertificate(PeerVerifier verifier) {
      postHandshakeVerifier = requireNonNull(verifier);
      return this;
    }

    /**
     * Has {@code selector} choose each connection's ALPN protocol, in place of {@link
     * #applicationProtocols}.
     */
    public Builder applicationProtocolSelector(ApplicationProtocolSelector selector) {
      protocolSelector = requireNonNull(selector);
      return this;
    }

    /**
     * Asks {@code source} about the keys that a TLS 1.3 client offers. Those added by {@link
     * #externalPsk} come first.
     */
    public Builder externalPskSource(ExternalPskSource source) {
      pskSource = requireNonNull(source);
      options.looksUpPsks = true;
      return this;
    }

    /**
     * Lets a TLS 1.3 server send data right after its own Finished, a round trip before the
     * handshake is complete. The client has then not confirmed the handshake. A handshake that asks
     * for a client certificate still waits for it.
     */
    public Builder enableHalfRttData() {
      halfRttData = true;
      return this;
    }

    /** Sets whether this config's order selects the suite, and not the client's. Default: no. */
    public Builder preferOwnCipherSuites(boolean enabled) {
      prefersOwnSuites = enabled;
      return this;
    }

    /**
     * Issues stateless tickets under {@code keys}. A config with neither keys nor a store issues
     * them under keys of its own, which rotate once in each {@link #sessionLifetime}.
     */
    public Builder ticketKeys(TicketKeys keys) {
      this.keys = requireNonNull(keys);
      resumption = true;
      return this;
    }

    /**
     * Keeps sessions in {@code store}. A server with a store alone issues no stateless tickets. If
     * it has {@link #ticketKeys} too, the store serves only early data and TLS 1.2 clients that
     * take no tickets.
     */
    public Builder sessionStore(ServerSessionStore store) {
      this.store = requireNonNull(store);
      resumption = true;
      return this;
    }

    /**
     * Resumes only sessions that were made under an equal {@code context}. It keeps services apart
     * that share ticket keys or a store. Default: none, which differs from every context.
     *
     * <p>Without it, a server that shares the keys or the store resumes sessions for any name,
     * whatever its own certificates. Changing the context ends all sessions.
     */
    public Builder sessionContext(byte[] context) {
      sessionContext = JdkHash.sha256(context);
      return this;
    }

    /** Has {@code data} keep bytes in each session, and decide by them whether it resumes. */
    public Builder sessionData(SessionData data) {
      sessionData = requireNonNull(data);
      return this;
    }

    /** Makes every handshake a full one. */
    public Builder noResumption() {
      resumption = false;
      keys = null;
      store = null;
      return this;
    }

    /**
     * Sets how long after a full handshake its sessions can be resumed, from a second to seven
     * days. Resuming does not extend that. Default: 12 hours.
     */
    public Builder sessionLifetime(Duration lifetime) {
      if (lifetime.toSeconds() < 1 || lifetime.compareTo(PeerVerification.LONGEST_LIFE) > 0) {
        throw new ConfigException("a session lives from a second to seven days, not " + lifetime);
      }
      this.lifetime = lifetime;
      defaultKeys = TicketKeys.rotating(lifetime);
      return this;
    }

    /**
     * Sets how many tickets follow a full TLS 1.3 handshake, up to 16. A resumed handshake gets at
     * most one. Default: 2.
     */
    public Builder ticketCount(int count) {
      ticketCount = inRange("the number of tickets", count, 0, MOST_TICKETS);
      return this;
    }

    /**
     * Sends a client that asks for a number of tickets (RFC 9149) that many in place of {@link
     * #ticketCount}, but at most {@code most}, from 1 to 16. Default: such requests are ignored.
     */
    public Builder grantTicketRequests(int most) {
      mostRequestedTickets = inRange("the number of tickets", most, 1, MOST_TICKETS);
      return this;
    }

    /**
     * Accepts up to {@code maxBytes} of 0-RTT data, once for each ticket. Read it with {@link
     * ServerConnection#readEarlyData} or {@link TlsStream#readEarlyData}. Having accepted it, the
     * server may answer at once. The data is not forward secret, and a client that sends it again
     * after a rejection may have it processed twice.
     *
     * <p>Tickets that allow early data are always stateful, because {@link ServerSessionStore#take}
     * is what makes them single-use. By default the store is in memory, and holds 4,096 sessions. A
     * config with {@link #ticketKeys} must name a store, and a fleet must share one.
     *
     * <p>Early data is rejected if the suite or the ALPN protocol differs from the ticket's, after
     * a HelloRetryRequest, and if the ticket's age is off by more than 60 seconds. The server then
     * skips it, up to {@link #maxSkippedEarlyData}.
     */
    public Builder enableEarlyData(int maxBytes) {
      maxEarlyData = inRange("the early data limit", maxBytes, 1, MOST_EARLY_DATA);
      return this;
    }

    /**
     * Passes over up to {@code maxBytes} of 0-RTT data that is declined, and never less than {@link
     * #enableEarlyData} accepts. Raise it while clients hold tickets of a more generous config.
     * Default: 16 KiB.
     *
     * <p>Padding counts, as a server without the key cannot tell it from content. If you lower
     * {@link #enableEarlyData} from more than 16 KiB, keep this at the old value until the old
     * tickets have expired.
     */
    public Builder maxSkippedEarlyData(int maxBytes) {
      maxSkippedEarlyData = inRange("the early data to skip", maxBytes, 1, MOST_EARLY_DATA);
      return this;
    }

    /** Opts in to a feature of another Mortise module, in place of an earlier one of its kind. */
    public Builder with(ServerAddon addon) {
      if (addon instanceof ServerHelloSeam seam) {
        helloSeam = seam;
      } else if (addon instanceof ServerAuthenticationSeam seam) {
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
     * @throws ConfigException if it could not authenticate, or its settings contradict each other
     */
    public ServerConfig build() {
      if (!options.hasIdentity() && !options.hasPsks()) {
        throw new ConfigException(
            "the server has nothing to authenticate with: call identity(), identitySource() or externalPsk()");
      }
      Settings common = options.resolve(options.hasIdentity(), sessionPolicy());
      options.checkKeys(
          authenticationSeam == null ? (identity, provider) -> false : authenticationSeam::canUse,
          common.versions());
      if (helloSeam != null) {
        helloSeam.check(common.environment(false));
      }
      if (authenticationSeam != null) {
        authenticationSeam.check(common.environment(false));
      }
      return new ServerConfig(
          new Builder(this),
          new ServerSettings(
              common,
              requiresClientCertificate,
              postHandshakeVerifier,
              prefersOwnSuites,
              protocolSelector,
              pskSource,
              halfRttData,
              Math.max(maxSkippedEarlyData, maxEarlyData),
              resumption(),
              sessionData instanceof SessionJudge ? new Scopes(new byte[0]) : common.scopes(),
              helloSeam,
              authenticationSeam));
    }

    private byte[] sessionPolicy() {
      byte[] required = {(byte) (requiresClientCertificate ? 1 : 0)};
      return sessionContext == null ? required : Scope.of(required, sessionContext);
    }

    private ServerSettings.Resumption resumption() {
      if (!options.hasIdentity()) {
        // Only a PSK admits a client here, and no session stems from one, whoever shares our keys.
        return new ServerSettings.Resumption(null, null, null, lifetime, 0, 0, 0);
      }
      boolean byDefault = resumption && keys == null && store == null;
      ServerSessionStore chosenStore = byDefault && maxEarlyData > 0 ? defaultStore : store;
      if (maxEarlyData > 0 && chosenStore == null) {
        throw new ConfigException(
            "early data needs a session store, shared by the whole fleet, to keep it from being replayed: call sessionStore()");
      }
      return new ServerSettings.Resumption(
          byDefault ? defaultKeys : keys,
          chosenStore,
          sessionData,
          lifetime,
          ticketCount,
          mostRequestedTickets,
          maxEarlyData);
    }
  }
}
