package org.mortisetls.core.internal.client;

import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.key.Secret;
import org.mortisetls.core.internal.cache.SessionsByServer;
import org.mortisetls.core.internal.session.Session;
import org.mortisetls.core.internal.session.SessionFormat;
import org.mortisetls.core.internal.trace.Trace;
import org.mortisetls.core.session.ClientSessionStore;

/** Where a client's config keeps its sessions. Many connections use it at once. */
public sealed interface SessionStorage {
  /** How many unusable sessions are discarded in search of a usable one. */
  int MOST_TRIES = 8;

  /** Keeps a session. The caller still owns its secret. */
  void put(String key, Session session);

  /** Removes sessions, newest first, until {@code objection} finds no reason against one. */
  Optional<Session> take(String key, Trace trace, Function<Session, @Nullable String> objection);

  /** Removes all the sessions under {@code key}. */
  void drop(String key);

  /** The default. Its sessions share their peer's chain, which each stored form would repeat. */
  final class InMemory implements SessionStorage {
    private static final int SERVERS = 256;

    /** A session with its secret or, in the place of both, its stored form. */
    private record Kept(@Nullable Session session, Secret secret) {}

    private final SessionsByServer<Kept> sessions = new SessionsByServer<>(SERVERS, Kept::secret);

    @Override
    public void put(String key, Session session) {
      // A certificate that no CA vouches for could be made to take thirty times its size once
      // parsed.
      Session copy = session.verification().isWhollyOnPath() ? session.withCopiedSecret() : null;
      keep(key, new Kept(copy, copy == null ? SessionFormat.encode(session) : copy.secret()));
    }

    private synchronized void keep(String key, Kept kept) {
      sessions.put(key, kept);
    }

    @Override
    public Optional<Session> take(
        String key, Trace trace, Function<Session, @Nullable String> objection) {
      for (int tries = 0; tries < MOST_TRIES; tries++) {
        Kept newest = takeNewest(key).orElse(null);
        if (newest == null) {
          break;
        }
        Optional<Session> session =
            newest.session == null
                ? SessionFormat.decode(newest.secret)
                : Optional.of(newest.session);
        if (session.isPresent() && session.get().survives(objection, trace)) {
          return session;
        }
      }
      return Optional.empty();
    }

    private synchronized Optional<Kept> takeNewest(String key) {
      return sessions.take(key);
    }

    @Override
    public synchronized void drop(String key) {
      sessions.drop(key);
    }
  }

  /** The application's store, which gets the stored form. */
  record InStore(ClientSessionStore store) implements SessionStorage {
    /** How many sessions are dropped at once, should a store never run out. */
    private static final int MOST_DROPPED = 64;

    @Override
    public void put(String key, Session session) {
      store.put(key, SessionFormat.encode(session), session.expiry());
    }

    @Override
    public Optional<Session> take(
        String key, Trace trace, Function<Session, @Nullable String> objection) {
      for (int tries = 0; tries < MOST_TRIES; tries++) {
        Optional<Secret> stored = store.take(key);
        Optional<Session> session =
            stored.flatMap(form -> SessionFormat.decode(form, trace, objection));
        if (stored.isEmpty() || session.isPresent()) {
          return session;
        }
      }
      return Optional.empty();
    }

    @Override
    public void drop(String key) {
      for (int dropped = 0; dropped < MOST_DROPPED; dropped++) {
        Optional<Secret> stored = store.take(key);
        if (stored.isEmpty()) {
          return;
        }
        stored.get().wipe();
      }
    }
  }
}
