package org.mortisetls.core;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mortisetls.api.ProtocolVersion.TLS_1_3;
import static org.mortisetls.core.testing.Peers.client;
import static org.mortisetls.core.testing.Peers.server;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.mortisetls.api.CipherSuite;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.api.NamedGroup;
import org.mortisetls.api.ProtocolVersion;
import org.mortisetls.api.SignatureScheme;
import org.mortisetls.api.error.Alert;
import org.mortisetls.api.error.LocalFailure;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.api.key.Secret;
import org.mortisetls.api.key.SigningKey;
import org.mortisetls.core.handshake.ClientHelloInfo;
import org.mortisetls.core.keys.Identity;
import org.mortisetls.core.session.ServerSessionStore;
import org.mortisetls.core.testing.Link;
import org.mortisetls.core.testing.Peers;
import org.mortisetls.core.trust.ChainVerifier;
import org.mortisetls.core.trust.PeerVerifier;
import org.mortisetls.core.trust.ServerName;

/** Callbacks that answer later, and the acceptor. */
class PauseTest {
  private final Deque<Runnable> answers = new ArrayDeque<>();

  private <T> CompletionStage<T> later(CompletionStage<T> answer) {
    CompletableFuture<Void> gate = new CompletableFuture<>();
    answers.add(() -> gate.complete(null));
    return gate.thenCompose(opened -> answer);
  }

  private Identity signingWith(Identity identity, UnaryOperator<CompletionStage<byte[]>> delivery) {
    SigningKey key = (SigningKey) identity.key();
    return Identity.of(
        identity.credential(),
        new SigningKey() {
          @Override
          public KeyAlgorithm algorithm() {
            return key.algorithm();
          }

          @Override
          public List<SignatureScheme> schemes() {
            return key.schemes();
          }

          @Override
          public CompletionStage<byte[]> sign(SignatureScheme scheme, byte[] message) {
            return delivery.apply(key.sign(scheme, message));
          }
        });
  }

  /** Answers each callback on another thread, and returns how many there were. */
  private int drive(Link link) throws TlsException {
    int count = 0;
    for (link.pump(); !answers.isEmpty(); link.pump(), count++) {
      CompletableFuture<?> pause =
          CompletableFuture.anyOf(
              Stream.of(link.client, link.server)
                  .flatMap(end -> end.connection.pause().stream())
                  .map(CompletionStage::toCompletableFuture)
                  .toArray(CompletableFuture<?>[]::new));
      assertFalse(pause.isDone());
      CompletableFuture.runAsync(answers.removeFirst()).join();
      assertTrue(pause.isDone());
    }
    link.connect();
    return count;
  }

  @ParameterizedTest
  @EnumSource
  void everyCallbackCanPause(ProtocolVersion version) throws TlsException {
    PeerVerifier slowVerifier = claim -> later(ChainVerifier.of(Peers.ROOTS).verify(claim));
    ServerSessionStore memory = ServerSessionStore.inMemory(4);
    ClientConfig client =
        client(version)
            .verifier(slowVerifier)
            .identity(signingWith(Peers.CLIENT, this::later))
            .build();
    ServerConfig server =
        ServerConfig.builder()
            .identity(signingWith(Peers.SERVER, this::later))
            .requireClientCertificate(slowVerifier)
            .sessionStore(
                new ServerSessionStore() {
                  @Override
                  public void put(String key, Secret session, Instant expiry) {
                    memory.put(key, session, expiry);
                  }

                  @Override
                  public CompletionStage<Optional<Secret>> take(String key) {
                    return later(memory.take(key));
                  }
                })
            .build();
    Acceptor acceptor = Acceptor.of(hello -> later(completedFuture(server)));

    assertEquals(5, drive(new Link(client.newConnection(Peers.NAME), acceptor.newConnection())));
    Link resumed = new Link(client.newConnection(Peers.NAME), acceptor.newConnection());
    assertEquals(2, drive(resumed));
    assertTrue(resumed.serverInfo().isResumed());
  }

  @Test
  void theAcceptorSeesTheHello() throws TlsException {
    ServerConfig server = server().build();
    List<ClientHelloInfo> seen = new ArrayList<>();
    Acceptor acceptor =
        Acceptor.of(
            hello -> {
              seen.add(hello);
              return completedFuture(server);
            });
    ClientConfig client =
        client()
            .applicationProtocols("h2")
            .cipherSuites(CipherSuite.TLS_AES_256_GCM_SHA384)
            .signatureSchemes(SignatureScheme.ECDSA_SECP256R1_SHA256)
            .build();
    new Link(client.newConnection(Peers.NAME), acceptor.newConnection()).connect();
    ClientHelloInfo hello = seen.get(0);
    assertEquals(Optional.of(ServerName.of(Peers.NAME)), hello.serverName());
    assertEquals(List.of("h2"), hello.applicationProtocols());
    assertEquals(List.of(CipherSuite.TLS_AES_256_GCM_SHA384), hello.cipherSuites());
    assertEquals(List.of(SignatureScheme.ECDSA_SECP256R1_SHA256), hello.signatureSchemes());
    assertEquals(List.of(TLS_1_3), hello.versions());
    assertTrue(hello.offers(NamedGroup.X25519) && !hello.offers(SignatureScheme.ED25519));
  }

  @Test
  void failedCallbacksEndInTypedErrorsAndAlerts() throws TlsException {
    Acceptor refusing =
        Acceptor.of(
            hello ->
                CompletableFuture.failedFuture(new TlsException(LocalFailure.UNRECOGNIZED_NAME)));
    new Link(client().build().newConnection(Peers.NAME), refusing.newConnection())
        .assertServerRefuses(LocalFailure.UNRECOGNIZED_NAME, Alert.UNRECOGNIZED_NAME);

    IOException outage = new IOException("the key service is down");
    Identity unreachable =
        signingWith(Peers.SERVER, signature -> CompletableFuture.failedFuture(outage));
    assertSame(
        outage,
        Link.of(client(), ServerConfig.builder().identity(unreachable))
            .assertServerRefuses(LocalFailure.PRIVATE_KEY_FAILED, Alert.INTERNAL_ERROR)
            .getCause());

    Link.of(
            client()
                .verifier(
                    claim -> {
                      throw new IllegalStateException("a bug");
                    }),
            server())
        .assertClientRefuses(LocalFailure.INTERNAL_ERROR, Alert.INTERNAL_ERROR);
  }
}
