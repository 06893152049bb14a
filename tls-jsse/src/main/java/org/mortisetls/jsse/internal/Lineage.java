package org.mortisetls.jsse.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.mortisetls.core.trust.Credential;

/**
 * What the session of a full handshake shares with the sessions that descend from it. Under TLS 1.2
 * there are none, as a resumption continues the same session. Under TLS 1.3 each ticket begins a
 * new one, as on SunJSSE.
 */
final class Lineage {
  private static final int MOST_CUTS = 8;

  /** Ends the sessions of a later generation that existed when it was made. */
  private record Cut(long generation, long lastBirth) {}

  final SessionState first = new SessionState(this, 0, 0);
  final Peer peer;
  final long created;
  final Map<String, Object> values = new ConcurrentHashMap<>();
  volatile @Nullable Credential localCredential;

  /** It is null where a config keeps the sessions. */
  volatile @Nullable SessionScope scope;

  /** Whether a client may hold a ticket that resumes this without the cache's help. */
  volatile boolean hasStatelessTickets;

  /** Whether one of the sessions was invalidated, after which no ticket resumes any of them. */
  volatile boolean revoked;

  /** The cached secrets, oldest first. The cache's lock guards them, and the spare. */
  final List<SessionCache.Ticket> tickets = new ArrayList<>();

  /** A copy of the newest ticket that is kept for lending, as another connection may use it. */
  SessionCache.@Nullable Ticket spare;

  // The sessions that end with an ancestor are those of a later generation that exist by then. That
  // may include a cousin, but links from parents to children would grow with every resumption.
  private List<Cut> cuts = List.of();
  private long births;

  Lineage(Peer peer, long created) {
    this.peer = peer;
    this.created = created;
    first.lastAccessed = created;
  }

  synchronized SessionState childOf(SessionState parent) {
    var child = new SessionState(this, parent.generation + 1, ++births);
    child.lastAccessed = System.currentTimeMillis();
    child.ended = hasEnded(parent);
    return child;
  }

  /** Ends a session and its descendants. */
  synchronized void end(SessionState session) {
    if (!hasEnded(session)) {
      session.ended = true;
      List<Cut> more = new ArrayList<>(cuts);
      more.add(new Cut(session.generation, births));
      if (more.size() > MOST_CUTS) { // The two oldest become one, which ends all that either did.
        Cut oldest = more.remove(0);
        more.set(
            0, new Cut(Math.min(oldest.generation, more.get(0).generation), more.get(0).lastBirth));
      }
      cuts = more;
    }
  }

  synchronized boolean hasEnded(SessionState session) {
    for (int i = 0; i < cuts.size(); i++) {
      if (session.generation > cuts.get(i).generation && session.birth <= cuts.get(i).lastBirth) {
        return true;
      }
    }
    return session.ended;
  }
}
