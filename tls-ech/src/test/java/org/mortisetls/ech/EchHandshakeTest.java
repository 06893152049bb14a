package org.mortisetls.ech;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mortisetls.api.error.Alert.BAD_CERTIFICATE;
import static org.mortisetls.api.error.Alert.DECRYPT_ERROR;
import static org.mortisetls.api.error.Misbehavior.WRONG_FINISHED;
import static org.mortisetls.core.internal.spi.ExtensionType.PRE_SHARED_KEY;
import static org.mortisetls.core.internal.spi.MessageType.FINISHED;
import static org.mortisetls.ech.EchPeers.KEY;
import static org.mortisetls.ech.EchPeers.PUBLIC_NAME;
import static org.mortisetls.ech.EchPeers.assertAccepted;
import static org.mortisetls.ech.EchPeers.assertRejected;
import static org.mortisetls.ech.EchPeers.client;
import static org.mortisetls.ech.EchPeers.outerHello;
import static org.mortisetls.ech.EchPeers.plainServer;
import static org.mortisetls.ech.EchPeers.server;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mortisetls.api.NamedGroup;
import org.mortisetls.api.ProtocolVersion;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.error.Alert;
import org.mortisetls.api.error.CertificateProblem;
import org.mortisetls.api.error.ConfigException;
import org.mortisetls.api.error.Incompatibility;
import org.mortisetls.api.error.LocalFailure;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.api.hpke.AeadId;
import org.mortisetls.api.hpke.HpkeSuite;
import org.mortisetls.api.hpke.KdfId;
import org.mortisetls.api.hpke.KemId;
import org.mortisetls.api.key.Secret;
import org.mortisetls.core.Acceptor;
import org.mortisetls.core.ClientConfig;
import org.mortisetls.core.ClientConnection;
import org.mortisetls.core.QuicConnection;
import org.mortisetls.core.ServerConfig;
import org.mortisetls.core.ServerConnection;
import org.mortisetls.core.TlsStream;
import org.mortisetls.core.handshake.ClientAddon;
import org.mortisetls.core.internal.handshake.MessageFilter;
import org.mortisetls.core.internal.spi.ClientHello;
import org.mortisetls.core.internal.spi.ExtensionType;
import org.mortisetls.core.internal.wire.ExtensionBodies;
import org.mortisetls.core.internal.wire.OfferedPsks;
import org.mortisetls.core.quic.EncryptionLevel;
import org.mortisetls.core.quic.QuicEvent;
import org.mortisetls.core.quic.QuicOptions;
import org.mortisetls.core.session.ClientSessionCache;
import org.mortisetls.core.testing.Link;
import org.mortisetls.core.testing.Peers;
import org.mortisetls.core.testing.Tamper;
import org.mortisetls.core.trust.PeerVerifier;
import org.mortisetls.core.trust.ServerName;
import org.mortisetls.hpke.Hpke;
import org.mortisetls.hpke.HpkePublicKey;
import org.mortisetls.hpke.Receiver;
import org.mortisetls.hpke.ReceiverKey;

class EchHandshakeTest {
  private static final EchKey STALE = EchKey.generate(PUBLIC_NAME);

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theWireShowsNeitherTheNameNorTheProtocol(boolean retry) throws TlsException {
    ClientConfig client = client(KEY).applicationProtocols("secret-protocol").build();
    ServerConfig server = server(KEY).applicationProtocols("secret-protocol").build();
    for (boolean resumed : List.of(false, true)) {
      NamedGroup group =
          !retry ? NamedGroup.X25519 : resumed ? NamedGroup.SECP384R1 : NamedGroup.SECP256R1;
      Link link = assertAccepted(Link.of(client, server.toBuilder().groups(group).build()));
      assertEquals(
          List.of(resumed, retry),
          List.of(link.serverInfo().isResumed(), link.serverInfo().wasRetried()));
      assertEquals(Optional.of(ServerName.of(Peers.NAME)), link.serverInfo().serverName());
      assertEquals(Optional.of("secret-protocol"), link.clientInfo().applicationProtocol());
      String wire = link.client.wireAsText() + link.server.wireAsText();
      assertTrue(wire.contains(PUBLIC_NAME));
      assertFalse(wire.contains(Peers.NAME) || wire.contains("secret-protocol"));
    }
  }

  @Test
  void thePublicNameIsSentAlthoughTheRealOneIsNot() throws TlsException {
    Link link = assertAccepted(Link.of(client(KEY).sendServerName(false), server(KEY)));
    assertEquals(Optional.empty(), link.serverInfo().serverName());
    assertTrue(link.client.wireAsText().contains(PUBLIC_NAME));
    assertRejected(Link.of(client(STALE).sendServerName(false), server(KEY)).pump());
  }

  @Test
  void retryRequestHasNoCookieOnceEchIsAccepted() throws TlsException {
    for (EchKey known : List.of(KEY, STALE)) {
      Link link = Link.of(client(known), server(KEY).groups(NamedGroup.SECP256R1)).pump();
      assertEquals(known.equals(STALE), outerHello(link, 2).extensions().has(ExtensionType.COOKIE));
    }
  }

  @Test
  void namesUpToTheMaximumGiveHellosOfOneSize() throws TlsException {
    ClientConfig client = client(EchPeers.keyWithId(1)).build();
    List<String> names = new ArrayList<>(List.of(PUBLIC_NAME, "192.0.2.1"));
    IntStream.rangeClosed(1, 62).forEach(length -> names.add("a".repeat(length) + ".b"));
    Set<Integer> sizes = new HashSet<>();
    for (String name : names) {
      sizes.add(new Link.End(client.newConnection(name)).output().length);
    }
    assertEquals(1, sizes.size(), sizes::toString);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void theSizeDoesNotTellWhetherTheCoverProtocolsAreTheRealOnes(boolean tls12) throws TlsException {
    ClientConfig.Builder client = client(KEY);
    if (!tls12) {
      client.versions(ProtocolVersion.TLS_1_3);
    }
    for (int length = 1; length <= 32; length++) { // Every place within a padding block.
      String filler = "f".repeat(length);
      Set<Integer> sizes = new HashSet<>();
      for (String hidden : List.of("h2", "h3")) {
        ClientConfig config =
            client.coverProtocols("h2", filler).applicationProtocols(hidden, filler).build();
        sizes.add(new Link.End(config.newConnection(Peers.NAME)).output().length);
      }
      assertEquals(1, sizes.size(), sizes::toString);
    }
  }

  @Test
  void aSessionShowsNeitherItsGroupNorItsProtocol() throws TlsException {
    Set<Integer> sizes = new HashSet<>();
    for (String protocol : List.of("h2", "http/1.1")) {
      ClientConfig client = client(KEY).applicationProtocols("h2", "http/1.1").build();
      ServerConfig server =
          server(KEY)
              .applicationProtocols(protocol)
              .groups(protocol.equals("h2") ? NamedGroup.X25519 : NamedGroup.SECP384R1)
              .build();
      assertAccepted(Link.of(client, server));
      Link resumed = assertAccepted(Link.of(client, server));
      assertTrue(resumed.clientInfo().isResumed());
      sizes.add(resumed.client.sent.get(0).length);
    }
    assertEquals(1, sizes.size(), sizes::toString);
  }

  @Test
  void protectedHandshakeRecordsArePaddedAndDataIsNot() throws TlsException {
    Link link =
        assertAccepted(
            Link.of(
                client(KEY).identity(Peers.CLIENT),
                server(KEY).requireClientCertificate(Peers.ROOTS)));
    for (Link.End end : List.of(link.client, link.server)) {
      List<Integer> sizes =
          end.sent.stream()
              .filter(record -> record[0] == 23)
              .map(record -> record.length - 21)
              .toList();
      assertTrue(
          sizes.size() > 1
              && sizes.subList(0, sizes.size() - 1).stream().allMatch(size -> size % 512 == 0),
          sizes::toString);
      assertEquals(5, sizes.get(sizes.size() - 1));
    }
  }

  @Test
  void overQuicTheProtocolIsHiddenAndARejectionYieldsNoApplicationKeys() throws TlsException {
    QuicOptions options = QuicOptions.of(new byte[0]);
    for (EchKey key : List.of(KEY, STALE)) {
      QuicConnection client =
          client(key)
              .applicationProtocols("secret-protocol")
              .coverProtocols("front")
              .sendServerName(key.equals(KEY))
              .build()
              .newQuicConnection(Peers.NAME, options);
      // A front that names no protocol still gets its retry configs through.
      MessageFilter silent =
          key.equals(KEY)
              ? MessageFilter.NONE
              : Tamper.encryptedExtensions(e -> e.remove(ExtensionType.ALPN));
      QuicConnection server =
          server(KEY)
              .applicationProtocols("secret-protocol", "front")
              .with(silent)
              .build()
              .newQuicConnection(options);
      ByteBuffer hello = ((QuicEvent.Send) client.poll().orElseThrow()).data();
      assertFalse(ISO_8859_1.decode(hello.duplicate()).toString().contains("secret-protocol"));
      server.receive(EncryptionLevel.INITIAL, hello);
      try {
        for (Optional<QuicEvent> next = server.poll(); next.isPresent(); next = server.poll()) {
          if (next.get() instanceof QuicEvent.Send send) {
            client.receive(send.level(), send.data());
          }
        }
      } catch (EchRejectedException rejection) {
        assertEquals(Optional.of(KEY.configs()), rejection.retryConfigs());
      }
      assertEquals(key.equals(KEY), client.isEstablished());
      assertEquals(key.equals(STALE), client.failure().isPresent());
      assertEquals(
          key.equals(KEY),
          Stream.generate(client::poll)
              .takeWhile(Optional::isPresent)
              .map(Optional::orElseThrow)
              .anyMatch(
                  event ->
                      (event instanceof QuicEvent.ReadKeys read
                              && read.level() == EncryptionLevel.APPLICATION)
                          || (event instanceof QuicEvent.WriteKeys write
                              && write.level() == EncryptionLevel.APPLICATION)));
    }
  }

  @Test
  void aKeyThatTheProviderCannotUseIsNotRotatedIn() {
    EchKeys keys = EchKeys.of(KEY);
    ServerConfig.builder(CryptoProvider.find("tink"))
        .identity(Peers.SERVER)
        .with(Ech.server(keys))
        .build();
    EchKey hybrid = EchKey.generate(PUBLIC_NAME, KemId.MLKEM768_X25519, 0, Peers.PROVIDER);
    assertThrows(ConfigException.class, () -> keys.replace(List.of(hybrid), List.of()));
    assertEquals(KEY.configs(), keys.published());
  }

  @Test
  void theKeyShareIsSentOnce() throws TlsException {
    ClientHello outer = outerHello(assertAccepted(Link.of(client(KEY), server(KEY))), 1);
    assertTrue(
        outer.extensions().require(OuterExtension.TYPE, OuterExtension::read).payload().length
            < 320);
  }

  @ParameterizedTest
  @CsvSource({"tink,bc", "bc,tink", "jca,tink"})
  void providersMeet(String clientProvider, String serverProvider, @TempDir Path folder)
      throws IOException {
    KEY.write(folder.resolve("ech.pem"));
    CryptoProvider provider = CryptoProvider.find(serverProvider);
    assertAccepted(
        Link.of(
            ClientConfig.builder(CryptoProvider.find(clientProvider))
                .trust(Peers.ROOTS)
                .with(Ech.client(KEY.configs())),
            ServerConfig.builder(provider)
                .identity(Peers.SERVER)
                .groups(NamedGroup.SECP256R1)
                .with(Ech.server(EchKeys.of(EchKey.load(folder.resolve("ech.pem"), provider))))));
  }

  @Test
  void aPostQuantumKey() throws TlsException {
    EchKey hybrid = EchKey.generate(PUBLIC_NAME, KemId.MLKEM768_X25519, 0, Peers.PROVIDER);
    assertAccepted(Link.of(client(hybrid), server(hybrid)));
  }

  @Test
  void earlyDataTravelsInsideWithADecoyOutside() throws TlsException {
    ClientSessionCache cache = new ClientSessionCache(1);
    ClientConfig client = client(KEY).sessionStore(cache).enableEarlyData().build();
    ServerConfig server = server(KEY).enableEarlyData(100).build();
    assertAccepted(Link.of(client, server));
    String stored = new String(cache.export(Instant.now()).exposeSecret(), ISO_8859_1);

    Link link = Link.of(client, server);
    assertEquals(
        5, ((ClientConnection) link.client.connection).writeEarlyData(ByteBuffer.allocate(5)));
    assertEquals(
        5,
        ((ServerConnection) assertAccepted(link).server.connection)
            .readEarlyData(ByteBuffer.allocate(9)));
    byte[] decoy =
        outerHello(link, 1)
            .extensions()
            .require(PRE_SHARED_KEY, OfferedPsks::read)
            .entries()
            .get(0)
            .identity();
    assertEquals(32, decoy.length);
    assertFalse(stored.contains(new String(decoy, ISO_8859_1)));

    Link stale = Link.of(client, server(STALE).enableEarlyData(100).build());
    ((ClientConnection) stale.client.connection).writeEarlyData(ByteBuffer.allocate(5));
    assertRejected(stale);
    assertEquals(
        0, ((ServerConnection) stale.server.connection).readEarlyData(ByteBuffer.allocate(9)));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void rejectionBringsRetryConfigsAndGivesNothingAway(boolean retry) throws TlsException {
    Link link =
        Link.of(
            client(STALE).identity(Peers.CLIENT),
            server(KEY)
                .requestClientCertificate(Peers.ROOTS)
                .groups(retry ? NamedGroup.SECP256R1 : NamedGroup.X25519));
    assertEquals(Optional.of(KEY.configs()), assertRejected(link).retryConfigs());
    assertEquals(EchStatus.REJECTED, Ech.status(link.serverInfo()));
    assertEquals(Optional.of(ServerName.of(PUBLIC_NAME)), link.serverInfo().serverName());
    assertEquals(Optional.empty(), link.serverInfo().peerCredential());
    assertThrows(EchRejectedException.class, () -> link.client.output(ByteBuffer.allocate(1)));
  }

  @ParameterizedTest
  @EnumSource
  void aServerWithoutEchIsARejectionToo(ProtocolVersion version) throws TlsException {
    ClientSessionCache cache = new ClientSessionCache(1);
    Secret empty = cache.export(Instant.now());
    Link link =
        Link.of(
            client(KEY).identity(Peers.CLIENT).sessionStore(cache),
            plainServer().versions(version).requestClientCertificate(Peers.ROOTS));
    assertEquals(Optional.empty(), assertRejected(link).retryConfigs());
    assertEquals(Optional.empty(), link.serverInfo().peerCredential());
    assertEquals(empty, cache.export(Instant.now()));
  }

  @Test
  void retryConfigsCountOnlyFromThePublicName() throws TlsException {
    Link.of(client(STALE), Peers.server().with(Ech.server(EchKeys.of(KEY))))
        .assertClientRefuses(CertificateProblem.NAME_MISMATCH, BAD_CERTIFICATE);
    Link.of(client(STALE), server(KEY).with(Tamper.flipLastBit(FINISHED)))
        .assertClientRefuses(WRONG_FINISHED, DECRYPT_ERROR);
  }

  @Test
  void keysRotateWithoutARestart() throws TlsException {
    EchKeys keys = EchKeys.of(STALE);
    ServerConfig server = plainServer().with(Ech.server(keys)).build();
    keys.replace(List.of(KEY), List.of(STALE));
    assertAccepted(Link.of(client(STALE).build(), server));
    assertAccepted(Link.of(client(KEY).build(), server));
    assertEquals(
        Optional.of(KEY.configs()),
        assertRejected(Link.of(client(EchKey.generate(PUBLIC_NAME)).build(), server))
            .retryConfigs());
    keys.replace(List.of(KEY), List.of());
    assertRejected(Link.of(client(STALE).build(), server));
  }

  @Test
  void collidingIdsAreEachTried() throws TlsException {
    EchKey first = EchPeers.keyWithId(7);
    EchKey second = EchPeers.keyWithId(7);
    EchKey otherKem =
        EchPeers.withId(
            Hpke.create(new HpkeSuite(KemId.P_256, KdfId.HKDF_SHA256, AeadId.AES_128_GCM))
                .generateKey(),
            7);
    for (EchKey key : List.of(first, second, otherKem)) {
      assertAccepted(Link.of(client(key), server(otherKem, first, second)));
    }
  }

  private static EchKey keyWhoseContextPasses(Function<Receiver, CompletionStage<Receiver>> step) {
    return EchKey.of(
        new ReceiverKey() {
          @Override
          public HpkePublicKey publicKey() {
            return KEY.privateKey().publicKey();
          }

          @Override
          public CompletionStage<Receiver> receiver(Hpke hpke, byte[] enc) {
            return KEY.privateKey().receiver(hpke, enc).thenCompose(step);
          }
        },
        KEY.configs());
  }

  @Test
  void theServersContextIsWipedHoweverTheHandshakeEnds() throws TlsException {
    List<Receiver> contexts = new ArrayList<>();
    ServerConfig front =
        server(
                keyWhoseContextPasses(
                    context -> {
                      contexts.add(context);
                      return completedFuture(context);
                    }))
            .build();
    assertAccepted(Link.of(client(KEY).build(), front));
    assertRejected(
        Link.of(client(EchPeers.keyWithId(KEY.configs().configs().get(0).id())).build(), front));
    Acceptor refusing =
        Acceptor.of(
            front,
            hello -> {
              throw new TlsException(Incompatibility.NO_COMMON_VERSION);
            });
    new Link(client(KEY).build().newConnection(Peers.NAME), refusing.newConnection())
        .assertServerRefuses(Incompatibility.NO_COMMON_VERSION, Alert.PROTOCOL_VERSION);

    assertEquals(3, contexts.size());
    for (Receiver context : contexts) {
      assertEquals(
          "the context was wiped",
          assertThrows(IllegalStateException.class, () -> context.export(new byte[0], 1))
              .getMessage());
    }
  }

  @Test
  void aKeyThatAnswersLaterPausesTheHandshake() throws TlsException {
    CompletableFuture<Void> gate = new CompletableFuture<>();
    EchKey slow = keyWhoseContextPasses(context -> gate.thenApply(opened -> context));
    Link link = Link.of(client(KEY), server(slow)).pump();
    assertTrue(link.server.connection.pause().isPresent());
    gate.complete(null);
    assertAccepted(link);
  }

  @Test
  void theAcceptorSeesTheInnerHello() throws TlsException {
    ServerConfig front = server(KEY).build();
    ServerConfig backend = Peers.server().build();
    List<String> seen = new ArrayList<>();
    Acceptor acceptor =
        Acceptor.of(
            front,
            hello -> {
              seen.add(hello.serverName().orElseThrow() + " " + hello.applicationProtocols());
              return completedFuture(backend);
            });
    ClientConfig client = client(KEY).applicationProtocols("h2").build();
    assertAccepted(new Link(client.newConnection(Peers.NAME), acceptor.newConnection()));
    assertEquals(List.of(Peers.NAME + " [h2]"), seen);
    new Link(
            client.newConnection(Peers.NAME),
            Acceptor.of(hello -> completedFuture(front)).newConnection())
        .assertServerRefuses(LocalFailure.INTERNAL_ERROR, Alert.INTERNAL_ERROR);
  }

  @Test
  void greaseChangesNothingAndIsRepeatedOnRetry() throws TlsException {
    for (ServerConfig.Builder server : List.of(plainServer(), server(KEY))) {
      Link link =
          Link.of(Peers.client().with(Ech.grease()), server.groups(NamedGroup.SECP256R1)).connect();
      assertEquals(EchStatus.GREASE, Ech.status(link.clientInfo()));
      assertTrue(outerHello(link, 1).extensions().has(OuterExtension.TYPE));
      assertTrue(
          outerHello(link, 1)
              .extensions()
              .agreesWith(outerHello(link, 2).extensions(), OuterExtension.TYPE));
    }
    assertEquals(
        EchStatus.NONE, Ech.status(Link.of(Peers.client(), server(KEY)).connect().serverInfo()));
  }

  @Test
  void aClientToldToUseEchNeverShowsTheName() throws TlsException {
    EchConfigList unusable = EchConfigList.parse(new byte[] {0, 4, 1, 1, 0, 0});
    EchConfigList lowOrder =
        EchConfigList.of(
            List.of(
                EchConfig.of(
                    1,
                    assertDoesNotThrow(() -> HpkePublicKey.of(KemId.X25519, new byte[32])),
                    KEY.configs().configs().get(0).suites(),
                    PUBLIC_NAME,
                    0)));
    EchConfigSource failing =
        name -> {
          throw new IOException("no answer");
        };
    for (ClientAddon addon :
        List.of(
            Ech.client(unusable),
            Ech.client(lowOrder),
            Ech.client(name -> Optional.empty()),
            Ech.client(failing),
            Ech.clientWherePublished(failing),
            Ech.clientWherePublished(name -> Optional.of(unusable)))) {
      ClientConfig client = Peers.client().with(addon).build();
      assertEquals(
          EchProblem.NO_USABLE_ECH_CONFIG,
          assertThrows(TlsException.class, () -> client.newConnection(Peers.NAME)).reason());
    }
    Ech.Dialer never =
        () -> {
          throw new AssertionError("dialled");
        };
    assertThrows(
        TlsException.class,
        () -> Ech.connect(Peers.client().build(), name -> Optional.empty(), Peers.NAME, never));
    assertThrows(
        ConfigException.class, () -> client(KEY).versions(ProtocolVersion.TLS_1_2).build());
  }

  @Test
  void theHelperRetriesOnceAndOnlyWithEch() throws Exception {
    ServerConfig current = server(KEY).build();
    try (TlsStream stream = connectTo(List.of(current, current))) {
      assertEquals(EchStatus.ACCEPTED, Ech.status(stream.info()));
    }
    assertThrows(
        EchRejectedException.class,
        () -> connectTo(List.of(current, server(EchKey.generate(PUBLIC_NAME)).build())));
    assertThrows(EchRejectedException.class, () -> connectTo(List.of(plainServer().build())));
  }

  /** Each dial meets the next of {@code servers}, and all of them must be met. */
  private static TlsStream connectTo(List<ServerConfig> servers) throws IOException {
    Iterator<ServerConfig> unmet = servers.iterator();
    ExecutorService threads = Executors.newCachedThreadPool();
    try (ServerSocket listener = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return Ech.connect(
          Peers.client().build(),
          name -> Optional.of(STALE.configs()),
          Peers.NAME,
          () -> {
            ServerConfig server = unmet.next();
            Socket socket = new Socket(listener.getInetAddress(), listener.getLocalPort());
            Socket accepted = listener.accept();
            var unused =
                threads.submit(
                    () -> {
                      try (TlsStream stream = TlsStream.server(server, accepted)) {
                        return stream.input().read();
                      }
                    });
            return socket;
          });
    } finally {
      threads.shutdown();
      assertFalse(unmet.hasNext());
    }
  }

  @Test
  void aServerWithoutEchIsExplained() throws TlsException {
    String message =
        Link.of(client(KEY), Peers.server())
            .assertClientRefuses(CertificateProblem.NAME_MISMATCH, BAD_CERTIFICATE)
            .getMessage();
    assertEquals(
        "name mismatch: wanted %s, found %s; the server rejected ECH, so the public name was wanted"
            .formatted(PUBLIC_NAME, Peers.NAME),
        message);
  }

  @Test
  void aRefusalThatComesLaterIsExplainedToo() throws TlsException {
    PeerVerifier later =
        claim -> CompletableFuture.failedFuture(new TlsException(CertificateProblem.NAME_MISMATCH));
    assertEquals(
        "name mismatch: the server rejected ECH, so the public name was wanted",
        Link.of(client(KEY).verifier(later), Peers.server())
            .assertClientRefuses(CertificateProblem.NAME_MISMATCH, BAD_CERTIFICATE)
            .getMessage());
  }

  @Test
  void theOuterHelloShowsTheCoverProtocolsAndNoOthers() throws TlsException {
    Link link =
        Link.of(
                client(KEY).applicationProtocols("secret-protocol").coverProtocols("h2"),
                server(KEY).applicationProtocols("h2", "secret-protocol"))
            .connect();
    assertEquals(
        List.of("h2"),
        link.firstHello().extensions().require(ExtensionType.ALPN, ExtensionBodies::readProtocols));
    assertEquals(Optional.of("secret-protocol"), link.serverInfo().applicationProtocol());
  }
}
