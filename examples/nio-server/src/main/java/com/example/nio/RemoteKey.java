package com.example.nio;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.api.SignatureScheme;
import org.mortisetls.api.key.SigningKey;

/**
 * Stands in for a key in a KMS: it answers later, on another thread. A real one would return the
 * stage of the KMS client's asynchronous call, and hold no key at all.
 */
public record RemoteKey(SigningKey key, Executor service) implements SigningKey {
  @Override
  public KeyAlgorithm algorithm() {
    return key.algorithm();
  }

  @Override
  public List<SignatureScheme> schemes() {
    return key.schemes();
  }

  /** Returns at once. The handshake pauses until the stage completes. */
  @Override
  public CompletionStage<byte[]> sign(SignatureScheme scheme, byte[] message) {
    return CompletableFuture.completedFuture(message)
        .thenComposeAsync(request -> key.sign(scheme, request), service);
  }
}
