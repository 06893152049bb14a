package org.mortisetls.bench;

import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import javax.net.ssl.SSLException;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.api.NamedGroup;
import org.mortisetls.api.SignatureScheme;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.authkem.AuthKem;
import org.mortisetls.authkem.StoredKey;
import org.mortisetls.core.ClientConfig;
import org.mortisetls.core.ServerConfig;
import org.mortisetls.core.handshake.ConnectionInfo;
import org.mortisetls.core.keys.Identity;
import org.mortisetls.core.trust.Credential;
import org.mortisetls.ech.Ech;
import org.mortisetls.ech.EchKey;
import org.mortisetls.ech.EchKeys;
import org.mortisetls.ech.EchStatus;
import org.mortisetls.fixtures.TestCa;
import org.mortisetls.fixtures.TestLeaf;
import org.mortisetls.hpke.HpkePrivateKey;
import org.mortisetls.jsse.Jsse;

/** Full handshakes of Mortise with and without its add-ons, on the default group. */
final class Features implements Work {
  private static final String HOST = "h" + Pki.DOMAIN;

  /** How the server shows who it is. */
  enum Feature implements Case {
    PLAIN("ECDSA P-256"),
    ECH("ECDSA P-256 with ECH"),
    ML_DSA("ML-DSA-65"),
    AUTHKEM("AuthKEM, ML-KEM-768"),
    ABBREVIATED("abbreviated AuthKEM, ML-KEM-768");

    private final String title;

    Feature(String title) {
      this.title = title;
    }

    @Override
    public String title() {
      return title;
    }

    @Override
    public Work prepare(Stack stack, Pki pki) throws IOException, CryptoException {
      return new Features(this, stack.provider());
    }
  }

  private final Feature feature;
  private final Wire wire = new Wire(false);
  private final Engines clients;
  private final Engines servers;

  private Features(Feature feature, CryptoProvider provider) throws IOException, CryptoException {
    this.feature = feature;
    var library = new MortiseLibrary(provider, NamedGroup.X25519MLKEM768);
    boolean classical = feature == Feature.PLAIN || feature == Feature.ECH;
    KeyAlgorithm signing = classical ? KeyAlgorithm.P_256 : KeyAlgorithm.ML_DSA_65;
    boolean kem = feature == Feature.AUTHKEM || feature == Feature.ABBREVIATED;
    TestCa root = TestCa.create(signing);
    TestLeaf leaf = root.issue(kem ? KeyAlgorithm.ML_KEM_768 : signing, HOST);
    Identity identity =
        Identity.of(
            Credential.ofChain(leaf.chain()),
            kem
                ? HpkePrivateKey.of(leaf.privateKey(), provider)
                : provider.signingKey(leaf.privateKey()));

    ClientConfig.Builder client = library.client(root.certificate()).noResumption();
    ServerConfig.Builder server = library.server(identity).noResumption();
    if (feature == Feature.ECH) {
      EchKey key = EchKey.generate("public" + Pki.DOMAIN);
      client.with(Ech.client(key.configs()));
      server.with(Ech.server(EchKeys.of(key)));
    } else if (kem) {
      AuthKem.ClientBuilder addon = AuthKem.clientBuilder();
      if (feature == Feature.ABBREVIATED) {
        addon.storedKey(StoredKey.of(HOST, leaf.certificate()));
      }
      client.with(addon.build());
      server.with(AuthKem.server());
    }
    clients = Engines.clients(Jsse.context(client.build()));
    servers = Engines.servers(Jsse.context(server.build()), false);
  }

  @Override
  public Optional<Flights> check() throws SSLException {
    ConnectionInfo info =
        Jsse.info(wire.connect(clients, servers, HOST).client().getSession()).orElseThrow();
    boolean used =
        switch (feature) {
          case PLAIN ->
              info.peerScheme().equals(Optional.of(SignatureScheme.ECDSA_SECP256R1_SHA256));
          case ECH -> Ech.status(info) == EchStatus.ACCEPTED;
          case ML_DSA -> info.peerScheme().equals(Optional.of(SignatureScheme.MLDSA65));
          case AUTHKEM -> info.authentication().equals(AuthKem.FULL);
          case ABBREVIATED -> info.authentication().equals(AuthKem.ABBREVIATED);
        };
    if (!used) {
      throw new IllegalStateException("the handshake did not use " + feature.title);
    }
    return Optional.empty();
  }

  @Override
  public Map<Metric, Double> turn(long millis) throws Exception {
    return wire.account(millis, () -> wire.connect(clients, servers, HOST).close());
  }
}
