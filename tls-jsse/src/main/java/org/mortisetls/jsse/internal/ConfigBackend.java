package org.mortisetls.jsse.internal;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.api.error.ConfigException;
import org.mortisetls.core.Acceptor;
import org.mortisetls.core.ClientConfig;
import org.mortisetls.core.ServerConfig;
import org.mortisetls.core.handshake.ClientHelloInfo;
import org.mortisetls.core.keys.Identity;
import org.mortisetls.core.keys.IdentityRequest;
import org.mortisetls.core.trust.Credential;

/** Runs on Mortise's own configs, which keep their verifiers, identities and session stores. */
final class ConfigBackend implements Backend {
  private static final int MOST_DERIVED = 32;

  private final Map<Choices, ClientConfig> derivedClients = new ConcurrentHashMap<>();
  private final Map<Choices, ServerConfig> derivedServers = new ConcurrentHashMap<>();
  private final @Nullable ClientConfig client;
  private final @Nullable ServerConfig server;
  private final RoleDefaults clientDefaults;
  private final RoleDefaults serverDefaults;

  ConfigBackend(@Nullable ClientConfig client, @Nullable ServerConfig server) {
    if (server != null && server.acceptsEarlyData()) {
      throw new ConfigException(
          "JSSE cannot tell early data, which may be replayed, from the rest: leave out enableEarlyData()");
    }
    this.client = client;
    this.server = server;
    // An engine is asked for its settings before it is told its role.
    clientDefaults =
        client != null ? RoleDefaults.of(client) : RoleDefaults.of(requireNonNull(server));
    serverDefaults = server != null ? RoleDefaults.of(server) : clientDefaults;
  }

  @Override
  public RoleDefaults defaults(boolean forClient) {
    return forClient ? clientDefaults : serverDefaults;
  }

  @Override
  public ClientConfig client(Attempt attempt, Choices choices) {
    if (client == null) {
      throw new ConfigException("this SSLContext has no ClientConfig, so it makes no clients");
    }
    return derived(
        derivedClients,
        choices,
        () -> choices.build(client.toBuilder(), clientDefaults.supported()));
  }

  @Override
  public ServerConfig server(Attempt attempt, Choices choices, ClientHelloInfo hello) {
    attempt.session().noteResumedCredential(this::credentialFor);
    return derived(derivedServers, choices, () -> deriveServer(choices));
  }

  private ServerConfig deriveServer(Choices choices) {
    ServerConfig.Builder builder = server().toBuilder();
    ClientAuth asked = choices.clientAuth();
    if (asked != serverDefaults.clientAuth()) {
      asked.ask(builder, server().clientVerifier().orElseThrow(ConfigBackend::noVerifier));
    }
    return choices.build(builder, serverDefaults.supported());
  }

  /** Connections mostly choose alike. The bound is for an ALPN selector that takes any name. */
  private static <T> T derived(Map<Choices, T> known, Choices choices, Supplier<T> build) {
    T config = known.get(choices);
    if (config == null) {
      config = build.get();
      if (known.size() < MOST_DERIVED) {
        known.put(choices, config);
      }
    }
    return config;
  }

  /** A session does not say what the server showed, so this is what it would show now. */
  private Optional<Credential> credentialFor(IdentityRequest request) {
    return server().identitySource().candidates(request).stream()
        .map(Identity::credential)
        .filter(credential -> !credential.chain().isEmpty())
        .min(
            Comparator.comparing(
                credential -> !canSignFor(request, credential.publicKey().algorithm())));
  }

  private static boolean canSignFor(IdentityRequest request, KeyAlgorithm key) {
    return request.schemes().stream().anyMatch(scheme -> scheme.fits(key, request.version()));
  }

  private static ConfigException noVerifier() {
    return new ConfigException(
        "client authentication is on, but the ServerConfig trusts no client: call requestClientCertificate()");
  }

  @Override
  public Acceptor acceptor(Acceptor.Chooser chooser) {
    return Acceptor.of(server(), chooser);
  }

  private ServerConfig server() {
    if (server == null) {
      throw new ConfigException("this SSLContext has no ServerConfig, so it makes no servers");
    }
    return server;
  }
}
