package org.mortisetls.fuzz;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.mortisetls.fuzz.Feature.AUTHKEM;
import static org.mortisetls.fuzz.Feature.BROTLI;
import static org.mortisetls.fuzz.Feature.CLIENT_CERTIFICATE;
import static org.mortisetls.fuzz.Feature.COMPRESSION;
import static org.mortisetls.fuzz.Feature.EARLY_DATA;
import static org.mortisetls.fuzz.Feature.ECDSA;
import static org.mortisetls.fuzz.Feature.ECH;
import static org.mortisetls.fuzz.Feature.EXTERNAL_PSK;
import static org.mortisetls.fuzz.Feature.FINITE_FIELD;
import static org.mortisetls.fuzz.Feature.HALF_RTT;
import static org.mortisetls.fuzz.Feature.HYBRID;
import static org.mortisetls.fuzz.Feature.LOOKUPS;
import static org.mortisetls.fuzz.Feature.ML_KEM;
import static org.mortisetls.fuzz.Feature.NIST_CURVE;
import static org.mortisetls.fuzz.Feature.POST_HANDSHAKE_AUTH;
import static org.mortisetls.fuzz.Feature.PURE_ML_KEM;
import static org.mortisetls.fuzz.Feature.RAW_KEYS;
import static org.mortisetls.fuzz.Feature.RETRY;
import static org.mortisetls.fuzz.Feature.RSA;
import static org.mortisetls.fuzz.Feature.SMALL_RECORDS;
import static org.mortisetls.fuzz.Feature.STALE_ECH_CONFIG;
import static org.mortisetls.fuzz.Feature.STAPLES;
import static org.mortisetls.fuzz.Feature.STORED_KEY;
import static org.mortisetls.fuzz.Feature.TICKET_REQUEST;
import static org.mortisetls.fuzz.Feature.TLS12;

import java.time.InstantSource;
import java.util.List;
import org.mortisetls.api.CipherSuite;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.api.NamedGroup;
import org.mortisetls.api.ProtocolVersion;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.key.Secret;
import org.mortisetls.authkem.AuthKem;
import org.mortisetls.authkem.StoredKey;
import org.mortisetls.brotli.Brotli;
import org.mortisetls.core.ClientConfig;
import org.mortisetls.core.ConfigBuilder;
import org.mortisetls.core.ServerConfig;
import org.mortisetls.core.handshake.CertificateCompression;
import org.mortisetls.core.keys.Identity;
import org.mortisetls.core.session.ExternalPsk;
import org.mortisetls.core.session.PskMode;
import org.mortisetls.core.trust.ChainVerifier;
import org.mortisetls.core.trust.Credential;
import org.mortisetls.core.trust.PeerVerifier;
import org.mortisetls.ech.Ech;
import org.mortisetls.ech.EchConfig;
import org.mortisetls.ech.EchConfigList;
import org.mortisetls.ech.EchKey;
import org.mortisetls.ech.EchKeys;
import org.mortisetls.fixtures.TestLeaf;
import org.mortisetls.hpke.HpkePrivateKey;

/** Turns a scenario's features into the settings of two ends that agree. */
final class Configs {
  static final String PUBLIC_NAME = "public.test";

  private static final ExternalPsk PSK =
      ExternalPsk.of(new byte[] {1, 2}, Secret.wrap(new byte[32]));

  final ClientConfig.Builder client;
  final ServerConfig.Builder server;

  private final Scenario scenario;
  private final CryptoProvider provider;

  Configs(Scenario scenario, CryptoProvider provider) throws Exception {
    this.scenario = scenario;
    this.provider = provider;
    client = ClientConfig.builder(provider);
    server = ServerConfig.builder(provider);
    shape(client);
    shape(server);
    if (scenario.has(TLS12)) {
      server.versions(ProtocolVersion.TLS_1_2);
    }
    if (scenario.has(RETRY)) {
      server.groups(NamedGroup.SECP256R1);
    }
    if (scenario.has(EARLY_DATA)) {
      client.enableEarlyData();
      server.enableEarlyData(64);
    }
    if (scenario.has(HALF_RTT)) {
      server.enableHalfRttData();
    }
    if (scenario.has(TICKET_REQUEST)) {
      client.requestTickets(2, 1);
      server.grantTicketRequests(3);
    }
    if (scenario.has(LOOKUPS)) {
      server
          .externalPskSource(identities -> completedFuture(List.of(PSK.imported(new byte[1]), PSK)))
          .applicationProtocolSelector(hello -> hello.applicationProtocols().stream().findFirst());
    }
    authenticate();
    if (scenario.has(ECH)) {
      conceal();
    }
  }

  private void shape(ConfigBuilder<?> end) {
    NamedGroup first = scenario.has(HYBRID) ? NamedGroup.X25519MLKEM768 : NamedGroup.X25519;
    end.clock(InstantSource.fixed(Pki.NOW))
        .applicationProtocols("h2", "http/1.1")
        .groups(scenario.has(NIST_CURVE) ? NamedGroup.SECP256R1 : first, NamedGroup.SECP256R1);
    if (scenario.has(FINITE_FIELD)) {
      end.groups(NamedGroup.FFDHE2048);
    }
    if (scenario.has(PURE_ML_KEM)) {
      end.groups(NamedGroup.MLKEM768);
    }
    if (scenario.has(BROTLI)) {
      end.certificateCompression(Brotli.compression());
    }
    if (scenario.has(POST_HANDSHAKE_AUTH)) {
      end.applicationProtocols("http/1.1");
    }
    if (scenario.has(COMPRESSION)) {
      end.certificateCompression(CertificateCompression.zlib());
    }
    if (scenario.has(SMALL_RECORDS)) {
      end.recordSizeLimit(256)
          .padRecordsTo(16)
          .cipherSuites(
              CipherSuite.TLS_CHACHA20_POLY1305_SHA256,
              CipherSuite.TLS_ECDHE_ECDSA_WITH_CHACHA20_POLY1305_SHA256);
    }
    boolean looksUp = scenario.has(LOOKUPS) && end instanceof ServerConfig.Builder;
    if (scenario.has(EXTERNAL_PSK) && !looksUp) {
      end.externalPsk(PSK.imported(new byte[1])).externalPsk(PSK).pskModes(PskMode.values());
    }
  }

  private void authenticate() throws Exception {
    Identity ofServer = identity(Pki.NAME);
    Identity ofClient = identity("client.test");
    server.identity(ofServer);
    client.verifier(verifierOf(ofServer));
    if (scenario.has(CLIENT_CERTIFICATE) || scenario.has(RAW_KEYS)) {
      client.identity(ofClient).announceAuthorities(true);
      server.requestClientCertificate(verifierOf(ofClient));
    }
    if (scenario.has(POST_HANDSHAKE_AUTH)) {
      client.identity(ofClient).enablePostHandshakeAuthentication();
      server.postHandshakeClientCertificate(verifierOf(ofClient));
    }
    if (scenario.has(AUTHKEM)) {
      AuthKem.ClientBuilder addon = AuthKem.clientBuilder();
      if (scenario.has(STORED_KEY)) {
        addon.storedKey(StoredKey.of(Pki.NAME, ofServer.credential().chain().get(0)));
        if (scenario.has(CLIENT_CERTIFICATE)) {
          addon.earlyClientAuthentication();
        }
      }
      client.with(addon.build());
      server.with(AuthKem.server());
    }
  }

  private PeerVerifier verifierOf(Identity peer) {
    return scenario.has(RAW_KEYS)
        ? PeerVerifier.pinnedRawKeys(List.of(peer.credential().publicKey()))
        : ChainVerifier.of(Pki.ROOTS);
  }

  private Identity identity(String name) throws Exception {
    TestLeaf leaf = Pki.leaf(keyKind(), name);
    Identity identity =
        Identity.of(
            scenario.has(RAW_KEYS)
                ? Credential.ofRawKey(leaf.publicKey())
                : Credential.ofChain(leaf.chain()),
            scenario.has(AUTHKEM)
                ? HpkePrivateKey.of(leaf.privateKey(), provider)
                : provider.signingKey(leaf.privateKey()));
    return scenario.has(STAPLES)
        ? identity
            .withOcspResponse(Statuses.ocsp(Pki.ROOT, Pki.ROOT.asLeaf(), leaf))
            .withSctList(new byte[] {0, 3, 0, 1, 7})
        : identity;
  }

  private KeyAlgorithm keyKind() {
    if (scenario.has(AUTHKEM)) {
      return scenario.has(ML_KEM) ? KeyAlgorithm.ML_KEM_768 : KeyAlgorithm.X25519;
    }
    if (scenario.has(RSA)) {
      return KeyAlgorithm.RSA;
    }
    return scenario.has(ECDSA) ? KeyAlgorithm.P_256 : KeyAlgorithm.ED25519;
  }

  private void conceal() throws Exception {
    server.with(Ech.server(EchKeys.of(echKey(1, provider))));
    client.with(Ech.client(echKey(scenario.has(STALE_ECH_CONFIG) ? 2 : 1, provider).configs()));
    if (scenario.has(STALE_ECH_CONFIG)) {
      server.identity(identity(PUBLIC_NAME));
    }
  }

  static EchKey echKey(int id, CryptoProvider provider) throws CryptoException {
    HpkePrivateKey key =
        HpkePrivateKey.of(Pki.leaf(KeyAlgorithm.X25519, "ech" + id).privateKey(), provider);
    var suites = List.of(new EchConfig.SymmetricSuite(1, 1), new EchConfig.SymmetricSuite(1, 3));
    return EchKey.of(
        key, EchConfigList.of(List.of(EchConfig.of(id, key.publicKey(), suites, PUBLIC_NAME, 16))));
  }
}
