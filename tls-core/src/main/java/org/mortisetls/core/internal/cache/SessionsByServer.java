package org.mortisetls.core.internal.cache;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.mortisetls.api.key.Secret;

/**
 * A client's sessions, in either form, for a bounded number of servers. Its user locks it.
 *
 * @param <T> a session, whose secret is wiped if it has to make room
 */
public final class SessionsByServer<T> {
  private static final int SESSIONS_PER_SERVER = 8;

  /** The server that has gone longest without a new session comes first. */
  private final Map<String, Deque<T>> servers = new LinkedHashMap<>();

  private final int capacity;
  private final Function<T, Secret> secretOf;

  public SessionsByServer(int capacity, Function<T, Secret> secretOf) {
    this.capacity = capacity;
    this.secretOf = secretOf;
  }

  public void put(String key, T session) {
    Deque<T> sessions =
        Objects.requireNonNullElseGet(servers.remove(key), () -> new ArrayDeque<>(2));
    servers.put(key, sessions);
    sessions.addLast(session);
    if (sessions.size() > SESSIONS_PER_SERVER) {
      secretOf.apply(sessions.removeFirst()).wipe();
    }
    if (servers.size() > capacity) {
      drop(servers.keySet().iterator().next());
    }
  }

  /** Removes the newest session under {@code key}. */
  public Optional<T> take(String key) {
    Deque<T> sessions = servers.get(key);
    if (sessions == null) {
      return Optional.empty();
    }
    T newest = sessions.removeLast();
    if (sessions.isEmpty()) {
      servers.remove(key);
    }
    return Optional.of(newest);
  }

  public void drop(String key) {
    Deque<T> sessions = servers.remove(key);
    while (sessions != null && !sessions.isEmpty()) {
      secretOf.apply(sessions.removeFirst()).wipe();
    }
  }

  /** Visits the sessions in an order in which {@link #put} would restore them. */
  public void forEach(BiConsumer<String, T> visitor) {
    servers.forEach((key, sessions) -> sessions.forEach(session -> visitor.accept(key, session)));
  }
}
