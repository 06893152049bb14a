package org.mortisetls.core;

import static java.util.Objects.requireNonNull;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mortisetls.api.error.Alert.ILLEGAL_PARAMETER;
import static org.mortisetls.api.error.Alert.NO_APPLICATION_PROTOCOL;
import static org.mortisetls.api.error.Alert.PROTOCOL_VERSION;
import static org.mortisetls.api.error.Incompatibility.NO_COMMON_PROTOCOL;
import static org.mortisetls.api.error.Incompatibility.NO_COMMON_VERSION;
import static org.mortisetls.api.error.Misbehavior.QUIC_VIOLATION;
import static org.mortisetls.core.internal.spi.ExtensionType.ALPN;
import static org.mortisetls.core.internal.spi.ExtensionType.EARLY_DATA;
import static org.mortisetls.core.internal.spi.ExtensionType.QUIC_TRANSPORT_PARAMETERS;
import static org.mortisetls.core.internal.spi.ExtensionType.SUPPORTED_VERSIONS;
import static org.mortisetls.core.internal.spi.MessageType.ENCRYPTED_EXTENSIONS;
import static org.mortisetls.core.internal.spi.MessageType.KEY_UPDATE;
import static org.mortisetls.core.internal.spi.MessageType.NEW_SESSION_TICKET;
import static org.mortisetls.core.internal.spi.MessageType.SERVER_HELLO;
import static org.mortisetls.core.testing.Peers.client;
import static org.mortisetls.core.testing.Peers.server;

import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mortisetls.api.CipherSuite;
import org.mortisetls.api.NamedGroup;
import org.mortisetls.api.SignatureScheme;
import org.mortisetls.api.crypto.Aead;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.error.Alert;
import org.mortisetls.api.error.ConfigException;
import org.mortisetls.api.error.Incompatibility;
import org.mortisetls.api.error.Interruption;
import org.mortisetls.api.error.Misbehavior;
import org.mortisetls.api.error.Reason;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.api.key.Secret;
import org.mortisetls.api.key.SigningKey;
import org.mortisetls.core.handshake.EarlyDataStatus;
import org.mortisetls.core.internal.spi.ClientHello;
import org.mortisetls.core.internal.spi.ExtensionType;
import org.mortisetls.core.internal.spi.Extensions;
import org.mortisetls.core.internal.spi.Message;
import org.mortisetls.core.internal.spi.MessageType;
import org.mortisetls.core.internal.spi.ServerHello;
import org.mortisetls.core.internal.wire.ExtensionBodies;
import org.mortisetls.core.internal.wire.NewSessionTicket;
import org.mortisetls.core.keys.Identity;
import org.mortisetls.core.quic.EncryptionLevel;
import org.mortisetls.core.quic.PacketKeys;
import org.mortisetls.core.quic.QuicEvent;
import org.mortisetls.core.quic.QuicOptions;
import org.mortisetls.core.quic.QuicVersion;
import org.mortisetls.core.testing.Intercept;
import org.mortisetls.core.testing.Link;
import org.mortisetls.core.testing.Peers;
import org.mortisetls.core.testing.Tamper;

/** The QUIC interface, and the values of RFC 9001 appendix A. */
class QuicTest {
  private static final QuicOptions CLIENT = QuicOptions.of(new byte[] {1});
  private static final QuicOptions SERVER = QuicOptions.of(new byte[] {2});

  private static final class Pair {
    final QuicConnection client;
    final QuicConnection server;
    final Map<String, Secret> keys = new HashMap<>();
    final Map<String, PacketKeys> packetKeys = new HashMap<>();

    Pair(ClientConfig client, ServerConfig server, QuicOptions serverOptions) throws TlsException {
      this(client, CLIENT, server, serverOptions);
    }

    Pair(
        ClientConfig client,
        QuicOptions clientOptions,
        ServerConfig server,
        QuicOptions serverOptions)
        throws TlsException {
      this.client = client.newQuicConnection(Peers.NAME, clientOptions);
      this.server = server.newQuicConnection(serverOptions);
    }

    Pair run() throws TlsException {
      for (int round = 0; round < 4; round++) {
        deliver(client, server, "client", "server");
        deliver(server, client, "server", "client");
      }
      assertTrue(client.isEstablished() && server.isEstablished());
      return this;
    }

    private void deliver(QuicConnection from, QuicConnection to, String self, String peer)
        throws TlsException {
      for (Optional<QuicEvent> next = from.poll(); next.isPresent(); next = from.poll()) {
        if (next.get() instanceof QuicEvent.Send send) {
          to.receive(send.level(), send.data());
        } else if (next.get() instanceof QuicEvent.WriteKeys write) {
          keys.put(self + " writes " + write.level(), write.keys().trafficSecret());
          packetKeys.put(self + " writes " + write.level(), write.keys());
        } else if (next.get() instanceof QuicEvent.ReadKeys read) {
          keys.put(peer + " is read at " + read.level(), read.keys().trafficSecret());
          packetKeys.put(peer + " is read at " + read.level(), read.keys());
        }
      }
    }

    void assertVersion(QuicVersion version, EncryptionLevel level) {
      for (String use : List.of("client writes ", "client is read at ")) {
        PacketKeys actual = packetKeys.get(use + level);
        assertArrayEquals(
            PacketKeys.of(
                    version, Peers.PROVIDER, client.info().cipherSuite(), actual.trafficSecret())
                .headerMask(new byte[16]),
            actual.headerMask(new byte[16]));
      }
    }

    void assertKeysAgree(String side, EncryptionLevel level) {
      assertEquals(
          requireNonNull(keys.get(side + " writes " + level)),
          keys.get(side + " is read at " + level));
    }
  }

  private static void assertFails(
      Reason reason, Alert alert, ClientConfig.Builder client, ServerConfig.Builder server) {
    TlsException failure = assertThrows(TlsException.class, () -> pair(client, server).run());
    assertEquals(reason, failure.reason());
    assertEquals(Optional.of(alert), failure.reason().alert());
  }

  @Test
  void handshakeByLevelsWithARetry() throws TlsException {
    Pair pair =
        pair(
                client().applicationProtocols("h3"),
                server().applicationProtocols("h3").groups(NamedGroup.SECP256R1))
            .run();
    for (String side : List.of("client", "server")) {
      pair.assertKeysAgree(side, EncryptionLevel.HANDSHAKE);
      pair.assertKeysAgree(side, EncryptionLevel.APPLICATION);
    }
    assertArrayEquals(new byte[] {2}, pair.client.peerTransportParameters().orElseThrow());
    assertArrayEquals(new byte[] {1}, pair.server.peerTransportParameters().orElseThrow());
  }

  @Test
  void earlyKeysOnlyUnderTheSameContext() throws TlsException {
    ClientConfig client = client().enableEarlyData().build();
    ServerConfig server = server().enableEarlyData(1).build();
    new Pair(client, server, SERVER).run();
    Pair early = new Pair(client, server, SERVER);
    assertArrayEquals(new byte[] {2}, early.client.peerTransportParameters().orElseThrow());
    early.run().assertKeysAgree("client", EncryptionLevel.EARLY_DATA);
    assertEquals(EarlyDataStatus.ACCEPTED, early.client.earlyDataStatus());
    assertEquals(
        EarlyDataStatus.REJECTED,
        new Pair(client, server, SERVER.withEarlyDataContext(new byte[1]))
            .run()
            .client
            .earlyDataStatus());
    assertFalse(Link.of(client, server).connect().clientInfo().isResumed());
  }

  private static ClientConfig.Builder helloEdited(UnaryOperator<ClientHello> edit) {
    return client().with(Tamper.ownHello(real -> edit.apply(real)));
  }

  @Test
  void rulesOfRfc9001() {
    assertFails(
        NO_COMMON_PROTOCOL, NO_APPLICATION_PROTOCOL, client(), server().applicationProtocols("h3"));
    assertFails(
        NO_COMMON_PROTOCOL,
        NO_APPLICATION_PROTOCOL,
        client().applicationProtocols("h3"),
        server().applicationProtocols("h3").with(Tamper.encryptedExtensions(e -> e.remove(ALPN))));
    assertFails(
        Misbehavior.MISSING_EXTENSION,
        Alert.MISSING_EXTENSION,
        client(),
        server().with(Tamper.encryptedExtensions(e -> e.remove(QUIC_TRANSPORT_PARAMETERS))));
    assertFails(
        Misbehavior.MISSING_EXTENSION,
        Alert.MISSING_EXTENSION,
        helloEdited(hello -> hello.edit(e -> e.remove(QUIC_TRANSPORT_PARAMETERS))),
        server());
    assertFails(
        NO_COMMON_VERSION,
        PROTOCOL_VERSION,
        helloEdited(hello -> hello.edit(e -> e.remove(SUPPORTED_VERSIONS))),
        server());
    assertFails(
        QUIC_VIOLATION,
        ILLEGAL_PARAMETER,
        helloEdited(hello -> hello.withSessionId(new byte[32])),
        server());
    assertFails(
        QUIC_VIOLATION,
        ILLEGAL_PARAMETER,
        client(),
        server().with(Tamper.follow(SERVER_HELLO, Message.empty(ENCRYPTED_EXTENSIONS))));
    assertFails(
        Misbehavior.UNEXPECTED_MESSAGE,
        Alert.UNEXPECTED_MESSAGE,
        client(),
        server().with(Tamper.precede(NEW_SESSION_TICKET, Message.of(KEY_UPDATE, new byte[1]))));
    assertFails(
        QUIC_VIOLATION,
        ILLEGAL_PARAMETER,
        client(),
        server()
            .with(
                Tamper.precede(
                    NEW_SESSION_TICKET, Message.empty(MessageType.CERTIFICATE_REQUEST))));
    Extensions limited = Tamper.edited(Extensions.NONE, e -> e.put(EARLY_DATA, out -> out.u32(1)));
    assertFails(
        QUIC_VIOLATION,
        ILLEGAL_PARAMETER,
        client(),
        server()
            .with(
                Tamper.precede(
                    NEW_SESSION_TICKET,
                    new NewSessionTicket(1, 1, new byte[0], new byte[1], limited).message())));
  }

  private static void assertCloses(
      Reason reason, long code, QuicConnection judge, Executable misdeed) {
    assertEquals(reason, assertThrows(TlsException.class, misdeed).reason());
    assertEquals(OptionalLong.of(code), judge.errorCode());
  }

  private static Pair pair(ClientConfig.Builder client, ServerConfig.Builder server)
      throws TlsException {
    return new Pair(client.build(), server.build(), SERVER);
  }

  /** RFC 9001 section 8.1. */
  @Test
  void everyFailureOfAlpnHasOneCode() throws TlsException {
    Pair none = pair(client().applicationProtocols("h3"), server());
    assertCloses(NO_COMMON_PROTOCOL, 0x178, none.server, none::run);
    Pair other =
        pair(
            client().applicationProtocols("h3"),
            server()
                .applicationProtocols("h3")
                .with(
                    Tamper.encryptedExtensions(
                        e -> e.put(ALPN, ExtensionBodies.protocols(List.of("x"))))));
    assertCloses(Misbehavior.UNOFFERED_PROTOCOL, 0x178, other.client, other::run);
  }

  /** RFC 9001 section 6. */
  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2})
  void aKeyUpdateOfAnyLengthIsUnexpected(int length) throws TlsException {
    Pair pair = pair(client(), server()).run();
    byte[] update = Message.of(KEY_UPDATE, new byte[length]).encoded();
    for (QuicConnection judge : List.of(pair.client, pair.server)) {
      assertCloses(
          Misbehavior.UNEXPECTED_MESSAGE,
          0x10a,
          judge,
          () -> judge.receive(EncryptionLevel.APPLICATION, ByteBuffer.wrap(update)));
    }
  }

  /** RFC 9001 section 8.3. */
  @Test
  void earlyDataCarriesNoHandshakeBytes() throws TlsException {
    ClientConfig client = client().enableEarlyData().build();
    ServerConfig server = server().enableEarlyData(1).build();
    new Pair(client, server, SERVER).run();
    Pair pair = new Pair(client, server, SERVER);
    pair.deliver(pair.client, pair.server, "client", "server");
    assertEquals(EarlyDataStatus.ACCEPTED, pair.server.earlyDataStatus());
    ByteBuffer end = ByteBuffer.wrap(Message.empty(MessageType.END_OF_EARLY_DATA).encoded());
    assertCloses(
        QUIC_VIOLATION,
        0x0a,
        pair.server,
        () -> pair.server.receive(EncryptionLevel.EARLY_DATA, end));
  }

  /** RFC 9001 section 4.1.3. */
  @Test
  void noBytesMayBeLeftAtAChangeOfKeys() throws TlsException {
    Pair pair = pair(client(), server());
    ByteBuffer hello = ((QuicEvent.Send) pair.client.poll().orElseThrow()).data();
    ByteBuffer longer = ByteBuffer.allocate(hello.remaining() + 1).put(hello).clear();
    assertCloses(
        Misbehavior.MESSAGE_SPANS_KEY_CHANGE,
        0x0a,
        pair.server,
        () -> pair.server.receive(EncryptionLevel.INITIAL, longer));
  }

  /** RFC 9001 section 5.3. */
  @Test
  void aSuiteWithoutHeaderProtectionIsNotNegotiated() throws TlsException {
    CipherSuite bare = CipherSuite.TLS_AES_128_GCM_SHA256;
    CipherSuite masked = CipherSuite.TLS_AES_256_GCM_SHA384;
    Aead real = Peers.PROVIDER.aead(bare.aead()).orElseThrow();
    CryptoProvider lacking =
        CryptoProvider.builder("lacking")
            .add(Intercept.method(Aead.class, real, "headerMask", key -> Optional.empty()))
            .build()
            .over(Peers.PROVIDER);
    ClientConfig.Builder client =
        ClientConfig.builder(lacking).trust(Peers.ROOTS).cipherSuites(bare, masked);
    ServerConfig.Builder server =
        ServerConfig.builder(lacking).identity(Peers.SERVER).cipherSuites(bare, masked);
    assertEquals(bare, Link.of(client, server).connect().clientInfo().cipherSuite());
    for (Pair pair :
        List.of(
            pair(client, server().cipherSuites(bare, masked)),
            pair(client().cipherSuites(bare, masked), server))) {
      assertEquals(masked, pair.run().client.info().cipherSuite());
    }

    assertFails(
        Incompatibility.NO_COMMON_SUITE,
        Alert.HANDSHAKE_FAILURE,
        client().cipherSuites(bare),
        server);
    assertFails(
        Misbehavior.UNOFFERED_SUITE,
        ILLEGAL_PARAMETER,
        client,
        server()
            .with(
                Tamper.serverHello(
                    h -> ServerHello.of(h.random(), h.sessionId(), bare, h.extensions()))));
    for (Executable unusable :
        List.<Executable>of(
            () -> client.cipherSuites(bare).build().newQuicConnection(Peers.NAME, CLIENT),
            () -> server.cipherSuites(bare).build().newQuicConnection(SERVER))) {
      String refusal = assertThrows(ConfigException.class, unusable).getMessage();
      assertTrue(refusal.startsWith("QUIC needs a suite with header protection"), refusal);
    }
  }

  @Test
  void eachFailureHasAnErrorCode() throws TlsException {
    Map<Reason, Long> codes =
        Map.of(
            NO_COMMON_PROTOCOL,
            0x178L,
            QUIC_VIOLATION,
            0x0aL,
            Misbehavior.MESSAGE_SPANS_KEY_CHANGE,
            0x0aL,
            Interruption.END_OF_STREAM_WITHOUT_CLOSE_NOTIFY,
            0x01L);
    for (Map.Entry<Reason, Long> code : codes.entrySet()) {
      QuicConnection connection = client().build().newQuicConnection(Peers.NAME, CLIENT);
      assertEquals(OptionalLong.empty(), connection.errorCode());
      connection.abort(new TlsException(code.getKey()));
      assertEquals(OptionalLong.of(code.getValue()), connection.errorCode());
    }
  }

  /** RFC 9001 section 5.7. */
  @Test
  @SuppressWarnings("FutureReturnValueIgnored") // The engine waits for it.
  void aClientReadsNoApplicationDataBeforeItsFinished() throws TlsException {
    SigningKey real = (SigningKey) Peers.CLIENT.key();
    CompletableFuture<Boolean> release = new CompletableFuture<>();
    SigningKey slow =
        Intercept.method(
            SigningKey.class,
            real,
            "sign",
            arguments ->
                release.thenCompose(
                    now -> real.sign((SignatureScheme) arguments[0], (byte[]) arguments[1])));
    Pair pair =
        pair(
            client().identity(Identity.of(Peers.CLIENT.credential(), slow)),
            server().requireClientCertificate(Peers.ROOTS));
    pair.deliver(pair.client, pair.server, "client", "server");
    pair.deliver(pair.server, pair.client, "server", "client");
    pair.deliver(pair.client, pair.server, "client", "server");
    assertTrue(pair.client.pause().isPresent());
    assertFalse(pair.keys.containsKey("server is read at " + EncryptionLevel.APPLICATION));

    release.complete(true);
    pair.client.receive(EncryptionLevel.HANDSHAKE, ByteBuffer.allocate(0));
    pair.run().assertKeysAgree("server", EncryptionLevel.APPLICATION);
  }

  /** RFC 9369 section 5. */
  @Test
  void aSessionStaysWithItsVersion() throws TlsException {
    QuicOptions two = CLIENT.withVersion(QuicVersion.V2);
    ClientConfig client = client().build();
    ServerConfig server = server().build();
    new Pair(client, server, SERVER).run();
    Pair first = new Pair(client, two, server, two).run();
    first.assertVersion(QuicVersion.V2, EncryptionLevel.APPLICATION);
    assertFalse(first.client.info().isResumed());
    assertTrue(new Pair(client, two, server, two).run().client.info().isResumed());
    // This client offers its ticket of version 1 on a connection that the server knows as version
    // 2.
    assertFalse(new Pair(client, server, two).run().server.info().isResumed());
  }

  /** RFC 9369 sections 4.1 and 5. */
  @Test
  void compatibleNegotiationMovesAllButEarlyData() throws TlsException {
    QuicOptions two = QuicOptions.of(new byte[] {3}).withVersion(QuicVersion.V2);
    ClientConfig client = client().enableEarlyData().build();
    ServerConfig server = server().enableEarlyData(1).build();
    new Pair(client, server, SERVER).run();
    Pair moved = new Pair(client, server, SERVER);
    moved.server.negotiateVersion(two);
    moved.client.negotiateVersion(CLIENT.withVersion(QuicVersion.V2));
    moved.run().assertVersion(QuicVersion.V1, EncryptionLevel.EARLY_DATA);
    moved.assertVersion(QuicVersion.V2, EncryptionLevel.HANDSHAKE);
    moved.assertVersion(QuicVersion.V2, EncryptionLevel.APPLICATION);
    assertArrayEquals(new byte[] {3}, moved.client.peerTransportParameters().orElseThrow());
    assertThrows(IllegalStateException.class, () -> moved.client.negotiateVersion(CLIENT));
    assertTrue(new Pair(client, two, server, two).run().client.info().isResumed());
  }

  /** RFC 9001 section 4.4. */
  @Test
  void postHandshakeAuthenticationIsNotOffered() throws TlsException {
    QuicConnection client =
        client().enablePostHandshakeAuthentication().build().newQuicConnection(Peers.NAME, CLIENT);
    ByteBuffer sent = ((QuicEvent.Send) client.poll().orElseThrow()).data();
    byte[] hello = new byte[sent.remaining()];
    sent.get(hello);
    assertFalse(
        ClientHello.parse(Message.wrap(hello)).extensions().has(ExtensionType.POST_HANDSHAKE_AUTH));
  }
}
