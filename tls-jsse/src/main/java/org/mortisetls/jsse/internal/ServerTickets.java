package org.mortisetls.jsse.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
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
 * How one server connection on managers resumes. A ticket carries a label that describes the
 * session of its full handshake, so that {@code invalidate} can end it. For clients that take no
 * stateless tickets, this is also the session store.
 */
final class ServerTickets implements SessionJudge, ServerSessionStore, SessionKeeper.Resumer {
  /** A label has an id, a creation time, a port and two flags, and then the client's host. */
  private static final int LABEL_HEAD = SessionState.ID_LENGTH + Long.BYTES + Integer.BYTES + 2;

  /** No host name is longer (RFC 1035 section 2.3.4). */
  private static final int LONGEST_HOST = 255;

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
    String named = fresh.peer.host();
    byte[] host = (named == null || named.length() > LONGEST_HOST ? "" : named).getBytes(UTF_8);
    return ByteBuffer.allocate(LABEL_HEAD + host.length)
        .put(keeper.cache().idOf(fresh.first))
        .putLong(fresh.created)
        .putInt(fresh.peer.port())
        .put((byte) (info.peerCredential().isPresent() ? 1 : 0))
        .put((byte) (fresh.values.isEmpty() ? 0 : 1))
        .put(host)
        .array();
  }

  @Override
  public boolean mayResume(byte[] label) {
    if (label.length < LABEL_HEAD) {
      return false;
    }
    ByteBuffer fields = ByteBuffer.wrap(label);
    byte[] id = new byte[SessionState.ID_LENGTH];
    long created = fields.get(id).getLong();
    int port = fields.getInt();
    boolean hasCertificate = fields.get() == 1;
    boolean hasValues = fields.get() == 1;
    if (needsCertificate && !hasCertificate) {
      return false;
    }
    Lineage described = null;
    // A ticket can hold neither a check nor a value, so such a session resumes only from the cache.
    if (scope.hasNoChecksOfItsOwn() && !hasValues) {
      String host = fields.hasRemaining() ? UTF_8.decode(fields).toString() : null;
      described = new Lineage(Peer.of(host, port), created);
      described.first.id = id;
      described.scope = scope;
      described.hasStatelessTickets = true;
    }
    SessionState stored = taken;
    Optional<SessionState> origin =
        (stored != null && Arrays.equals(stored.lineage.first.id, id)
                ? Optional.of(stored)
                : keeper.cache().recall(id, described))
            .filter(this::passedOurChecks);
    origin.ifPresent(state -> offeredByLabel.put(ByteBuffer.wrap(label), state));
    return origin.isPresent();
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
    if (stateless && !(scope.hasNoChecksOfItsOwn() && lineage.values.isEmpty())) {
      keeper.cache().add(session.viewOf(lineage.first));
    }
  }

  private boolean passedOurChecks(SessionState session) {
    SessionScope made = session.lineage.scope;
    return made != null
        && made.covers(scope)
        && (scope.host() == null || scope.host().equals(made.host()));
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
