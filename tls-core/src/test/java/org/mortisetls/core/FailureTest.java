package org.mortisetls.core;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mortisetls.core.testing.Peers.client;
import static org.mortisetls.core.testing.Peers.server;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.mortisetls.api.AeadAlgorithm;
import org.mortisetls.api.ProtocolVersion;
import org.mortisetls.api.crypto.Aead;
import org.mortisetls.api.crypto.AeadKey;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.error.Alert;
import org.mortisetls.api.error.Interruption;
import org.mortisetls.api.error.LocalFailure;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.api.key.Secret;
import org.mortisetls.core.internal.spi.ClientHelloSeam;
import org.mortisetls.core.quic.QuicEvent;
import org.mortisetls.core.quic.QuicOptions;
import org.mortisetls.core.session.ClientSessionCache;
import org.mortisetls.core.session.ClientSessionStore;
import org.mortisetls.core.session.ServerSessionStore;
import org.mortisetls.core.testing.Intercept;
import org.mortisetls.core.testing.Link;
import org.mortisetls.core.testing.Peers;

/** Whatever ends a connection ends all of it. */
class FailureTest {
  private static final Aead GCM = Peers.PROVIDER.aead(AeadAlgorithm.AES_128_GCM).orElseThrow();

  static Stream<Throwable> undeclared() {
    return Stream.of(new IOException("checked"), new NoClassDefFoundError("missing"));
  }

  /** Throws as code in a language without checked exceptions can. */
  @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"})
  private static <R, T extends Throwable> R raise(Throwable thrown) throws T {
    throw (T) thrown;
  }

  private static CryptoProvider providerWith(Aead aead) {
    return CryptoProvider.builder("watched").add(aead).build().over(Peers.PROVIDER);
  }

  private static void assertEnds(Endpoint endpoint, Throwable thrown, Executable call) {
    Throwable seen = assertThrows(Throwable.class, call);
    TlsException failure = endpoint.failure().orElseThrow();
    assertSame(thrown instanceof Error ? thrown : failure, seen);
    assertSame(thrown, failure.getCause());
    assertEquals(LocalFailure.INTERNAL_ERROR, failure.reason());
  }

  @ParameterizedTest
  @MethodSource("undeclared")
  void aCallbackEndsTheHandshake(Throwable thrown) throws TlsException {
    Link link = Link.of(client().verifier(claim -> raise(thrown)), server());
    link.server.input(link.client.output());
    ByteBuffer flight = ByteBuffer.wrap(link.server.output());
    assertEnds(
        link.client.connection,
        thrown,
        () -> {
          for (int record = 0; record < 8; record++) {
            link.client.connection.receive(flight, ByteBuffer.allocate(0));
          }
        });
    link.assertClientRefuses(LocalFailure.INTERNAL_ERROR, Alert.INTERNAL_ERROR);
  }

  @ParameterizedTest
  @MethodSource("undeclared")
  void aCallbackEndsAQuicHandshake(Throwable thrown) throws TlsException {
    QuicOptions options = QuicOptions.of(new byte[1]);
    QuicEvent.Send hello =
        (QuicEvent.Send)
            client().build().newQuicConnection(Peers.NAME, options).poll().orElseThrow();
    QuicConnection server =
        server()
            .keyLog((label, random, secret) -> raise(thrown))
            .build()
            .newQuicConnection(options);
    assertEnds(server, thrown, () -> server.receive(hello.level(), hello.data()));
  }

  @ParameterizedTest
  @MethodSource("undeclared")
  void aCallbackEndsTheFirstFlight(Throwable thrown) {
    ClientConfig config =
        client().with((ClientHelloSeam) (environment, name, port) -> raise(thrown)).build();
    Throwable seen = assertThrows(Throwable.class, () -> config.newConnection(Peers.NAME));
    assertSame(
        thrown,
        thrown instanceof Error ? seen : assertInstanceOf(TlsException.class, seen).getCause());
  }

  @Test
  void aStoreThatHandsOutAWipedSessionCostsOnlyResumption() throws TlsException {
    Secret wiped = Secret.wrap(new byte[100]);
    wiped.wipe();
    ClientSessionStore store =
        Intercept.method(
            ClientSessionStore.class,
            new ClientSessionCache(1),
            "take",
            arguments -> Optional.of(wiped));
    assertFalse(Link.of(client().sessionStore(store), server()).connect().clientInfo().isResumed());
  }

  @Test
  void aSessionThatArrivesAfterAFailureIsWiped() throws TlsException {
    CompletableFuture<Optional<Secret>> late = new CompletableFuture<>();
    ServerSessionStore slow =
        Intercept.method(
            ServerSessionStore.class, ServerSessionStore.inMemory(8), "take", id -> late);
    ServerConfig server = server().noResumption().sessionStore(slow).build();
    ClientConfig client = client().build();
    Link.of(client, server).connect();
    Link second = Link.of(client, server);
    second.server.input(second.client.output());
    assertTrue(second.server.connection.pause().isPresent());

    second.server.connection.abort(new TlsException(LocalFailure.INTERNAL_ERROR));
    Secret stored = Secret.copyOf(new byte[] {1, 2, 3});
    late.complete(Optional.of(stored));

    assertThrows(IllegalStateException.class, stored::exposeSecret);
  }

  @Test
  void noCipherKeyOutlastsItsUse() throws TlsException {
    List<AeadKey> keys = new ArrayList<>();
    CryptoProvider.Builder watched = CryptoProvider.builder("watched");
    for (AeadAlgorithm cipher : Peers.PROVIDER.aeads()) {
      Aead real = Peers.PROVIDER.aead(cipher).orElseThrow();
      Aead noting = real;
      for (String method : List.of("key", "recordKey")) {
        noting =
            Intercept.method(
                Aead.class,
                noting,
                method,
                arguments -> {
                  keys.add(real.key((Secret) arguments[0]));
                  return keys.get(keys.size() - 1);
                });
      }
      watched.add(noting);
    }
    ServerConfig server =
        ServerConfig.builder(watched.build().over(Peers.PROVIDER)).identity(Peers.SERVER).build();

    ClientConfig client = client().build();
    for (int connections = 0; connections < 2; connections++) {
      Link link = Link.of(client, server).connect();
      link.server.input(Link.record(23, new byte[20]));
    }
    // Four record keys a connection, three tickets sealed, and one opened.
    assertEquals(12, keys.size());
    ByteBuffer tag = ByteBuffer.allocate(16);
    for (AeadKey key : keys) {
      assertThrows(
          IllegalStateException.class,
          () -> key.seal(new byte[12], new byte[0], tag, 0, 0, tag, 0));
    }
  }

  @Test
  void aProviderEndsTheSendingHalf() throws TlsException {
    AtomicBoolean broken = new AtomicBoolean();
    Aead aead =
        Intercept.method(
            Aead.class,
            GCM,
            "recordKey",
            arguments -> {
              if (broken.get()) {
                throw new LinkageError("unloaded");
              }
              return GCM.key((Secret) arguments[0]);
            });
    Link link =
        Link.of(ClientConfig.builder(providerWith(aead)).trust(Peers.ROOTS), server()).connect();
    broken.set(true);
    assertSame(
        assertThrows(LinkageError.class, link.client.connection::updateKeys),
        link.client.failure().getCause());
    link.client.received.reset();
    link.assertClientRefuses(LocalFailure.INTERNAL_ERROR, Alert.INTERNAL_ERROR);
  }

  @ParameterizedTest
  @EnumSource
  void aStoresCheckedExceptionCostsOnlyResumption(ProtocolVersion version) throws TlsException {
    IOException down = new IOException("the store is down");
    ClientConfig client =
        client(version)
            .sessionStore(
                new ClientSessionStore() {
                  @Override
                  public void put(String key, Secret session, Instant expiry) {
                    raise(down);
                  }

                  @Override
                  public Optional<Secret> take(String key) {
                    return raise(down);
                  }
                })
            .build();
    ServerConfig server =
        server()
            .sessionStore(
                new ServerSessionStore() {
                  @Override
                  public void put(String key, Secret session, Instant expiry) {
                    raise(down);
                  }

                  @Override
                  public CompletionStage<Optional<Secret>> take(String key) {
                    return raise(down);
                  }
                })
            .build();
    assertFalse(Link.of(client, server).connect().clientInfo().isResumed());
  }

  @ParameterizedTest
  @CsvSource({"TLS_1_3, false", "TLS_1_3, true", "TLS_1_2, false", "TLS_1_2, true"})
  void theEndOfInputOrAnAbortWipesEveryRecordKey(ProtocolVersion version, boolean aborts)
      throws TlsException {
    List<Secret> keys = new ArrayList<>();
    Aead aead =
        Intercept.method(
            Aead.class,
            GCM,
            "recordKey",
            arguments -> {
              keys.add((Secret) arguments[0]);
              return GCM.key((Secret) arguments[0]);
            });
    Link link =
        Link.of(
                ClientConfig.builder(providerWith(aead)).trust(Peers.ROOTS).versions(version),
                server())
            .connect();
    if (aborts) {
      link.client.connection.abort(new TlsException(LocalFailure.INTERNAL_ERROR));
    } else {
      assertEquals(
          Interruption.END_OF_STREAM_WITHOUT_CLOSE_NOTIFY,
          assertThrows(TlsException.class, link.client.connection::endOfInput).reason());
    }
    assertFalse(keys.isEmpty());
    keys.forEach(key -> assertThrows(IllegalStateException.class, key::exposeSecret));
  }
}
