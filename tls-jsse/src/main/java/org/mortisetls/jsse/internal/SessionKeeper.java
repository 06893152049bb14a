package org.mortisetls.jsse.internal;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.ProtocolVersion;
import org.mortisetls.api.error.Alert;
import org.mortisetls.api.key.Secret;
import org.mortisetls.core.TlsConnection;
import org.mortisetls.core.handshake.ConnectionInfo;

/** Ties one connection's session, and the secrets that resume it, to its context's cache. */
final class SessionKeeper {
  /** The part that differs between clients and servers on managers. A config has its own stores. */
  interface Resumer {
    /** Returns the session that a resumed handshake has continued. */
    @Nullable SessionState originOf(ConnectionInfo info);

    /** Lists the session of a complete handshake, if SunJSSE's context would. */
    void noteEstablished(MortiseSession session, ConnectionInfo info);

    /** Hears of a fatal alert, sent or received, that ends the handshake. */
    default void noteFatalAlert(Alert alert) {}
  }

  private record Held(@Nullable Object key, Secret secret, Instant expiry, boolean lendable) {}

  private final SessionCache cache;
  private final MortiseSession session;

  /** Until the handshake ends, nobody knows whether it counts and which session it belongs to. */
  private @Nullable List<Held> heldBack = new ArrayList<>();

  private boolean abandoned;
  private volatile @Nullable Resumer resumer;

  SessionKeeper(SessionCache cache, MortiseSession session) {
    this.cache = cache;
    this.session = session;
  }

  SessionCache cache() {
    return cache;
  }

  void resumeBy(Resumer role) {
    resumer = role;
  }

  void noteFatalAlert(Alert alert) {
    Resumer role = resumer;
    if (role != null) {
      role.noteFatalAlert(alert);
    }
  }

  /** Files a secret under {@code key} or, without one, under the server of its session. */
  synchronized void keep(@Nullable Object key, Secret secret, Instant expiry, boolean lendable) {
    if (abandoned) {
      secret.wipe();
      return;
    }
    if (heldBack != null) {
      heldBack.add(new Held(key, secret, expiry, lendable));
      return;
    }
    SessionState state = session.state();
    boolean reusable = session.negotiated().orElseThrow().version() == ProtocolVersion.TLS_1_2;
    Object filedUnder = key != null ? key : requireNonNull(state.lineage.scope).withoutChecks();
    SessionState resumed = reusable ? state : state.child();
    cache.keep(
        new SessionCache.Ticket(filedUnder, secret, expiry, resumed, reusable),
        session.viewOf(resumed),
        lendable);
  }

  /** Completes the session, lists it in its context, and makes it resumable. */
  synchronized void establish(TlsConnection connection) {
    ConnectionInfo info = connection.info();
    Resumer role = resumer;
    session.establish(connection, role != null && info.isResumed() ? role.originOf(info) : null);
    if (role == null) {
      cache.add(session);
    } else {
      cache.catchUp(session.state());
      role.noteEstablished(session, info);
    }
    List<Held> waiting = requireNonNull(heldBack);
    heldBack = null;
    for (Held held : waiting) {
      keep(held.key(), held.secret(), held.expiry(), held.lendable());
    }
  }

  /** Ends the session after a failure of its connection (RFC 5246 section 7.2.2). */
  synchronized void fail() {
    abandon();
    SessionState state = session.state();
    if (heldBack != null && state.lineage.hasStatelessTickets) {
      cache.invalidate(state); // We have refused a handshake whose tickets may be on their way.
    } else {
      cache.end(state);
    }
  }

  /** Wipes the secrets that are held back, and any that come later. */
  synchronized void abandon() {
    abandoned = true;
    if (heldBack != null) {
      heldBack.forEach(held -> held.secret().wipe());
      heldBack.clear();
    }
  }
}
