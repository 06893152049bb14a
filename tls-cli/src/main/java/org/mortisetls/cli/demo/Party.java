package org.mortisetls.cli.demo;

import java.io.IOException;
import java.security.GeneralSecurityException;
import java.time.Duration;
import java.util.List;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.authkem.AuthKem;
import org.mortisetls.cli.keys.Authority;
import org.mortisetls.cli.keys.Issued;
import org.mortisetls.cli.keys.KeyType;
import org.mortisetls.core.ClientConfig;
import org.mortisetls.core.ServerConfig;
import org.mortisetls.core.keys.Identity;
import org.mortisetls.core.trust.Credential;
import org.mortisetls.core.trust.TrustRoots;

/** A certificate under a root of its own, and the configs that show it and trust it. */
record Party(Issued leaf, TrustRoots roots, CryptoProvider provider) {
  static Party of(KeyType type, KeyType rootType, String name, CryptoProvider provider)
      throws GeneralSecurityException, IOException {
    Issued root = Authority.newRoot(rootType);
    return new Party(
        Authority.of(root).issue(type, List.of(name), Duration.ofDays(1)),
        TrustRoots.of(root.chain()),
        provider);
  }

  Identity identity() throws CryptoException {
    return leaf.identity(provider);
  }

  /** GREASE is off, as it would make the sizes vary. */
  ClientConfig.Builder client() {
    return ClientConfig.builder(provider).trust(roots).grease(false);
  }

  /** Sends no tickets, so that only the handshake is counted. */
  ServerConfig.Builder server() throws CryptoException {
    ServerConfig.Builder server =
        ServerConfig.builder(provider).identity(identity()).grease(false).noResumption();
    return AuthKem.isKemCredential(Credential.ofChain(leaf.chain()))
        ? server.with(AuthKem.server())
        : server;
  }
}
