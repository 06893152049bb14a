package org.mortisetls.authkem;

import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.time.Instant;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.ClientConfig;
import org.mortisetls.core.ServerConfig;
import org.mortisetls.core.keys.Identity;
import org.mortisetls.core.testing.Link;
import org.mortisetls.core.testing.Peers;
import org.mortisetls.core.trust.Credential;
import org.mortisetls.fixtures.TestLeaf;
import org.mortisetls.hpke.HpkePrivateKey;

/** The four flows, as configs. */
enum Flow {
  SERVER(false, false),
  MUTUAL(false, true),
  ABBREVIATED(true, false),
  ABBREVIATED_MUTUAL(true, true);

  static final Identity SERVER_KEY = identity(KeyAlgorithm.ML_KEM_768, Peers.NAME);
  static final Identity CLIENT_KEY = identity(KeyAlgorithm.X25519, "client.test");

  final boolean abbreviated;
  final boolean mutual;

  Flow(boolean abbreviated, boolean mutual) {
    this.abbreviated = abbreviated;
    this.mutual = mutual;
  }

  static Identity identity(KeyAlgorithm kind, String name) {
    return identity(Peers.CA.issue(kind, name), Peers.PROVIDER);
  }

  static Identity identity(TestLeaf leaf, CryptoProvider provider) {
    return Identity.of(
        Credential.ofChain(leaf.chain()),
        assertDoesNotThrow(() -> HpkePrivateKey.of(leaf.privateKey(), provider)));
  }

  static StoredKey stored(Identity server) {
    return StoredKey.of(
        Peers.NAME, server.credential().publicKey(), Instant.parse("2090-01-01T00:00:00Z"));
  }

  AuthKem.ClientBuilder addon(Identity server) {
    AuthKem.ClientBuilder addon = AuthKem.clientBuilder();
    if (abbreviated) {
      addon.storedKey(stored(server));
    }
    return abbreviated && mutual ? addon.earlyClientAuthentication() : addon;
  }

  ClientConfig.Builder client(CryptoProvider provider, Identity server, Identity own) {
    ClientConfig.Builder client =
        ClientConfig.builder(provider).trust(Peers.ROOTS).with(addon(server).build());
    return mutual ? client.identity(own) : client;
  }

  ClientConfig.Builder client() {
    return client(Peers.PROVIDER, SERVER_KEY, CLIENT_KEY);
  }

  ServerConfig.Builder server(CryptoProvider provider, Identity own) {
    ServerConfig.Builder server =
        ServerConfig.builder(provider).identity(own).with(AuthKem.server());
    return mutual ? server.requireClientCertificate(Peers.ROOTS) : server;
  }

  ServerConfig.Builder server() {
    return server(Peers.PROVIDER, SERVER_KEY);
  }

  Link assertRuns(Link link) throws TlsException {
    link.connect();
    assertEquals(
        abbreviated ? AuthKem.ABBREVIATED : AuthKem.FULL, link.clientInfo().authentication());
    assertEquals(link.clientInfo().authentication(), link.serverInfo().authentication());
    assertEquals(mutual, link.serverInfo().peerCredential().isPresent());
    return link;
  }
}
