package org.mortisetls.core.testing;

import java.util.List;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.api.ProtocolVersion;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.core.ClientConfig;
import org.mortisetls.core.ServerConfig;
import org.mortisetls.core.keys.Identity;
import org.mortisetls.core.trust.Credential;
import org.mortisetls.core.trust.TrustRoots;
import org.mortisetls.fixtures.TestCa;
import org.mortisetls.fixtures.TestLeaf;

/** Configs that trust each other, for tests to start from. */
public final class Peers {
  public static final String NAME = "server.test";
  public static final CryptoProvider PROVIDER = CryptoProvider.find("bc");
  public static final TestCa CA = TestCa.create();
  public static final TrustRoots ROOTS = TrustRoots.of(List.of(CA.certificate()));
  public static final Identity SERVER = identity(KeyAlgorithm.P_256, NAME);
  public static final Identity CLIENT = identity(KeyAlgorithm.P_256, "client.test");

  private Peers() {}

  public static Identity identity(KeyAlgorithm algorithm, String... names) {
    return identity(CA.issue(algorithm, names));
  }

  public static Identity identity(TestLeaf leaf) {
    try {
      return Identity.of(Credential.ofChain(leaf.chain()), PROVIDER.signingKey(leaf.privateKey()));
    } catch (CryptoException e) {
      throw new AssertionError(e);
    }
  }

  public static Identity rawKey(Identity identity) {
    return Identity.of(Credential.ofRawKey(identity.credential().publicKey()), identity.key());
  }

  public static ClientConfig.Builder client() {
    return ClientConfig.builder(PROVIDER).trust(ROOTS);
  }

  public static ClientConfig.Builder client(ProtocolVersion version) {
    return client().versions(version);
  }

  public static ServerConfig.Builder server() {
    return ServerConfig.builder(PROVIDER).identity(SERVER);
  }
}
