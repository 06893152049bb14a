package org.mortisetls.jsse.internal;

import java.security.SecureRandom;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import javax.net.ssl.X509KeyManager;
import javax.net.ssl.X509TrustManager;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.CipherSuite;
import org.mortisetls.api.NamedGroup;
import org.mortisetls.api.ProtocolVersion;
import org.mortisetls.api.SignatureScheme;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.crypto.RandomSource;
import org.mortisetls.api.error.CertificateProblem;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.Acceptor;
import org.mortisetls.core.ClientConfig;
import org.mortisetls.core.ServerConfig;
import org.mortisetls.core.TlsConnection;
import org.mortisetls.core.handshake.ClientHelloInfo;
import org.mortisetls.core.keys.IdentitySource;
import org.mortisetls.core.session.TicketKeys;
import org.mortisetls.core.trust.PeerClaim;
import org.mortisetls.core.trust.PeerVerifier;

/** Runs on a key manager and a trust manager, and keeps sessions in the session contexts. */
final class ManagerBackend implements Backend {
  /**
   * One policy serves all of a context's connections: no other context sees its sessions, and a
   * {@link SessionScope} holds whatever else decides trust.
   */
  static final byte[] POLICY = {};

  private static final Duration LONGEST_LIFE = Duration.ofDays(7);

  private final JdkProperties properties = new JdkProperties();
  private final @Nullable X509TrustManager trustManager;
  private final ManagedKeys keys;
  private final Optional<DnsEch> ech;
  private final ClientConfig client;
  private final ServerConfig server;
  private final Algorithms offered;
  private final RoleDefaults clientDefaults;
  private final RoleDefaults serverDefaults;
  private final CertificateSignatures clientChains;
  private final CertificateSignatures serverChains;
  private @Nullable TicketKeys ticketKeys;
  private Duration ticketKeyPeriod = Duration.ZERO;

  ManagerBackend(
      CryptoProvider crypto,
      ProtocolVersion newestForClients,
      @Nullable X509KeyManager keyManager,
      @Nullable X509TrustManager trustManager,
      @Nullable SecureRandom given,
      Optional<DnsEch> ech) {
    this.ech = ech;
    SecureRandom random =
        given != null
            ? given
            : crypto.randomSource().map(RandomSource::random).orElseGet(SecureRandom::new);
    this.trustManager = trustManager;
    keys = new ManagedKeys(keyManager, crypto);
    var debug = new DebugProperties();
    ClientConfig.Builder clients = properties.applyTo(debug.applyTo(ClientConfig.builder(crypto)));
    ServerConfig.Builder servers = properties.applyTo(debug.applyTo(ServerConfig.builder(crypto)));
    properties
        .disabledAlgorithms()
        .schemesOfCertificates(crypto.signatureSchemes())
        .ifPresent(
            schemes -> {
              clients.certificateSchemes(schemes);
              servers.certificateSchemes(schemes);
            });
    // Each connection replaces the verifier and the identities with ones that know it.
    client = clients.random(random).verifier(ManagerBackend::refuse).build();
    server = servers.random(random).identitySource(any -> List.of()).build();
    offered = Algorithms.of(client);
    DisabledAlgorithms disabled = properties.disabledAlgorithms();
    List<NamedGroup> optional = crypto.optionalGroups();
    clientDefaults =
        RoleDefaults.fromProperties(offered, optional, disabled, "client", newestForClients);
    serverDefaults =
        RoleDefaults.fromProperties(offered, optional, disabled, "server", ProtocolVersion.TLS_1_3);
    clientChains = new CertificateSignatures(offered.schemes(), disabled, "client");
    serverChains = new CertificateSignatures(offered.schemes(), disabled, "server");
  }

  private static CompletionStage<List<X509Certificate>> refuse(PeerClaim claim)
      throws TlsException {
    throw new TlsException(
        CertificateProblem.UNKNOWN_ISSUER, "the SSLContext has no X509TrustManager");
  }

  @Override
  public RoleDefaults defaults(boolean forClient) {
    return forClient ? clientDefaults : serverDefaults;
  }

  @Override
  public boolean followsSunJsse() {
    return true;
  }

  @Override
  public List<String> certificateSignatures(Parameters parameters, List<SignatureScheme> usable) {
    return (parameters.client ? clientChains : serverChains).modern(parameters);
  }

  @Override
  public String adviceOn(TlsException failure, boolean forClient) {
    return ManagerAdvice.on(failure, forClient);
  }

  @Override
  public ServerTarget targetOf(@Nullable String host) {
    return ServerTarget.indicating(HostNames.jdkIndication(host), host);
  }

  @Override
  public TlsConnection connect(
      HandshakeContext handshake, ConfigOverrides overrides, ServerTarget asked)
      throws TlsException {
    Parameters parameters = handshake.parameters();
    Peer peer = handshake.peer();
    ServerTarget target =
        properties.sendsServerName ? asked : ServerTarget.indicating(List.of(), peer.host());
    ClientConfig.Builder builder =
        client.toBuilder()
            .verifier(verifier(handshake))
            .identitySource(keys.source(handshake, List.of()))
            .dangerousAllow(properties.legacyForClient(!parameters.identification().isEmpty()));
    boolean offersTls13 = overrides.algorithms().versions().contains(ProtocolVersion.TLS_1_3);
    ech.ifPresent(hiding -> hiding.addTo(builder, offersTls13));
    boolean mayResume = false;
    // Without a host and a port there is no telling whose session to offer.
    if (peer.host() == null || peer.port() < 0) {
      builder.noResumption();
    } else {
      var tickets =
          new ClientTickets(handshake, scope(parameters, peer.host(), peer.servicePort(), target));
      builder.sessionStore(tickets);
      target = tickets.target();
      mayResume = tickets.hasSession();
    }
    if (!mayResume) {
      parameters.requireSessionCreation();
    }
    handshake.session().noteServerNames(target::indication);
    return overrides.build(builder, offered, target.sendsName()).newConnection(target.at(peer));
  }

  private SessionScope scope(
      Parameters parameters, @Nullable String host, int port, @Nullable ServerTarget target) {
    return new SessionScope(
        this,
        host == null ? null : host.toLowerCase(Locale.ROOT),
        port,
        target,
        parameters.identification(),
        parameters.constraints());
  }

  @Override
  public IdentitySource serverIdentities(HandshakeContext handshake, List<CipherSuite> suites) {
    return keys.source(handshake, suites);
  }

  @Override
  public ServerConfig server(
      HandshakeContext handshake, ConfigOverrides overrides, IdentitySource identities) {
    Parameters parameters = handshake.parameters();
    // A client may come back from anywhere, unless its address is what was checked.
    String host = parameters.identification().isEmpty() ? null : handshake.peer().host();
    var tickets =
        new ServerTickets(
            handshake, scope(parameters, host, -1, null), properties.issuesStatelessTickets);
    Duration lifetime = lifetime(handshake.keeper().cache().getSessionTimeout());
    ServerConfig.Builder builder =
        server.toBuilder()
            .identitySource(identities)
            .sessionStore(tickets)
            .sessionData(tickets)
            .sessionLifetime(lifetime);
    if (properties.issuesStatelessTickets) {
      builder.ticketKeys(ticketKeys(lifetime));
    }
    overrides.clientAuth().ask(builder, verifier(handshake));
    return overrides.build(builder, offered);
  }

  private static Duration lifetime(int timeoutSeconds) {
    return timeoutSeconds == 0 || timeoutSeconds > LONGEST_LIFE.toSeconds()
        ? LONGEST_LIFE
        : Duration.ofSeconds(timeoutSeconds);
  }

  /** A key must open tickets for as long as they live, so a longer timeout brings new keys. */
  private synchronized TicketKeys ticketKeys(Duration lifetime) {
    if (ticketKeys == null || lifetime.compareTo(ticketKeyPeriod) > 0) {
      ticketKeys = TicketKeys.rotating(lifetime);
      ticketKeyPeriod = lifetime;
    }
    return ticketKeys;
  }

  private PeerVerifier verifier(HandshakeContext handshake) {
    return trustManager == null
        ? ManagerBackend::refuse
        : new ManagedTrust(
            trustManager,
            properties,
            handshake.parameters().client ? clientChains : serverChains,
            handshake,
            ech);
  }

  @Override
  public void checkTls12Hello(ClientHelloInfo hello) throws TlsException {
    properties.checkTls12Hello(hello);
  }

  @Override
  public Acceptor acceptor(Acceptor.Chooser chooser) {
    return Acceptor.of(server, chooser);
  }
}
