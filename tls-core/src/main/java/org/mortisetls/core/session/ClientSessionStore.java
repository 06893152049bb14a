package org.mortisetls.core.session;

import java.time.Instant;
import java.util.Optional;
import org.mortisetls.api.key.Secret;

/**
 * Where a client keeps sessions between connections. A session is opaque, versioned and secret.
 * Many connections use the store at once. A store that throws costs only resumption.
 */
public interface ClientSessionStore {
  /** Keeps {@code session} under {@code key}, beside any that are there, until {@code expiry}. */
  void put(String key, Secret session, Instant expiry);

  /** Removes and returns the newest session under {@code key}. The caller wipes it. */
  Optional<Secret> take(String key);
}
