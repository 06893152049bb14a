package org.mortisetls.core;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.mortisetls.core.testing.Peers.client;
import static org.mortisetls.core.testing.Peers.server;

import java.security.GeneralSecurityException;
import java.security.KeyPairGenerator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.bouncycastle.asn1.x509.KeyUsage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.api.NamedGroup;
import org.mortisetls.api.ProtocolVersion;
import org.mortisetls.api.SignatureScheme;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.crypto.SignatureFunction;
import org.mortisetls.api.error.Alert;
import org.mortisetls.api.error.Incompatibility;
import org.mortisetls.api.error.Misbehavior;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.handshake.ConnectionInfo;
import org.mortisetls.core.internal.spi.CodeList;
import org.mortisetls.core.internal.spi.ExtensionType;
import org.mortisetls.core.internal.wire.ExtensionBodies;
import org.mortisetls.core.keys.Identity;
import org.mortisetls.core.keys.ReplaceableIdentities;
import org.mortisetls.core.testing.Intercept;
import org.mortisetls.core.testing.Link;
import org.mortisetls.core.testing.Peers;
import org.mortisetls.core.testing.Tamper;
import org.mortisetls.core.trust.CertificateType;
import org.mortisetls.core.trust.PeerVerifier;
import org.mortisetls.fixtures.CertificateDraft;
import org.mortisetls.fixtures.TestCa;

/** Which of its identities a side shows (RFC 8446 section 4.4.2.2). */
class IdentityChoiceTest {
  private static final Identity SHA_1 =
      Peers.identity(draft(Peers.CA).signedWith("SHA1withECDSA").issue());

  private static CertificateDraft draft(TestCa issuer) {
    return issuer.draft(KeyAlgorithm.P_256).names(Peers.NAME);
  }

  private static ServerConfig.Builder serverWith(Identity... identities) {
    ServerConfig.Builder server = ServerConfig.builder(Peers.PROVIDER);
    Stream.of(identities).forEach(server::identity);
    return server;
  }

  private static void assertShows(Identity expected, ConnectionInfo info) {
    assertEquals(expected.credential().chain(), info.localCredential().orElseThrow().chain());
  }

  @ParameterizedTest
  @EnumSource
  void aGoodIdentityGoesBeforeOneThatThePeerWouldRefuse(ProtocolVersion version)
      throws TlsException {
    for (Identity poor :
        List.of(
            SHA_1,
            Peers.identity(draft(Peers.CA).signedWith("SHA224withECDSA").issue()),
            Peers.identity(draft(Peers.CA).keyUsage(KeyUsage.keyAgreement).issue()))) {
      Link link =
          Link.of(
                  client(version).identity(poor).identity(Peers.CLIENT),
                  serverWith(poor, Peers.SERVER).requireClientCertificate(Peers.ROOTS))
              .connect();
      assertShows(Peers.SERVER, link.serverInfo());
      assertShows(Peers.CLIENT, link.clientInfo());
    }
  }

  @ParameterizedTest
  @EnumSource
  void aBrokenHashIsNotSentUnasked(ProtocolVersion version) throws TlsException {
    TestCa rsa = TestCa.create(KeyAlgorithm.RSA);
    for (String algorithm : List.of("MD5withRSA", "SHA1withRSA", "SHA1withRSAandMGF1")) {
      Link.of(client(version), serverWith(Peers.identity(draft(rsa).signedWith(algorithm).issue())))
          .assertServerRefuses(Incompatibility.NO_USABLE_IDENTITY, Alert.HANDSHAKE_FAILURE);
    }
    Link link =
        Link.of(client(version).identity(SHA_1), server().requestClientCertificate(Peers.ROOTS))
            .connect();
    assertEquals(Optional.empty(), link.clientInfo().localCredential());
  }

  @Test
  void sha1IsSentToAPeerThatListsIt() throws TlsException {
    Link link = Link.of(client(), serverWith(SHA_1));
    link.client.tamper =
        Tamper.clientHello(
            1,
            hello ->
                hello.edit(
                    e ->
                        e.put(
                            ExtensionType.SIGNATURE_ALGORITHMS_CERT,
                            ExtensionBodies.longCodeList(CodeList.of(0x0203)))));
    link.server.input(link.client.output());
    assertShows(SHA_1, link.server.connection.provisionalInfo().orElseThrow());
  }

  @Test
  void nobodyChecksTheHashOfASelfSignedCertificate() throws TlsException {
    Identity own =
        Peers.identity(TestCa.selfSigned(KeyAlgorithm.P_256).signedWith("SHA1withECDSA").issue());
    assertShows(
        own,
        Link.of(client().verifier(PeerVerifier.dangerousAcceptAnything()), serverWith(own))
            .connect()
            .serverInfo());
  }

  @Test
  void aProvidersOwnSignatureCountsIfThePeerListsIt()
      throws TlsException, GeneralSecurityException {
    SignatureScheme ed448 =
        SignatureScheme.of(0x0808, "ed448", KeyAlgorithm.of("Ed448", "1.3.101.113"));
    CryptoProvider provider =
        CryptoProvider.builder("ed448")
            .add(
                Intercept.method(
                    SignatureFunction.class,
                    Peers.PROVIDER.signature(SignatureScheme.ED25519).orElseThrow(),
                    "scheme",
                    arguments -> ed448))
            .build()
            .over(Peers.PROVIDER);
    TestCa issuer =
        Peers.CA
            .draft(KeyAlgorithm.ED25519)
            .subject("CN=Ed448")
            .key(KeyPairGenerator.getInstance("Ed448").generateKeyPair())
            .issueCa();
    Identity own = Peers.identity(draft(issuer).signedWith("Ed448").issue());
    ServerConfig both = ServerConfig.builder(provider).identity(own).identity(Peers.SERVER).build();
    PeerVerifier anything = PeerVerifier.dangerousAcceptAnything();
    assertShows(
        own,
        Link.of(ClientConfig.builder(provider).verifier(anything).build(), both)
            .connect()
            .serverInfo());
    assertShows(Peers.SERVER, Link.of(client().build(), both).connect().serverInfo());
    assertShows(own, Link.of(client().verifier(anything), serverWith(own)).connect().serverInfo());
  }

  @ParameterizedTest
  @EnumSource
  void aClientWithOnlyARawKeyStaysAnonymousWhereAChainIsOptional(ProtocolVersion version)
      throws TlsException {
    Link link =
        Link.of(
                client(version).identity(Peers.rawKey(Peers.CLIENT)),
                server().requestClientCertificate(Peers.ROOTS))
            .connect();
    assertEquals(Optional.empty(), link.serverInfo().peerCredential());
  }

  @ParameterizedTest
  @EnumSource
  void aClientAnnouncesTheTypesThatItsSourceHasNow(ProtocolVersion version) throws TlsException {
    ReplaceableIdentities source = new ReplaceableIdentities(List.of(Peers.CLIENT));
    ClientConfig client = client(version).identitySource(source).build();
    ServerConfig server =
        server()
            .requireClientCertificate(
                PeerVerifier.pinnedRawKeys(List.of(Peers.CLIENT.credential().publicKey())))
            .build();
    Link.of(client, server)
        .assertServerRefuses(
            Incompatibility.NO_COMMON_CERTIFICATE_TYPE, Alert.UNSUPPORTED_CERTIFICATE);

    source.replace(List.of(Peers.rawKey(Peers.CLIENT)));
    assertEquals(
        CertificateType.RAW_PUBLIC_KEY,
        Link.of(client, server).connect().serverInfo().peerCredential().orElseThrow().type());
  }

  @Test
  void aTls12ServersKeyMustBeOnOneOfTheClientsCurves() throws TlsException {
    Link link = Link.of(client(ProtocolVersion.TLS_1_2).groups(NamedGroup.X25519), server());
    link.client.tamper =
        Tamper.clientHello(
            1,
            hello ->
                hello.edit(
                    extensions ->
                        extensions.put(
                            ExtensionType.SUPPORTED_GROUPS,
                            ExtensionBodies.longCodeList(
                                CodeList.of(List.of(NamedGroup.X25519, NamedGroup.SECP256R1))))));
    link.assertClientRefuses(Misbehavior.UNOFFERED_GROUP, Alert.ILLEGAL_PARAMETER);
    Link.of(client(ProtocolVersion.TLS_1_3).groups(NamedGroup.X25519), server()).connect();
  }
}
