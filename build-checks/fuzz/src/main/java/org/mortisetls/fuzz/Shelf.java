package org.mortisetls.fuzz;

import java.time.Instant;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.key.Secret;
import org.mortisetls.core.session.ClientSessionStore;
import org.mortisetls.core.session.ServerSessionStore;

/** A session store that hands out the same session again and again, whatever the key. */
final class Shelf implements ClientSessionStore {
  private byte @Nullable [] newest;
  private byte @Nullable [] offered;

  @Override
  public void put(String key, Secret session, Instant expiry) {
    newest = session.exposeSecret();
  }

  @Override
  public Optional<Secret> take(String key) {
    return Optional.ofNullable(offered).map(Secret::copyOf);
  }

  byte[] newest() {
    return Objects.requireNonNull(newest).clone();
  }

  void offer(byte[] session) {
    offered = session;
  }

  ServerSessionStore forServer() {
    return new ServerSessionStore() {
      @Override
      public void put(String key, Secret session, Instant expiry) {
        Shelf.this.put(key, session, expiry);
      }

      @Override
      public CompletionStage<Optional<Secret>> take(String key) {
        return CompletableFuture.completedFuture(Shelf.this.take(key));
      }
    };
  }
}
