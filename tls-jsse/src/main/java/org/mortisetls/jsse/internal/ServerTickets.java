package org.mortisetls.jsse.internal;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.ProtocolVersion;
import org.mortisetls.api.key.Secret;
import org.mortisetls.core.handshake.ConnectionInfo;
import org.mortisetls.core.internal.jsse.SessionJudge;
import org.mortisetls.core.session.ServerSessionStore;

/**
 * How one server connection on managers resumes. A ticket carries a {@link TicketLabel}, so that
 * {@code invalidate} can end it. For clients that take no stateless tickets, this is also the
 * session store.
 */
final class ServerTickets implements SessionJudge, ServerSessionStore, SessionKeeper.Resumer {
  /** A handshake that began before a second {@code init} can file its session after it. */
  private record Key(Backend backend, String sessionId) {}

  private final SessionKeeper keeper;
  private final SessionScope scope;
  private final Lineage fresh;
  private final boolean stateless;
  private final boolean needsCertificate;

  /** A client can offer tickets that are not its own, so only the one that resumed counts. */
  private final Map<ByteBuffer, SessionState> offeredByLabel = new ConcurrentHashMap<>();

  /** The session whose secret the store has just handed out. */
  private volatile @Nullable SessionState taken;

  ServerTickets(HandshakeContext handshake, SessionScope scope, boolean stateless) {
    this.keeper = handshake.keeper();
    this.scope = scope;
    needsCertificate = handshake.parameters().clientAuth() == ClientAuth.NEEDED;
    this.stateless = stateless;
    fresh = handshake.session().state().lineage;
    fresh.scope = scope;
    keeper.resumeBy(this);
  }

  @Override
  public byte[] toKeep(ConnectionInfo info) {
    fresh.hasStatelessTickets = stateless;
    return new TicketLabel(
            keeper.cache().idOf(fresh.first),
            fresh.created,
            fresh.peer,
            scope.identification(),
            info.peerCredential().isPresent(),
            !fresh.values.isEmpty())
        .encode();
  }

  @Override
  public boolean mayResume(byte[] encoded) {
    TicketLabel label = TicketLabel.decode(encoded);
    if (needsCertificate && !label.hasCertificate()) {
      return false;
    }
    SessionState stored = taken;
    Optional<SessionState> origin =
        (stored != null && Arrays.equals(stored.lineage.first.id, label.id())
                ? Optional.of(stored)
                : keeper.cache().recall(label.id(), label.hasValues() ? null : describedBy(label)))
            .filter(this::passedOurChecks);
    origin.ifPresent(state -> offeredByLabel.put(ByteBuffer.wrap(encoded), state));
    return origin.isPresent();
  }

  /** A ticket cannot hold constraints, so this has passed none. */
  private Lineage describedBy(TicketLabel label) {
    var described = new Lineage(label.client(), label.created());
    described.first.id = label.id();
    described.scope =
        new SessionScope(
            scope.backend(), label.client().host(), -1, null, label.identification(), null);
    described.hasStatelessTickets = true;
    return described;
  }

  @Override
  public @Nullable SessionState originOf(ConnectionInfo info) {
    SessionState named = offeredByLabel.get(ByteBuffer.wrap(info.sessionData()));
    // A stored ticket has a session of its own, but a stateless one names only the first.
    return named != null && stateless && info.version() == ProtocolVersion.TLS_1_3
        ? named.child()
        : named;
  }

  /** Beside the sessions in the store, the cache holds only those that a ticket cannot describe. */
  @Override
  public void noteEstablished(MortiseSession session, ConnectionInfo info) {
    Lineage lineage = session.state().lineage;
    // As on SunJSSE, a TLS 1.2 resumption leaves the ticket to describe the session.
    boolean continued = info.isResumed() && info.version() == ProtocolVersion.TLS_1_2;
    if (stateless && !continued && (scope.constraints() != null || !lineage.values.isEmpty())) {
      keeper.cache().add(session.viewOf(lineage.first));
    }
  }

  private boolean passedOurChecks(SessionState session) {
    SessionScope made = session.lineage.scope;
    return made != null
        && made.covers(scope)
        && (scope.host() == null || scope.host().equalsIgnoreCase(made.host()));
  }

  @Override
  public void put(String key, Secret secret, Instant expiry) {
    keeper.keep(new Key(scope.backend(), key), secret, expiry, false);
  }

  @Override
  public CompletionStage<Optional<Secret>> take(String key) {
    Optional<SessionCache.Ticket> found =
        keeper.cache().take(new Key(scope.backend(), key), any -> true);
    taken = found.map(SessionCache.Ticket::origin).orElse(null);
    return completedFuture(found.map(SessionCache.Ticket::secret));
  }
}
