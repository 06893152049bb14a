package com.example.fleet;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.mortisetls.api.key.Secret;
import org.mortisetls.core.session.ServerSessionStore;
import redis.clients.jedis.UnifiedJedis;
import redis.clients.jedis.params.SetParams;

/**
 * Keeps a fleet's sessions in Redis 6.2 or later. When a call here throws, Mortise logs that and
 * makes a full handshake.
 *
 * <p>Sessions are secrets: keep the Redis private. A session that comes back after it was taken
 * lets its early data be replayed, so run Redis without persistence and without failover to a
 * replica, and use a client that does not repeat commands.
 */
public record RedisSessionStore(UnifiedJedis redis) implements ServerSessionStore {
  @Override
  public void put(String key, Secret session, Instant expiry) {
    try {
      redis.set(
          nameOf(key), session.exposeSecret(), SetParams.setParams().pxAt(expiry.toEpochMilli()));
    } finally {
      session.wipe();
    }
  }

  /**
   * GETDEL is atomic, so only one server gets the session. Blocking suits a server with a thread
   * for each client; an event loop would return a stage that completes later.
   */
  @Override
  public CompletionStage<Optional<Secret>> take(String key) {
    byte[] session = redis.getDel(nameOf(key));
    return CompletableFuture.completedFuture(Optional.ofNullable(session).map(Secret::wrap));
  }

  private static byte[] nameOf(String key) {
    return ("tls-session:" + key).getBytes(UTF_8);
  }
}
