package org.mortisetls.authkem;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mortisetls.api.error.Alert.BAD_CERTIFICATE;
import static org.mortisetls.api.error.Alert.ECH_REQUIRED;
import static org.mortisetls.api.error.Alert.HANDSHAKE_FAILURE;
import static org.mortisetls.api.error.Incompatibility.NO_USABLE_IDENTITY;
import static org.mortisetls.authkem.Flow.CLIENT_KEY;
import static org.mortisetls.authkem.Flow.SERVER_KEY;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.UnaryOperator;
import org.bouncycastle.asn1.x509.KeyUsage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.mortisetls.api.CipherSuite;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.api.NamedGroup;
import org.mortisetls.api.ProtocolVersion;
import org.mortisetls.api.SignatureScheme;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.error.Alert;
import org.mortisetls.api.error.CertificateProblem;
import org.mortisetls.api.error.ConfigException;
import org.mortisetls.api.error.KeyFileException;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.api.hpke.AeadId;
import org.mortisetls.api.hpke.HpkeSuite;
import org.mortisetls.api.hpke.KdfId;
import org.mortisetls.api.hpke.KemId;
import org.mortisetls.api.internal.JdkHash;
import org.mortisetls.api.key.SigningKey;
import org.mortisetls.core.ClientConfig;
import org.mortisetls.core.QuicConnection;
import org.mortisetls.core.ServerConfig;
import org.mortisetls.core.ServerConnection;
import org.mortisetls.core.handshake.Authentication;
import org.mortisetls.core.keys.Identity;
import org.mortisetls.core.quic.QuicEvent;
import org.mortisetls.core.quic.QuicOptions;
import org.mortisetls.core.testing.Link;
import org.mortisetls.core.testing.Peers;
import org.mortisetls.core.testing.TestClock;
import org.mortisetls.core.trust.PeerVerifier;
import org.mortisetls.core.trust.TrustRoots;
import org.mortisetls.ech.Ech;
import org.mortisetls.ech.EchKey;
import org.mortisetls.ech.EchKeys;
import org.mortisetls.ech.EchProblem;
import org.mortisetls.ech.EchStatus;
import org.mortisetls.fixtures.TestCa;
import org.mortisetls.fixtures.TestLeaf;
import org.mortisetls.hpke.Hpke;
import org.mortisetls.hpke.HpkePrivateKey;
import org.mortisetls.hpke.HpkePublicKey;
import org.mortisetls.hpke.Receiver;
import org.mortisetls.hpke.ReceiverKey;

class AuthKemTest {
  private static final List<KeyAlgorithm> KINDS =
      AuthKemProfile.DEFAULT.schemes().stream().map(SignatureScheme::keyAlgorithm).toList();

  private static HpkePrivateKey generate(KeyAlgorithm kind, CryptoProvider provider) {
    return Hpke.create(
            new HpkeSuite(KemId.forKey(kind).orElseThrow(), KdfId.HKDF_SHA256, AeadId.EXPORT_ONLY),
            provider)
        .generateKey();
  }

  private static Identity certified(KeyAlgorithm kind, CryptoProvider provider) {
    if (kind.curveOid().isPresent()) {
      return Flow.identity(
          Peers.CA.draft(kind).names(Peers.NAME).keyUsage(KeyUsage.keyAgreement).issue(), provider);
    }
    return !kind.equals(KemId.MLKEM768_X25519.keyAlgorithm())
        ? Flow.identity(Peers.CA.issue(kind, Peers.NAME), provider)
        : AuthKem.rawIdentity(generate(kind, provider));
  }

  private static void runWith(
      Flow flow, KeyAlgorithm kind, CryptoProvider clientProvider, CryptoProvider serverProvider)
      throws TlsException {
    Identity serverKey = certified(kind, serverProvider);
    Identity clientKey = certified(kind, clientProvider);
    ClientConfig.Builder client = flow.client(clientProvider, serverKey, clientKey);
    ServerConfig.Builder server = flow.server(serverProvider, serverKey);
    if (serverKey.credential().chain().isEmpty()) {
      client.verifier(PeerVerifier.pinnedRawKeys(List.of(serverKey.credential().publicKey())));
      if (flow.mutual) {
        server.requireClientCertificate(
            PeerVerifier.pinnedRawKeys(List.of(clientKey.credential().publicKey())));
      }
    }
    assertEquals(
        kind,
        flow.assertRuns(Link.of(client, server))
            .clientInfo()
            .peerScheme()
            .orElseThrow()
            .keyAlgorithm());
  }

  @ParameterizedTest
  @EnumSource
  void everyScheme(Flow flow) throws TlsException {
    assertEquals(9, KINDS.size());
    for (KeyAlgorithm kind : KINDS) {
      runWith(flow, kind, Peers.PROVIDER, Peers.PROVIDER);
    }
  }

  @ParameterizedTest
  @EnumSource
  void tinkMeetsBouncyCastle(Flow flow) throws TlsException {
    CryptoProvider tink = CryptoProvider.find("tink");
    List<KemScheme> shared = AuthKemProfile.DEFAULT.schemesOn(tink);
    assertTrue(shared.size() >= 4);
    for (KemScheme scheme : shared) {
      runWith(flow, scheme.kem().keyAlgorithm(), tink, Peers.PROVIDER);
      runWith(flow, scheme.kem().keyAlgorithm(), Peers.PROVIDER, tink);
    }
  }

  @Test
  void filesUnderAPostQuantumIssuer(@TempDir Path folder) throws IOException {
    TestCa ca = TestCa.create(KeyAlgorithm.ML_DSA_65);
    TestLeaf.PemFiles files =
        ca.issue(KeyAlgorithm.ML_KEM_768, Peers.NAME)
            .writePem(Files.createDirectory(folder.resolve("a")));
    Identity loaded = AuthKem.loadIdentity(files.certificates(), files.key());
    Flow.SERVER.assertRuns(
        Link.of(
            Flow.SERVER.client().trust(TrustRoots.of(List.of(ca.certificate()))),
            Flow.SERVER.server(Peers.PROVIDER, loaded)));

    TestLeaf.PemFiles other =
        ca.issue(KeyAlgorithm.ML_KEM_768, Peers.NAME)
            .writePem(Files.createDirectory(folder.resolve("b")));
    assertThrows(
        KeyFileException.class, () -> AuthKem.loadIdentity(files.certificates(), other.key()));
    TestLeaf.PemFiles unfit =
        ca.draft(KeyAlgorithm.X25519)
            .keyUsage(KeyUsage.digitalSignature)
            .issue()
            .writePem(Files.createDirectory(folder.resolve("unfit")));
    String message =
        assertThrows(
                KeyFileException.class,
                () -> AuthKem.loadIdentity(unfit.certificates(), unfit.key()))
            .getMessage();
    assertTrue(message.contains("key usage"), message);
    TestLeaf.PemFiles signing =
        ca.issue(KeyAlgorithm.P_256, Peers.NAME)
            .writePem(Files.createDirectory(folder.resolve("c")));
    assertInstanceOf(
        SigningKey.class, AuthKem.loadIdentity(signing.certificates(), signing.key()).key());
  }

  @Test
  void itIsOptInOnBothSides() throws TlsException {
    ServerConfig both = Flow.SERVER.server().identity(Peers.SERVER).build();
    for (ProtocolVersion version : ProtocolVersion.values()) {
      assertEquals(
          Authentication.SIGNATURE,
          Link.of(Peers.client(version).build(), both).connect().clientInfo().authentication());
    }
    Flow.SERVER.assertRuns(Link.of(Flow.SERVER.client().build(), both));
    assertEquals(
        Authentication.SIGNATURE,
        Link.of(Flow.ABBREVIATED.client(), Peers.server()).connect().clientInfo().authentication());
    Link.of(Peers.client(), Flow.SERVER.server())
        .assertServerRefuses(NO_USABLE_IDENTITY, HANDSHAKE_FAILURE);
    assertThrows(ConfigException.class, () -> ServerConfig.builder().identity(SERVER_KEY).build());
    assertThrows(ConfigException.class, () -> Flow.SERVER.client().identity(Peers.CLIENT).build());
    assertThrows(
        ConfigException.class,
        () ->
            Flow.SERVER
                .server(Peers.PROVIDER, Flow.identity(KeyAlgorithm.P_256, Peers.NAME))
                .build());
  }

  @ParameterizedTest
  @EnumSource
  void composesWithExportersKeyUpdatesAndResumption(Flow flow) throws TlsException {
    ClientConfig client = flow.client().cipherSuites(CipherSuite.TLS_AES_256_GCM_SHA384).build();
    ServerConfig server = flow.server().build();
    Link link = flow.assertRuns(Link.of(client, server));
    assertEquals(
        link.client.connection.exportKeyingMaterial("label", null, 32),
        link.server.connection.exportKeyingMaterial("label", null, 32));
    link.server.connection.updateKeys();
    link.connect();
    assertTrue(flow.assertRuns(Link.of(client, server)).serverInfo().isResumed());
  }

  @ParameterizedTest
  @EnumSource
  void composesWithRetryAndWithEch(Flow flow) throws TlsException {
    // A retry drops the early certificate, so a server that needs one runs in full.
    Flow afterRetry = flow == Flow.ABBREVIATED_MUTUAL ? Flow.MUTUAL : flow;
    assertTrue(
        afterRetry
            .assertRuns(Link.of(flow.client(), flow.server().groups(NamedGroup.SECP256R1)))
            .clientInfo()
            .wasRetried());

    EchKey key = EchKey.generate("public.example");
    ClientConfig client = flow.client().with(Ech.client(key.configs())).noResumption().build();
    ServerConfig.Builder server =
        flow.server()
            .identity(Peers.identity(KeyAlgorithm.P_256, "public.example"))
            .with(Ech.server(EchKeys.of(key)));
    Link link = flow.assertRuns(Link.of(client, server.build()));
    assertEquals(EchStatus.ACCEPTED, Ech.status(link.clientInfo()));
    assertFalse(
        link.client
            .wireAsText()
            .contains(
                new String(
                    JdkHash.sha256(SERVER_KEY.credential().publicKey().encoded()), ISO_8859_1)));
    afterRetry.assertRuns(Link.of(client, server.groups(NamedGroup.SECP256R1).build()));

    server
        .with(Ech.server(EchKeys.of(EchKey.generate("public.example"))))
        .groups(NamedGroup.X25519);
    Link.of(client, server.build()).assertClientRefuses(EchProblem.ECH_REJECTED, ECH_REQUIRED);
  }

  @Test
  void underEchTheEarlyCertificateIsPaddedToo() throws TlsException {
    EchKey key = EchKey.generate("public.example");
    Flow flow = Flow.ABBREVIATED_MUTUAL;
    Link link =
        Link.of(
            flow.client().with(Ech.client(key.configs())),
            flow.server().with(Ech.server(EchKeys.of(key))));
    link.server.input(link.client.output());
    // Each record has a header of 5 bytes and a tag of 16.
    assertEquals(
        List.of(0),
        link.client.sent.stream()
            .filter(record -> record[0] == 23)
            .map(record -> (record.length - 21) % 512)
            .toList());
    flow.assertRuns(link);
  }

  @ParameterizedTest
  @EnumSource
  void decapsulationCanPause(Flow flow) throws TlsException {
    Deque<Runnable> answers = new ArrayDeque<>();
    UnaryOperator<Identity> remote =
        identity ->
            Identity.of(
                identity.credential(),
                new ReceiverKey() {
                  @Override
                  public HpkePublicKey publicKey() {
                    return ((ReceiverKey) identity.key()).publicKey();
                  }

                  @Override
                  public CompletionStage<Receiver> receiver(Hpke hpke, byte[] enc) {
                    CompletableFuture<Void> gate = new CompletableFuture<>();
                    answers.add(() -> gate.complete(null));
                    return gate.thenCompose(
                        opened -> ((ReceiverKey) identity.key()).receiver(hpke, enc));
                  }
                });
    Link link =
        Link.of(
            flow.client(Peers.PROVIDER, SERVER_KEY, remote.apply(CLIENT_KEY)),
            flow.server(Peers.PROVIDER, remote.apply(SERVER_KEY)));
    for (int pause = 0; pause < (flow.mutual ? 2 : 1); pause++) {
      assertFalse(link.pump().client.connection.isEstablished());
      answers.removeFirst().run();
    }
    flow.assertRuns(link);
  }

  @ParameterizedTest
  @CsvSource({
    "SERVER,false,2",
    "SERVER,true,1",
    "MUTUAL,false,3",
    "MUTUAL,true,2",
    "ABBREVIATED,false,1",
    "ABBREVIATED_MUTUAL,false,1"
  })
  void writingBeforeConfirmationIsAnOption(Flow flow, boolean optIn, int roundTrips)
      throws TlsException {
    AuthKem.ClientBuilder addon = flow.addon(SERVER_KEY);
    Link link =
        Link.of(
            flow.client().with((optIn ? addon.writeBeforeServerFinished() : addon).build()),
            flow.server());
    for (int trip = 0; trip < roundTrips; trip++) {
      assertFalse(link.client.connection.canSend());
      link.server.input(link.client.output());
      link.client.input(link.server.output());
    }
    assertEquals(!optIn, link.client.connection.isEstablished());
    assertEquals(
        !optIn,
        link.client.connection.provisionalInfo().orElseThrow().peerCredential().isPresent());
    assertFalse(optIn && link.server.connection.canSend());
    link.assertDelivers(link.client, new byte[] {1});
    flow.assertRuns(link);
  }

  @Test
  void aStaleStoredKeyFallsBackToAFullHandshake() throws TlsException {
    Identity old = Flow.identity(KeyAlgorithm.ML_KEM_768, Peers.NAME);
    Flow.SERVER.assertRuns(
        Link.of(Flow.ABBREVIATED.client(Peers.PROVIDER, old, CLIENT_KEY), Flow.SERVER.server()));
    Flow.MUTUAL.assertRuns(
        Link.of(
            Flow.ABBREVIATED_MUTUAL.client(Peers.PROVIDER, old, CLIENT_KEY), Flow.MUTUAL.server()));
    Link.of(ClientConfig.builder().with(Flow.ABBREVIATED.addon(old).build()), Flow.SERVER.server())
        .assertClientRefuses(CertificateProblem.PIN_MISMATCH, BAD_CERTIFICATE);
  }

  @Test
  void theServerDeclinesWhatItCannotUse() throws TlsException {
    Flow.MUTUAL.assertRuns(
        Link.of(Flow.ABBREVIATED.client().identity(CLIENT_KEY), Flow.MUTUAL.server()));
    Flow.ABBREVIATED.assertRuns(Link.of(Flow.ABBREVIATED_MUTUAL.client(), Flow.SERVER.server()));
    Flow.MUTUAL.assertRuns(
        Link.of(
            Flow.ABBREVIATED_MUTUAL.client(),
            Flow.MUTUAL.server().cipherSuites(CipherSuite.TLS_AES_256_GCM_SHA384)));
    Flow.SERVER.assertRuns(
        Link.of(Flow.SERVER.client(), Flow.SERVER.server().requestClientCertificate(Peers.ROOTS)));
  }

  @Test
  void aStoredKeyHoldsForItsNameUntilItExpires() throws TlsException {
    TestClock clock = new TestClock();
    StoredKey key =
        StoredKey.of(
            Peers.NAME, SERVER_KEY.credential().publicKey(), clock.instant().plusSeconds(60));
    ClientConfig client =
        ClientConfig.builder()
            .clock(clock)
            .with(AuthKem.clientBuilder().storedKey(key).build())
            .build();
    ServerConfig server = Flow.SERVER.server().build();
    Flow.ABBREVIATED.assertRuns(Link.of(client, server));
    new Link(client.newConnection("other.test"), server.newConnection())
        .assertClientRefuses(CertificateProblem.PIN_MISMATCH, BAD_CERTIFICATE);
    clock.advance(Duration.ofSeconds(61));
    Link.of(client, server)
        .assertClientRefuses(CertificateProblem.CERTIFICATE_EXPIRED, Alert.CERTIFICATE_EXPIRED);
    assertThrows(
        ConfigException.class,
        () -> StoredKey.of("other.test", SERVER_KEY.credential().chain().get(0)));
    assertThrows(
        ConfigException.class,
        () -> StoredKey.of(Peers.NAME, Peers.SERVER.credential().chain().get(0)));
  }

  @Test
  void aRawKeyOnANistCurveSurvivesAServerRestart() throws TlsException {
    Identity key = AuthKem.rawIdentity(generate(KeyAlgorithm.P_256, Peers.PROVIDER));
    ClientConfig client = Flow.ABBREVIATED.client(Peers.PROVIDER, key, CLIENT_KEY).build();
    for (int run = 0; run < 2; run++) {
      Flow.ABBREVIATED.assertRuns(Link.of(client, Flow.SERVER.server(Peers.PROVIDER, key).build()));
    }
  }

  @Test
  void codePointsAreReplaceable() throws TlsException {
    AuthKemProfile profile =
        AuthKemProfile.DEFAULT
            .withOnly(KemId.ML_KEM_768, KemId.X25519)
            .withSchemeCode(KemId.ML_KEM_768, 0xfe41)
            .withMessageType(48)
            .withExtensionTypes(0xff40, 0xff41);
    Flow flow = Flow.ABBREVIATED_MUTUAL;
    flow.assertRuns(
        Link.of(
            flow.client().with(flow.addon(SERVER_KEY).profile(profile).build()),
            flow.server().with(AuthKem.server(profile))));
    Link.of(Flow.SERVER.client(), Flow.SERVER.server().with(AuthKem.server(profile)))
        .assertServerRefuses(NO_USABLE_IDENTITY, HANDSHAKE_FAILURE);
    assertThrows(ConfigException.class, () -> profile.withSchemeCode(KemId.X25519, 0x0403));
    assertThrows(ConfigException.class, () -> profile.withMessageType(20));
    assertThrows(ConfigException.class, () -> profile.withExtensionTypes(51, 0xff41));
  }

  @Test
  void quicSigns() throws TlsException {
    QuicOptions options = QuicOptions.of(new byte[0]);
    QuicConnection client =
        Flow.ABBREVIATED.client().build().newQuicConnection(Peers.NAME, options);
    QuicConnection server =
        Flow.SERVER.server().identity(Peers.SERVER).build().newQuicConnection(options);
    QuicEvent.Send hello = (QuicEvent.Send) client.poll().orElseThrow();
    server.receive(hello.level(), hello.data());
    assertEquals(Authentication.SIGNATURE, server.provisionalInfo().orElseThrow().authentication());
  }

  /** A bare key on a NIST curve may sign as well, and so serves over QUIC. */
  @Test
  void overQuicNoSessionOutlivesTheStoredKey() throws TlsException {
    TestClock clock = new TestClock();
    StoredKey key =
        StoredKey.of(
            Peers.NAME, Peers.SERVER.credential().publicKey(), clock.instant().plusSeconds(60));
    ClientConfig client =
        ClientConfig.builder()
            .clock(clock)
            .with(AuthKem.clientBuilder().storedKey(key).build())
            .build();
    ServerConfig server = Peers.server().clock(clock).build();
    connectOverQuic(client, server);
    assertTrue(connectOverQuic(client, server).info().isResumed());
    clock.advance(Duration.ofSeconds(61));
    assertEquals(
        CertificateProblem.CERTIFICATE_EXPIRED,
        assertThrows(TlsException.class, () -> connectOverQuic(client, server)).reason());
  }

  private static QuicConnection connectOverQuic(ClientConfig clients, ServerConfig servers)
      throws TlsException {
    QuicOptions options = QuicOptions.of(new byte[0]);
    QuicConnection client = clients.newQuicConnection(Peers.NAME, options);
    QuicConnection server = servers.newQuicConnection(options);
    for (int trip = 0; trip < 2; trip++) {
      deliver(client, server);
      deliver(server, client);
    }
    return client;
  }

  private static void deliver(QuicConnection from, QuicConnection to) throws TlsException {
    for (Optional<QuicEvent> next = from.poll(); next.isPresent(); next = from.poll()) {
      if (next.get() instanceof QuicEvent.Send send) {
        to.receive(send.level(), send.data());
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void onlyAnAbbreviatedHandshakeHasHalfRttData(Flow flow) throws TlsException {
    for (boolean enabled : List.of(false, true)) {
      Link link =
          Link.of(flow.client(), enabled ? flow.server().enableHalfRttData() : flow.server());
      link.server.input(link.client.output());
      assertEquals(enabled && flow.abbreviated, link.server.connection.canSend());
      if (link.server.connection.canSend()) {
        link.assertDelivers(link.server, new byte[100]);
        assertFalse(link.server.connection.isEstablished());
      }
      flow.assertRuns(link);
    }
  }

  @Test
  void noCertificateIsRequestedAfterTheHandshake() throws TlsException {
    Link link =
        Link.of(
                Flow.SERVER.client().enablePostHandshakeAuthentication(),
                Flow.SERVER.server().postHandshakeClientCertificate(Peers.ROOTS))
            .connect();
    assertFalse(((ServerConnection) link.server.connection).canRequestClientCertificate());
  }
}
