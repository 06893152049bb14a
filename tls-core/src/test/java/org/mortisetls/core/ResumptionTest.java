package org.mortisetls.core;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mortisetls.api.ProtocolVersion.TLS_1_2;
import static org.mortisetls.core.testing.Peers.client;
import static org.mortisetls.core.testing.Peers.server;

import java.io.IOException;
import java.security.SecureRandom;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mortisetls.api.CipherSuite;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.api.NamedGroup;
import org.mortisetls.api.ProtocolVersion;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.error.Alert;
import org.mortisetls.api.error.Misbehavior;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.api.key.Secret;
import org.mortisetls.core.handshake.ConnectionInfo;
import org.mortisetls.core.internal.session.Session;
import org.mortisetls.core.internal.session.SessionFormat;
import org.mortisetls.core.internal.spi.ClientHello;
import org.mortisetls.core.internal.spi.ClientHelloSeam;
import org.mortisetls.core.internal.spi.CodeList;
import org.mortisetls.core.internal.spi.ExtensionType;
import org.mortisetls.core.internal.spi.Extensions;
import org.mortisetls.core.internal.spi.Message;
import org.mortisetls.core.internal.spi.MessageType;
import org.mortisetls.core.keys.Identity;
import org.mortisetls.core.keys.ReplaceableIdentities;
import org.mortisetls.core.session.ClientSessionCache;
import org.mortisetls.core.session.ClientSessionStore;
import org.mortisetls.core.session.ServerSessionStore;
import org.mortisetls.core.session.TicketKey;
import org.mortisetls.core.session.TicketKeys;
import org.mortisetls.core.testing.Link;
import org.mortisetls.core.testing.Peers;
import org.mortisetls.core.testing.Tamper;
import org.mortisetls.core.testing.TestClock;
import org.mortisetls.core.trust.PeerVerifier;
import org.mortisetls.core.trust.TrustRoots;
import org.mortisetls.fixtures.TestCa;

/** When a session is resumed, and above all when it is not. */
class ResumptionTest {
  private final TestClock clock = new TestClock();
  private final TicketKeys fleetKeys = TicketKeys.of(TicketKey.generate(new SecureRandom()));

  private static boolean resumes(ClientConfig client, ServerConfig server) throws TlsException {
    Link link = Link.of(client, server).connect();
    assertEquals(link.clientInfo().isResumed(), link.serverInfo().isResumed());
    return link.clientInfo().isResumed();
  }

  static Stream<Arguments> kinds() {
    return Stream.of(ProtocolVersion.values())
        .flatMap(version -> Stream.of(Arguments.of(version, true), Arguments.of(version, false)));
  }

  private ServerConfig.Builder resuming(boolean stateless) {
    return (stateless
            ? server().ticketKeys(fleetKeys)
            : server().sessionStore(ServerSessionStore.inMemory(16)))
        .clock(clock);
  }

  @ParameterizedTest
  @MethodSource("kinds")
  void resumesAgainAndAgainWithBothIdentities(ProtocolVersion version, boolean stateless)
      throws TlsException {
    ClientConfig client = client(version).identity(Peers.CLIENT).build();
    ServerConfig server =
        resuming(stateless)
            .requireClientCertificate(Peers.ROOTS)
            .groups(NamedGroup.SECP384R1)
            .build();
    Link first = Link.of(client, server).connect();
    for (int i = 0; i < 4; i++) {
      Link link = Link.of(client, server).connect();
      assertTrue(link.clientInfo().isResumed());
      assertFalse(link.clientInfo().wasRetried());
      assertEquals(first.clientInfo().verifiedPath(), link.clientInfo().verifiedPath());
      assertEquals(
          Peers.CLIENT.credential().chain(),
          link.serverInfo().peerCredential().orElseThrow().chain());
    }
  }

  @ParameterizedTest
  @EnumSource
  void aResumedHandshakeNamesTheRawKeyType(ProtocolVersion version) throws TlsException {
    List<byte[]> named = new ArrayList<>();
    Consumer<Extensions.Builder> note =
        e -> e.build().body(ExtensionType.SERVER_CERTIFICATE_TYPE).ifPresent(named::add);
    ClientConfig client =
        client(version)
            .verifier(PeerVerifier.pinnedRawKeys(List.of(Peers.SERVER.credential().publicKey())))
            .build();
    ServerConfig server =
        server()
            .identity(Peers.rawKey(Peers.SERVER))
            .with(
                version == ProtocolVersion.TLS_1_3
                    ? Tamper.encryptedExtensions(note)
                    : Tamper.serverHello(Tamper.extensions(note)))
            .build();
    assertFalse(resumes(client, server));
    named.clear();
    assertTrue(resumes(client, server));
    assertArrayEquals(new byte[][] {{2}}, named.toArray(byte[][]::new));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void resumesAcrossARetry(boolean stateless) throws TlsException {
    ClientConfig client = client().build();
    ServerConfig server = resuming(stateless).build();
    assertFalse(resumes(client, server));
    ConnectionInfo info =
        Link.of(client, server.toBuilder().groups(NamedGroup.SECP256R1).build())
            .connect()
            .serverInfo();
    assertTrue(info.isResumed() && info.wasRetried());
  }

  @ParameterizedTest
  @MethodSource("kinds")
  void serverRefusesASessionOfAnotherPolicy(ProtocolVersion version, boolean stateless)
      throws TlsException {
    ServerConfig open = resuming(stateless).build();
    TrustRoots wider = Peers.ROOTS.plus(TrustRoots.of(List.of(TestCa.create().certificate())));
    List<ServerConfig> policies =
        List.of(
            open,
            open.toBuilder().requestClientCertificate(Peers.ROOTS).build(),
            open.toBuilder().requireClientCertificate(Peers.ROOTS).build(),
            open.toBuilder().requireClientCertificate(wider).build());
    for (ServerConfig issuer : policies) {
      for (ServerConfig later : policies) {
        ClientConfig client = client(version).identity(Peers.CLIENT).build();
        assertFalse(resumes(client, issuer));
        assertEquals(issuer.equals(later), resumes(client, later));
      }
    }
  }

  @ParameterizedTest
  @MethodSource("kinds")
  void serverRefusesASessionOfAnotherName(ProtocolVersion version, boolean stateless)
      throws TlsException {
    ClientConfig client = client(version).build();
    ServerConfig server = resuming(stateless).build();
    assertFalse(resumes(client, server));
    assertFalse(resumes(client.toBuilder().sendServerName(false).build(), server));
  }

  @ParameterizedTest
  @EnumSource
  void clientOffersASessionOnlyUnderItsNameTrustAndIdentity(ProtocolVersion version)
      throws TlsException {
    ServerConfig server =
        ServerConfig.builder()
            .identity(Peers.identity(KeyAlgorithm.P_256, Peers.NAME, "other.test"))
            .build();
    ClientConfig careless =
        client(version)
            .sendServerName(false)
            .verifier(PeerVerifier.dangerousAcceptAnything())
            .build();
    assertFalse(resumes(careless, server));
    assertFalse(resumes(careless.toBuilder().trust(Peers.ROOTS).build(), server));
    assertFalse(
        resumes(
            careless.toBuilder().verifier(claim -> completedFuture(List.of())).build(), server));
    assertFalse(
        resumes(
            careless.toBuilder().verifier(claim -> completedFuture(List.of())).build(), server));
    assertFalse(resumes(careless.toBuilder().identity(Peers.CLIENT).build(), server));
    assertFalse(
        new Link(careless.newConnection("other.test"), server.newConnection())
            .connect()
            .clientInfo()
            .isResumed());
    assertTrue(resumes(careless, server));
  }

  @ParameterizedTest
  @MethodSource("kinds")
  void anIdentityReplacedInMidHandshakeIsNotResumedAsTheOldOne(
      ProtocolVersion version, boolean stateless) throws TlsException {
    Identity successor = Peers.identity(KeyAlgorithm.P_256, "successor.test");
    ReplaceableIdentities identities = new ReplaceableIdentities(List.of(Peers.CLIENT));
    ClientConfig client = client(version).identitySource(identities).build();
    ServerConfig server = resuming(stateless).requireClientCertificate(Peers.ROOTS).build();
    Link overtaken = Link.of(client, server);
    identities.replace(List.of(successor));
    assertEquals(
        Optional.of(successor.credential()), overtaken.connect().serverInfo().peerCredential());

    identities.replace(List.of(Peers.CLIENT));
    assertEquals(
        Optional.of(Peers.CLIENT.credential()),
        Link.of(client, server).connect().serverInfo().peerCredential());
    assertTrue(resumes(client, server));
  }

  @ParameterizedTest
  @MethodSource("kinds")
  void serverLetsSessionsExpire(ProtocolVersion version, boolean stateless) throws TlsException {
    ClientConfig client = client(version).build();
    ServerConfig server = resuming(stateless).sessionLifetime(Duration.ofHours(1)).build();
    assertFalse(resumes(client, server));
    clock.advance(Duration.ofMinutes(61));
    assertFalse(resumes(client, server));
  }

  @Test
  void aChainOfTicketsEndsAWeekAfterItsCertificateCheck() throws TlsException {
    ClientConfig client = client().clock(clock).build();
    ServerConfig server =
        server().ticketKeys(fleetKeys).sessionLifetime(Duration.ofDays(7)).build();
    List<Boolean> resumed = new ArrayList<>();
    for (int i = 0; i < 4; i++) {
      resumed.add(resumes(client, server));
      clock.advance(Duration.ofDays(3));
    }
    assertEquals(List.of(false, true, true, false), resumed);
  }

  @ParameterizedTest
  @EnumSource
  void aFleetSharesItsKeysAndRotatesThem(ProtocolVersion version) throws TlsException {
    TicketKey old = TicketKey.generate(new SecureRandom());
    TicketKey fresh = TicketKey.generate(new SecureRandom());
    ClientConfig client = client(version).build();
    assertFalse(resumes(client, server().ticketKeys(TicketKeys.of(old)).build()));
    assertTrue(
        resumes(
            client,
            ServerConfig.builder(CryptoProvider.find("jca"))
                .identity(Peers.SERVER)
                .ticketKeys(TicketKeys.of(fresh, TicketKey.decode(old.encode())))
                .build()));
    assertFalse(resumes(client, server().build()));
  }

  @Test
  void rotatingKeysOpenForOneMorePeriod() {
    TicketKeys keys = TicketKeys.rotating(Duration.ofHours(1));
    SecureRandom random = new SecureRandom();
    IntFunction<List<TicketKey>> atMinute =
        minute -> keys.current(clock.instant().plusSeconds(60L * minute), random);
    TicketKey first = atMinute.apply(0).get(0);
    assertEquals(List.of(first), atMinute.apply(59));
    assertEquals(1, atMinute.apply(119).indexOf(first));
    assertFalse(atMinute.apply(120).contains(first));
    assertEquals(1, atMinute.apply(1000).size());
  }

  @Property(tries = 60, seed = "5077")
  void aDamagedTicketOrSessionFallsBack(
      @ForAll ProtocolVersion version,
      @ForAll boolean inTicket,
      @ForAll @IntRange(max = 5000) int place)
      throws TlsException {
    Consumer<byte[]> damage = bytes -> bytes[place % bytes.length] ^= 0x10;
    ClientSessionCache cache = new ClientSessionCache(1);
    ClientConfig client =
        client(version)
            .sessionStore(
                new ClientSessionStore() {
                  @Override
                  public void put(String key, Secret session, Instant expiry) {
                    if (inTicket) {
                      Session s = SessionFormat.decode(session).orElseThrow();
                      damage.accept(s.handle().ticket());
                      cache.put(key, SessionFormat.encode(s), expiry);
                    } else {
                      damage.accept(session.exposeSecret());
                      cache.put(key, session, expiry);
                    }
                  }

                  @Override
                  public Optional<Secret> take(String key) {
                    return cache.take(key);
                  }
                })
            .build();
    ServerConfig server = server().build();
    assertFalse(resumes(client, server));
    assertFalse(resumes(client, server));
  }

  @ParameterizedTest
  @EnumSource
  void aCacheCarriesSessionsToAnotherRun(ProtocolVersion version) throws IOException {
    ServerConfig server = server().build();
    ClientSessionCache first = new ClientSessionCache(4);
    assertFalse(resumes(client(version).sessionStore(first).build(), server));
    ClientSessionCache second = new ClientSessionCache(4);
    second.restore(first.export(Instant.now()));
    assertTrue(
        resumes(
            client(version)
                .trust(TrustRoots.of(List.of(Peers.CA.certificate())))
                .sessionStore(second)
                .build(),
            server));
    assertThrows(IOException.class, () -> second.restore(Secret.wrap(new byte[40])));
  }

  @Test
  void storesAreBounded() {
    ServerSessionStore store = ServerSessionStore.inMemory(2);
    ClientSessionCache cache = new ClientSessionCache(2);
    for (String key : List.of("a", "b", "c")) {
      store.put(key, Secret.wrap(new byte[1]), Instant.MAX);
      IntStream.range(0, 20).forEach(i -> cache.put(key, Secret.wrap(new byte[1]), Instant.MAX));
    }
    assertEquals(
        List.of(false, true, false),
        Stream.of("a", "b", "b")
            .map(key -> store.take(key).toCompletableFuture().join().isPresent())
            .toList());
    assertEquals(Optional.empty(), cache.take("a"));
    assertEquals(8, Stream.generate(() -> cache.take("b")).takeWhile(Optional::isPresent).count());
  }

  @ParameterizedTest
  @EnumSource
  void aBrokenStoreCostsOnlyResumption(ProtocolVersion version) throws TlsException {
    ServerConfig server =
        server()
            .sessionStore(
                new ServerSessionStore() {
                  @Override
                  public void put(String key, Secret session, Instant expiry) {
                    throw new IllegalStateException("down");
                  }

                  @Override
                  public CompletionStage<Optional<Secret>> take(String key) {
                    return CompletableFuture.failedFuture(new IOException("down"));
                  }
                })
            .build();
    ClientConfig client = client(version).build();
    assertFalse(resumes(client, server));
    assertFalse(resumes(client, server));
  }

  @Test
  void resumptionCanBeTurnedOff() throws TlsException {
    ServerConfig server =
        server().ticketKeys(fleetKeys).sessionStore(ServerSessionStore.inMemory(4)).build();
    for (ClientConfig client :
        List.of(
            client().noResumption().build(),
            client().tickets(false).build(),
            client(TLS_1_2).tickets(false).build())) {
      assertFalse(resumes(client, server));
      assertEquals(client.versions().equals(List.of(TLS_1_2)), resumes(client, server));
    }
    ClientConfig client = client().build();
    ServerConfig forgetful = server().noResumption().build();
    assertFalse(resumes(client, forgetful));
    assertFalse(resumes(client, forgetful));
  }

  @ParameterizedTest
  @MethodSource("kinds")
  void onlyUnderAnEqualSessionContext(ProtocolVersion version, boolean stateless)
      throws TlsException {
    ServerConfig none = resuming(stateless).build();
    List<Supplier<ServerConfig>> servers =
        List.of(
            () -> none,
            () -> none.toBuilder().sessionContext(new byte[0]).build(),
            () -> none.toBuilder().sessionContext(new byte[] {1}).build(),
            () -> none.toBuilder().sessionContext(new byte[] {2}).build().toBuilder().build());
    for (int first = 0; first < servers.size(); first++) {
      for (int second = 0; second < servers.size(); second++) {
        ClientConfig client = client(version).build();
        assertFalse(resumes(client, servers.get(first).get()));
        assertEquals(
            first == second, resumes(client, servers.get(second).get()), first + " then " + second);
      }
    }
  }

  @Test
  void aTicketKeyHandsOutACopy() {
    TicketKey key = TicketKey.generate(new SecureRandom());
    Secret before = key.encode();
    key.key().wipe();
    assertEquals(before, key.encode());
  }

  @Test
  void ticketsCanBeTurnedOnAgain() throws TlsException {
    ClientConfig client = client().tickets(false).build().toBuilder().tickets(true).build();
    ServerConfig server = server().build();
    assertFalse(resumes(client, server));
    assertTrue(resumes(client, server));
  }

  @ParameterizedTest
  @EnumSource
  void noTicketIsIssuedThatCouldNotComeBack(ProtocolVersion version) throws TlsException {
    TestCa issuer = Peers.CA.intermediate();
    Identity large =
        Peers.identity(
            issuer
                .draft(KeyAlgorithm.P_256)
                .names(Collections.nCopies(30, "a".repeat(60) + ".test").toArray(String[]::new))
                .issue());
    int limit = large.credential().encoded().stream().mapToInt(der -> der.length).sum() + 32;
    ServerConfig strict =
        server().requireClientCertificate(Peers.ROOTS).maxHandshakeMessageSize(limit).build();
    for (Identity identity : List.of(large, Peers.CLIENT)) {
      ClientConfig config = client(version).groups(NamedGroup.SECP256R1).identity(identity).build();
      assertFalse(resumes(config, strict));
      assertEquals(identity.equals(Peers.CLIENT), resumes(config, strict));
    }
  }

  /** RFC 9846 section 4.7.1. */
  @Test
  void aClientThatDoesNotResumeIgnoresTicketsUpToTheFloodLimit() throws TlsException {
    Link link = Link.of(client().noResumption(), server()).pump();
    for (int count = 0; count < 33; count++) {
      assertEquals(Optional.empty(), link.pump().client.connection.failure());
      link.server.connection.transport.send(Message.empty(MessageType.NEW_SESSION_TICKET));
    }
    link.assertClientRefuses(Misbehavior.TOO_MANY_TICKETS, Alert.UNEXPECTED_MESSAGE);
  }

  @Test
  void anotherSuiteResumesOnlyWhileTheClientStillOffersTheFirst() throws TlsException {
    CipherSuite first = CipherSuite.TLS_AES_128_GCM_SHA256;
    CipherSuite other = CipherSuite.TLS_CHACHA20_POLY1305_SHA256;
    // Our own client offers no session of a suite that it has dropped.
    ClientHelloSeam dropping =
        Tamper.ownHello(
            real ->
                new ClientHello(
                    real.legacyVersion(),
                    real.random(),
                    real.sessionId(),
                    CodeList.of(other.code()),
                    real.compression(),
                    real.extensions()));
    ServerConfig server = server().build();
    for (boolean dropped : List.of(false, true)) {
      ClientConfig client = client().cipherSuites(first).build();
      Link.of(client, server).connect();
      ClientConfig.Builder later = client.toBuilder().cipherSuites(other, first);
      Link link = Link.of((dropped ? later.with(dropping) : later).build(), server).connect();
      assertTrue(link.firstHello().extensions().has(ExtensionType.PRE_SHARED_KEY));
      assertEquals(other, link.serverInfo().cipherSuite());
      assertEquals(!dropped, link.serverInfo().isResumed());
    }
  }
}
