package org.mortisetls.jsse.internal;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.ProtocolVersion;
import org.mortisetls.api.error.Alert;
import org.mortisetls.api.key.Secret;
import org.mortisetls.core.handshake.ConnectionInfo;
import org.mortisetls.core.session.ClientSessionStore;

/**
 * One client connection's session store on managers. It files sessions by their {@link
 * SessionScope}, which holds all that the engine's own key does.
 */
final class ClientTickets implements ClientSessionStore, SessionKeeper.Resumer {
  private final SessionKeeper keeper;
  private final SessionScope scope;
  private final boolean lends;
  private final @Nullable SessionState lender;
  private volatile @Nullable SessionState offered;

  /** The engine takes until it is content or none is left, and a reusable ticket never runs out. */
  private final Set<SessionState> reusablesTaken = ConcurrentHashMap.newKeySet(1);

  ClientTickets(HandshakeContext handshake, SessionScope scope) {
    this.keeper = handshake.keeper();
    this.scope = scope;
    this.lends = handshake.outlivedByTransport();
    handshake.session().state().lineage.scope = scope;
    keeper.resumeBy(this);
    SessionLoans loans = keeper.cache().loans();
    Peer peer = handshake.peer();
    lender =
        loans
            .arrangedFor(peer)
            .or(
                () ->
                    loans
                        .controlConnectionOf(peer)
                        .map(ControlConnection::session)
                        .filter(this::isForTheSameServer))
            .filter(state -> state.lineage.scope != null && state.lineage.scope.covers(scope))
            .filter(keeper.cache()::canLend)
            .orElse(null);
  }

  /** Nobody asked for this loan, so it replaces no session or name, and skips no name check. */
  private boolean isForTheSameServer(SessionState control) {
    SessionScope lent = control.lineage.scope;
    return lent != null
        && !hasOwnTicket()
        && (Objects.equals(lent.target(), scope.target())
            || !requireNonNull(scope.target()).sendsName())
        && (scope.identification().isEmpty() || Objects.equals(lent.host(), scope.host()));
  }

  /** A session resumes only under the name that it was made with. */
  ServerTarget target() {
    return requireNonNull((lender == null ? scope : requireNonNull(lender.lineage.scope)).target());
  }

  private boolean hasOwnTicket() {
    return keeper.cache().hasTicket(scope.withoutChecks(), this::fits);
  }

  private boolean fits(SessionCache.Ticket ticket) {
    return requireNonNull(ticket.origin().lineage.scope).covers(scope)
        && !reusablesTaken.contains(ticket.origin());
  }

  boolean hasSession() {
    return lender != null || hasOwnTicket();
  }

  @Override
  public void put(String key, Secret secret, Instant expiry) {
    keeper.keep(null, secret, expiry, lends || lender != null);
  }

  @Override
  public Optional<Secret> take(String key) {
    if (lender == null) {
      Optional<SessionCache.Ticket> found = keeper.cache().take(scope.withoutChecks(), this::fits);
      found
          .filter(SessionCache.Ticket::reusable)
          .ifPresent(ticket -> reusablesTaken.add(ticket.origin()));
      offered = found.map(SessionCache.Ticket::origin).orElse(null);
      return found.map(SessionCache.Ticket::secret);
    }
    if (offered != null) { // A loan is a copy, so it would never run out.
      return Optional.empty();
    }
    offered = lender;
    return keeper.cache().lend(lender);
  }

  @Override
  public @Nullable SessionState originOf(ConnectionInfo info) {
    return lender != null && info.version() == ProtocolVersion.TLS_1_3 ? lender.child() : offered;
  }

  /** A TLS 1.3 session left the list with its ticket, and one that the server refused is over. */
  @Override
  public void noteEstablished(MortiseSession session, ConnectionInfo info) {
    SessionState refused = info.isResumed() || lender != null ? null : offered;
    if (refused != null) {
      keeper.cache().endIfReusable(refused);
    }
    if (!info.isResumed() || info.version() == ProtocolVersion.TLS_1_2) {
      keeper.cache().add(session);
    }
  }

  /**
   * A TLS 1.2 session that has failed is not offered again (RFC 5246 section 7.2.2). A loan may
   * have gone to the wrong server and is still needed, so only a Finished that is wrong ends it.
   */
  @Override
  public void noteFatalAlert(Alert alert) {
    SessionState origin = offered;
    if (origin != null
        && (lender == null
            || alert.equals(Alert.BAD_RECORD_MAC)
            || alert.equals(Alert.DECRYPT_ERROR))) {
      keeper.cache().endIfReusable(origin);
    }
  }
}
