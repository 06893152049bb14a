package org.mortisetls.interop;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.api.ProtocolVersion;
import org.mortisetls.api.SignatureScheme;
import org.mortisetls.api.key.Secret;
import org.mortisetls.api.key.SigningKey;
import org.mortisetls.core.ClientConfig;
import org.mortisetls.core.ServerConfig;
import org.mortisetls.core.keys.Identity;
import org.mortisetls.core.session.ServerSessionStore;
import org.mortisetls.core.trust.ChainVerifier;
import org.mortisetls.core.trust.PeerVerifier;
import org.mortisetls.interop.harness.Report;

/** Peers cannot tell that signing, verification or a session lookup finished on another thread. */
class PausesIT {
  private static final Executor LATER =
      CompletableFuture.delayedExecutor(30, TimeUnit.MILLISECONDS);

  private final Credentials credentials = Credentials.usual();
  private final List<String> paused = new CopyOnWriteArrayList<>();

  @ParameterizedTest
  @EnumSource
  void client(ProtocolVersion version) throws IOException {
    var config = ClientConfig.builder().verifier(slowVerifier()).identity(slowIdentity()).build();
    try (var server =
        Peer.GO.server(credentials, "--version", version.code(), "--ca", Credentials.rootFile())) {
      Echo.expect(config, server.port());
      assertNotEquals(0, server.report().number("peer-certificates"));
      assertEquals(List.of("verify", "sign"), paused);
    }
  }

  @ParameterizedTest
  @EnumSource
  void server(ProtocolVersion version) throws IOException {
    var config =
        ServerConfig.builder()
            .versions(version)
            .identity(slowIdentity())
            .requireClientCertificate(slowVerifier())
            .sessionStore(slowStore())
            .build();
    try (var listener = new Listener();
        var client = Peer.RUSTLS.client(listener, credentials.flags(), "--connections", 2)) {
      listener.echo(config);
      assertFalse(Report.next(client).is("resumed"));
      assertTrue(paused.containsAll(List.of("sign", "verify")));
      paused.clear();
      listener.echo(config);
      assertTrue(Report.next(client).is("resumed"));
      assertEquals(List.of("take"), paused);
    }
  }

  private <T> CompletionStage<T> later(String step, CompletionStage<T> result) {
    paused.add(step);
    return result.thenApplyAsync(value -> value, LATER);
  }

  private PeerVerifier slowVerifier() throws IOException {
    var verifier = ChainVerifier.of(Credentials.roots());
    return claim -> later("verify", verifier.verify(claim));
  }

  private Identity slowIdentity() throws IOException {
    Identity identity = credentials.identity();
    var key = (SigningKey) identity.key();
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
            return later("sign", key.sign(scheme, message));
          }
        });
  }

  private ServerSessionStore slowStore() {
    var store = ServerSessionStore.inMemory(10);
    return new ServerSessionStore() {
      @Override
      public void put(String key, Secret session, Instant expiry) {
        store.put(key, session, expiry);
      }

      @Override
      public CompletionStage<Optional<Secret>> take(String key) {
        return later("take", store.take(key));
      }
    };
  }
}
