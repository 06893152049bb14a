package org.mortisetls.bogo;

import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.key.Secret;
import org.mortisetls.core.session.ClientSessionStore;

/** A client's store for one connection: it offers one session, and notes the newest that comes. */
final class SessionSlot implements ClientSessionStore {
  private final @Nullable Secret offered;
  private boolean taken;
  private @Nullable Secret stored;

  SessionSlot(@Nullable Secret offered) {
    this.offered = offered;
  }

  @Override
  public void put(String key, Secret session, Instant expiry) {
    stored = session;
  }

  @Override
  public Optional<Secret> take(String key) {
    Optional<Secret> session = Optional.ofNullable(taken ? null : offered).map(Secret::copy);
    taken = true;
    return session;
  }

  @Nullable Secret stored() {
    return stored;
  }

  /** A resumed TLS 1.2 session is put back as it was, which makes no new one. */
  boolean hasNewSession() {
    return stored != null && !stored.equals(offered);
  }
}
