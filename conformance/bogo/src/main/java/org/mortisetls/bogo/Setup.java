package org.mortisetls.bogo;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.NamedGroup;
import org.mortisetls.api.ProtocolVersion;
import org.mortisetls.api.SignatureScheme;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.api.key.Secret;
import org.mortisetls.core.Acceptor;
import org.mortisetls.core.ClientConfig;
import org.mortisetls.core.ConfigBuilder;
import org.mortisetls.core.Endpoint;
import org.mortisetls.core.ServerConfig;
import org.mortisetls.core.handshake.ClientHelloInfo;
import org.mortisetls.core.handshake.EarlyDataStatus;
import org.mortisetls.core.handshake.LegacyTls12;
import org.mortisetls.core.quic.QuicOptions;
import org.mortisetls.core.session.ServerSessionStore;

/** Configures one connection by its flags, and notes what its callbacks see. */
final class Setup {
  static final CryptoProvider PROVIDER = CryptoProvider.find();

  /** The limit on early data that the runner assumes of a server. */
  private static final int EARLY_DATA_LIMIT = 14336;

  static final int RECORD_HEADER_LENGTH = 5;

  private static final String UNSPOKEN_PROTOCOL = "offered by nobody";

  /** What BoringSSL verifies only when told to. */
  private static final Set<SignatureScheme> OFF_BY_DEFAULT =
      Set.of(
          SignatureScheme.ED25519,
          SignatureScheme.ECDSA_SECP521R1_SHA512,
          SignatureScheme.MLDSA44,
          SignatureScheme.MLDSA65,
          SignatureScheme.MLDSA87);

  final Flags flags;
  final Pauses pauses;
  final Credentials credentials;
  final Verifier verifier;
  final SessionSlot clientSessions;
  final Map<String, Secret> loggedSecrets = new HashMap<>();
  @Nullable ClientHelloInfo hello;
  boolean storedServerSession;
  private final Memory memory;
  private @Nullable Endpoint client;

  Setup(Flags flags, Memory memory) throws IOException {
    if (flags.number(Flag.QUIC_USE_LEGACY_CODEPOINT).orElse(0) != 0) {
      throw new MissingFeatureException("Draft QUIC");
    }
    // The ECH tests set it only to see more names, and their full handshakes show those.
    if (flags.has(Flag.REVERIFY_ON_RESUME)
        && !flags.has(Flag.EXPECT_NO_ECH_NAME_OVERRIDE)
        && !flags.has(Flag.ECH_CONFIG_LIST)) {
      throw new MissingFeatureException("Verifying again on resumption");
    }
    this.flags = flags;
    this.memory = memory;
    this.pauses = new Pauses(flags.has(Flag.ASYNC));
    this.credentials =
        new Credentials(flags, pauses, reason -> requireNonNull(client).abort(reason));
    this.verifier = new Verifier(flags, pauses);
    this.clientSessions = new SessionSlot(memory.session);
  }

  String serverName() {
    return flags.text(Flag.HOST_NAME).orElse("unnamed.test");
  }

  Endpoint start() throws IOException {
    if (!flags.has(Flag.SERVER)) {
      client = connect(client().sessionStore(clientSessions));

      return client;
    }
    ServerConfig config = server();
    Acceptor acceptor = Acceptor.of(config, offered -> choose(config, offered));
    return flags.has(Flag.QUIC)
        ? acceptor.newQuicConnection(quicOptions())
        : acceptor.newConnection();
  }

  /** Sessions are opaque, so this asks whether a connection on {@code session} would use 0-RTT. */
  boolean admitsEarlyData(@Nullable Secret session) throws TlsException {
    return connect(client().enableEarlyData().sessionStore(new SessionSlot(session)))
            .earlyDataStatus()
        == EarlyDataStatus.OFFERED;
  }

  private Endpoint connect(ClientConfig.Builder builder) throws TlsException {
    ClientConfig config = builder.build();
    return flags.has(Flag.QUIC)
        ? config.newQuicConnection(serverName(), quicOptions())
        : config.newConnection(serverName());
  }

  private ClientConfig.Builder client() throws TlsException {
    // BoringSSL always holds a raw key to the verdict, and a certificate only if told to.
    if (flags.has(Flag.VERIFY_FAIL)
        && !flags.has(Flag.VERIFY_PEER)
        && !flags.has(Flag.ACCEPTED_PEER_CERT_TYPES)) {
      throw new MissingFeatureException("Going on after verification fails");
    }
    ClientConfig.Builder builder =
        common(ClientConfig.builder(PROVIDER))
            .sendServerName(flags.has(Flag.HOST_NAME))
            .applicationProtocols(flags.protocols(Flag.ADVERTISE_ALPN).toArray(String[]::new));
    if (!flags.has(Flag.ADVERTISE_ALPN)) {
      fallbackProtocol().ifPresent(builder::applicationProtocols);
    }
    // The runner wants the same protocols in an outer hello as in the inner one.
    builder.coverProtocols(flags.protocols(Flag.ADVERTISE_ALPN).toArray(String[]::new));
    if (flags.has(Flag.NO_KEY_SHARES)) {
      builder.keyShares();
    } else if (flags.has(Flag.KEY_SHARES)) {
      builder.keyShares(groups(Flag.KEY_SHARES));
    } else if (flags.has(Flag.EXPECT_HRR) && !flags.has(Flag.CURVES)) {
      // BoringSSL's shares. Left to itself, Mortise would learn from one retry to avoid the next.
      builder.keyShares(NamedGroup.X25519MLKEM768, NamedGroup.X25519);
    }
    credentials.addPsksTo(builder);
    if (!credentials.hasPsks() || flags.has(Flag.VERIFY_PEER)) {
      builder.verifier(verifier);
    }
    if (flags.has(Flag.NO_TICKET)) {
      builder.tickets(false);
    }
    if (flags.has(Flag.ENABLE_EARLY_DATA)) {
      builder.enableEarlyData();
    }
    EchAddons.client(flags).ifPresent(builder::with);
    return builder;
  }

  private ServerConfig server() throws IOException {
    ServerConfig.Builder builder =
        common(ServerConfig.builder(PROVIDER))
            .sessionStore(new WatchedStore())
            .maxSkippedEarlyData(EARLY_DATA_LIMIT);
    if (flags.has(Flag.NO_TICKET)) {
      builder.ticketCount(0);
    } else {
      builder.ticketKeys(memory.ticketKeys);
    }
    if (flags.has(Flag.ENABLE_EARLY_DATA)) {
      builder.enableEarlyData(EARLY_DATA_LIMIT);
    }
    if (flags.has(Flag.SERVER_PREFERENCE)) {
      builder.preferOwnCipherSuites(true);
    }
    if (flags.has(Flag.REQUIRE_ANY_CLIENT_CERTIFICATE)) {
      builder.requireClientCertificate(verifier);
    } else if (flags.has(Flag.VERIFY_PEER)) {
      builder.requestClientCertificate(verifier);
    }
    serverProtocol().or(this::fallbackProtocol).ifPresent(builder::applicationProtocols);
    builder.with(EchAddons.server(flags));
    return builder.build();
  }

  /** BoringSSL always requires ALPN of QUIC, and Mortise does if the config lists a protocol. */
  private Optional<String> fallbackProtocol() {
    return flags.has(Flag.QUIC) ? Optional.of(UNSPOKEN_PROTOCOL) : Optional.empty();
  }

  private Optional<String> serverProtocol() {
    if (flags.has(Flag.REJECT_ALPN)) {
      return Optional.of(UNSPOKEN_PROTOCOL);
    }
    return flags
        .text(Flag.SELECT_ALPN)
        .filter(name -> !name.isEmpty() && !flags.has(Flag.DECLINE_ALPN));
  }

  private CompletionStage<ServerConfig> choose(ServerConfig config, ClientHelloInfo offered)
      throws TlsException {
    hello = offered;
    if (flags.has(Flag.FAIL_EARLY_CALLBACK)) {
      throw new TlsException(Refusal.TOLD_TO_REFUSE_HELLO);
    }
    if (flags.has(Flag.FAIL_DDOS_CALLBACK)) {
      throw new TlsException(Refusal.TOLD_TO_SHED_LOAD);
    }
    return pauses.delay(
        CompletableFuture.completedFuture(
            new HelloPolicy(flags, credentials, offered).adapt(config)));
  }

  private <B extends ConfigBuilder<B>> B common(B builder) {
    builder
        .versions(versions())
        .clock(() -> memory.now)
        .grease(flags.has(Flag.ENABLE_GREASE) || flags.has(Flag.SERVER))
        .certificateCompression(MockCompression.selectedBy(flags));
    if (!flags.has(Flag.NO_LEGACY_SERVER_CONNECT)) { // The runner expects old peers to be served.
      builder.dangerousAllow(
          LegacyTls12.NO_EXTENDED_MASTER_SECRET,
          LegacyTls12.NO_RENEGOTIATION_INFO,
          LegacyTls12.RESUMPTION_WITHOUT_EXTENDED_MASTER_SECRET);
    }
    if (flags.has(Flag.CURVES)) {
      builder.groups(groups(Flag.CURVES));
    }
    if (flags.has(Flag.VERIFY_PREFS)) {
      builder.signatureSchemes(schemes());
    } else if (!flags.has(Flag.EXPECT_PEER_VERIFY_PREF)) { // A source sees enabled schemes only.
      builder.signatureSchemes(defaultSchemes());
    }
    if (flags.has(Flag.EXPORT_TRAFFIC_SECRETS) || flags.has(Flag.QUIC)) {
      builder.keyLog((label, random, secret) -> loggedSecrets.put(label, secret.copy()));
    }
    flags
        .number(Flag.MAX_SEND_FRAGMENT)
        .ifPresent(size -> builder.maxRecordSize(size + RECORD_HEADER_LENGTH));
    flags.number(Flag.MAX_CERT_LIST).ifPresent(builder::maxHandshakeMessageSize);
    return builder.identitySource(credentials);
  }

  private NamedGroup[] groups(Flag flag) {
    return flags.algorithms(flag, NamedGroup.known(), "Other groups").toArray(NamedGroup[]::new);
  }

  /**
   * One list rules both sides' signatures, and a version for which it has none is off. So it gains
   * a scheme that serves both versions, and a server's RSA key.
   */
  private SignatureScheme[] schemes() {

    return Stream.concat(
            flags.among(Flag.VERIFY_PREFS, SignatureScheme.standard()).stream(),
            Stream.of(SignatureScheme.RSA_PSS_RSAE_SHA384))
        .toArray(SignatureScheme[]::new);
  }

  /** BoringSSL's defaults, and what our own keys sign with. */
  private SignatureScheme[] defaultSchemes() {
    return PROVIDER.signatureSchemes().stream()
        .filter(
            scheme ->
                !OFF_BY_DEFAULT.contains(scheme) || credentials.schemes().anyMatch(scheme::equals))
        .toArray(SignatureScheme[]::new);
  }

  private ProtocolVersion[] versions() {
    int least = flags.number(Flag.MIN_VERSION).orElse(0);
    int most = flags.number(Flag.MAX_VERSION).orElse(Integer.MAX_VALUE);
    if (most < ProtocolVersion.TLS_1_2.code()) {
      throw new MissingFeatureException("TLS 1.0 and 1.1");
    }
    return Arrays.stream(ProtocolVersion.values())
        .filter(version -> version.code() >= least && version.code() <= most)
        .filter(
            version ->
                !flags.has(version == ProtocolVersion.TLS_1_3 ? Flag.NO_TLS13 : Flag.NO_TLS12))
        .toArray(ProtocolVersion[]::new);
  }

  private QuicOptions quicOptions() {
    return QuicOptions.of(flags.base64(Flag.QUIC_TRANSPORT_PARAMS).orElse(new byte[0]))
        .withEarlyDataContext(
            flags.text(Flag.QUIC_EARLY_DATA_CONTEXT).orElse("").getBytes(ISO_8859_1));
  }

  private final class WatchedStore implements ServerSessionStore {
    @Override
    public void put(String key, Secret session, Instant expiry) {
      storedServerSession = true;
      memory.serverSessions.put(key, session, expiry);
    }

    @Override
    public CompletionStage<Optional<Secret>> take(String key) {
      return pauses.delay(memory.serverSessions.take(key));
    }
  }
}
