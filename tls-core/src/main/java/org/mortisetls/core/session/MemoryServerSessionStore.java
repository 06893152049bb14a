package org.mortisetls.core.session;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.time.Instant;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import org.mortisetls.api.error.ConfigException;
import org.mortisetls.api.key.Secret;

/** A bounded store that evicts in order of arrival. */
final class MemoryServerSessionStore implements ServerSessionStore {
  private final Map<String, Secret> sessions = new LinkedHashMap<>();
  private final int capacity;

  MemoryServerSessionStore(int capacity) {
    if (capacity < 1) {
      throw new ConfigException("a session store holds at least one session, not " + capacity);
    }
    this.capacity = capacity;
  }

  @Override
  @SuppressWarnings("ReferenceEquality") // Equal secrets are still two copies.
  public synchronized void put(String key, Secret session, Instant expiry) {
    Secret replaced = sessions.put(key, session);
    if (replaced != null && replaced != session) {
      replaced.wipe();
    }
    if (sessions.size() > capacity) {
      Iterator<Secret> oldest = sessions.values().iterator();
      oldest.next().wipe();
      oldest.remove();
    }
  }

  @Override
  public synchronized CompletionStage<Optional<Secret>> take(String key) {
    return completedFuture(Optional.ofNullable(sessions.remove(key)));
  }
}
