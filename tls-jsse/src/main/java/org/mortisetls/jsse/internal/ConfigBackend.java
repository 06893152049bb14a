package org.mortisetls.jsse.internal;

import static java.util.Objects.requireNonNull;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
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
  public Algorithms offered(boolean forClient) {
    return defaults(forClient).supported();
  }

  @Override
  public ClientConfig.Builder client(Attempt attempt) {
    if (client == null) {
      throw new ConfigException("this SSLContext has no ClientConfig, so it makes no clients");
    }
    return client.toBuilder();
  }

  @Override
  public ServerConfig.Builder server(Attempt attempt, ClientHelloInfo hello) {
    ServerConfig.Builder builder = server().toBuilder();
    ClientAuth asked = attempt.parameters().clientAuth();
    if (asked != serverDefaults.clientAuth()) {
      asked.ask(builder, server().clientVerifier().orElseThrow(ConfigBackend::noVerifier));
    }
    attempt.session().noteResumedCredential(this::credentialFor);
    return builder;
  }

  /** A session does not say what the server showed, so this is what it would show now. */
  private Optional<Credential> credentialFor(IdentityRequest request) {
    return server().identitySource().candidates(request).stream()
        .findFirst()
        .map(Identity::credential);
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
