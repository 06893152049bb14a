package org.mortisetls.jsse.internal;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import org.mortisetls.api.key.Secret;
import org.mortisetls.core.handshake.ConnectionInfo;
import org.mortisetls.core.session.ServerSessionStore;
import org.mortisetls.core.session.SessionData;

/**
 * How one server connection on managers resumes. A ticket carries a label that names its session,
 * so that the session keeps its id and its values, and {@code invalidate} ends it. For clients that
 * take no tickets, this is also the session store.
 */
final class ServerTickets implements SessionData, ServerSessionStore {
  private static final int LABEL_LENGTH = SessionState.ID_LENGTH + Long.BYTES + 1;

  private record Key(SessionScope scope, String engineKey) {}

  private final SessionKeeper keeper;
  private final SessionScope scope;
  private final SessionState fresh;

  /** A client can offer tickets that are not its own, so only the one that resumed counts. */
  private final Map<ByteBuffer, SessionState> offeredByLabel = new ConcurrentHashMap<>();

  ServerTickets(HandshakeContext handshake, SessionScope scope, boolean stateless) {
    this.keeper = handshake.keeper();
    this.scope = scope;
    fresh = handshake.session().state();
    fresh.scope = scope;
    fresh.hasStatelessTickets = stateless;
    keeper.findOriginBy(info -> offeredByLabel.get(ByteBuffer.wrap(info.sessionData())));
  }

  @Override
  public byte[] toKeep(ConnectionInfo info) {
    return ByteBuffer.allocate(LABEL_LENGTH)
        .put(fresh.id)
        .putLong(fresh.created)
        .put((byte) (scope.hasNoChecksOfItsOwn() ? 1 : 0))
        .array();
  }

  @Override
  public boolean mayResume(byte[] label) {
    if (label.length != LABEL_LENGTH) {
      return false;
    }
    ByteBuffer fields = ByteBuffer.wrap(label);
    byte[] id = new byte[SessionState.ID_LENGTH];
    var restored = new SessionState(id, fields.get(id).getLong());
    restored.hasStatelessTickets = true;
    // A ticket cannot hold other scopes, so their sessions resume only while they are cached.
    restored.scope = fields.get() == 1 && scope.hasNoChecksOfItsOwn() ? scope : null;
    Optional<SessionState> origin =
        keeper.cache().recall(restored).filter(state -> scope.equals(state.scope));
    origin.ifPresent(state -> offeredByLabel.put(ByteBuffer.wrap(label), state));
    return origin.isPresent();
  }

  @Override
  public void put(String key, Secret secret, Instant expiry) {
    keeper.keep(new Key(scope, key), secret, expiry, false);
  }

  @Override
  public CompletionStage<Optional<Secret>> take(String key) {
    return completedFuture(
        keeper.cache().take(new Key(scope, key)).map(SessionCache.Ticket::secret));
  }
}
