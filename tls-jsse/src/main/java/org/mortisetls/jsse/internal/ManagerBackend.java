package org.mortisetls.jsse.internal;

import java.security.SecureRandom;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.concurrent.CompletionStage;
import javax.net.ssl.X509KeyManager;
import javax.net.ssl.X509TrustManager;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.CipherSuite;
import org.mortisetls.api.ProtocolVersion;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.error.CertificateProblem;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.Acceptor;
import org.mortisetls.core.ClientConfig;
import org.mortisetls.core.ServerConfig;
import org.mortisetls.core.handshake.ClientHelloInfo;
import org.mortisetls.core.trust.PeerClaim;
import org.mortisetls.core.trust.PeerVerifier;

/** Runs on a key manager and a trust manager, and keeps sessions in the session contexts. */
final class ManagerBackend implements Backend {
  /**
   * One policy serves all of a context's connections: no other context sees its sessions, and
   * {@link SessionTickets} files them by whatever else decides trust.
   */
  static final byte[] POLICY = {};

  private final @Nullable X509TrustManager trustManager;
  private final ManagedKeys keys;
  private final ClientConfig client;
  private final ServerConfig server;
  private final Algorithms offered;
  private final RoleDefaults clientDefaults;
  private final RoleDefaults serverDefaults;

  ManagerBackend(
      CryptoProvider crypto,
      ProtocolVersion newestForClients,
      @Nullable X509KeyManager keyManager,
      @Nullable X509TrustManager trustManager,
      SecureRandom random) {
    this.trustManager = trustManager;
    keys = new ManagedKeys(keyManager, crypto);
    // Each connection replaces the verifier and the identities with ones that know it.
    client = ClientConfig.builder(crypto).random(random).verifier(ManagerBackend::refuse).build();
    server = ServerConfig.builder(crypto).random(random).identitySource(any -> List.of()).build();
    offered = Algorithms.of(client);
    clientDefaults = RoleDefaults.fromProperties(offered, "client", newestForClients);
    serverDefaults = RoleDefaults.fromProperties(offered, "server", ProtocolVersion.TLS_1_3);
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
  public ClientConfig client(Attempt attempt, Choices choices) {
    ClientConfig.Builder builder =
        client.toBuilder()
            .verifier(verifier(attempt))
            .identitySource(keys.source(attempt, List.of()));
    // Without a host there is no telling whose session to offer.
    return choices.build(
        attempt.session().getPeerHost() == null
            ? builder.noResumption()
            : builder.sessionStore(attempt.tickets().forClient()),
        offered);
  }

  @Override
  public ServerConfig server(Attempt attempt, Choices choices, ClientHelloInfo hello) {
    List<CipherSuite> shared =
        choices.algorithms().suites().stream().filter(hello::offers).toList();
    ServerConfig.Builder builder =
        server.toBuilder()
            .identitySource(keys.source(attempt, shared))
            .sessionStore(attempt.tickets().forServer())
            .sessionLifetime(attempt.tickets().lifetime());
    choices.clientAuth().ask(builder, verifier(attempt));
    return choices.build(builder, offered);
  }

  private PeerVerifier verifier(Attempt attempt) {
    return trustManager == null ? ManagerBackend::refuse : new ManagedTrust(trustManager, attempt);
  }

  @Override
  public Acceptor acceptor(Acceptor.Chooser chooser) {
    return Acceptor.of(chooser);
  }
}
