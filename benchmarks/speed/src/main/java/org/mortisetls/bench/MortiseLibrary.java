package org.mortisetls.bench;

import java.security.cert.X509Certificate;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.NamedGroup;
import org.mortisetls.api.ProtocolVersion;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.key.PrivateKeyInfo;
import org.mortisetls.core.ClientConfig;
import org.mortisetls.core.ConfigBuilder;
import org.mortisetls.core.ServerConfig;
import org.mortisetls.core.keys.Identity;
import org.mortisetls.core.trust.Credential;
import org.mortisetls.core.trust.TrustRoots;
import org.mortisetls.jsse.Jsse;

/** Mortise's {@code SSLEngine} on its own configs. */
record MortiseLibrary(CryptoProvider provider, NamedGroup group) implements Library {
  @Override
  public Engines clients(X509Certificate root, Pki.@Nullable Leaf own) throws CryptoException {
    ClientConfig.Builder client = client(root);
    if (own != null) {
      client.identity(identity(own));
    }
    return Engines.clients(Jsse.context(client.build()));
  }

  @Override
  public Engines servers(Pki.Leaf leaf, @Nullable X509Certificate clientRoot)
      throws CryptoException {
    ServerConfig.Builder server = server(identity(leaf));
    if (clientRoot != null) {
      server.requireClientCertificate(TrustRoots.of(List.of(clientRoot)));
    }
    return Engines.servers(Jsse.context(server.build()), clientRoot != null);
  }

  ClientConfig.Builder client(X509Certificate root) {
    return narrow(ClientConfig.builder(provider)).trust(TrustRoots.of(List.of(root)));
  }

  ServerConfig.Builder server(Identity identity) {
    return narrow(ServerConfig.builder(provider)).identity(identity).ticketCount(Engines.TICKETS);
  }

  private Identity identity(Pki.Leaf leaf) throws CryptoException {
    return Identity.of(
        Credential.ofChain(List.of(leaf.certificate())),
        provider.signingKey(PrivateKeyInfo.parse(leaf.key().getEncoded())));
  }

  private <B extends ConfigBuilder<B>> B narrow(B builder) {
    return builder.versions(ProtocolVersion.TLS_1_3).cipherSuites(Engines.SUITE).groups(group);
  }
}
