package org.mortisetls.jsse.internal;

import java.nio.ByteBuffer;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.mortisetls.core.trust.Credential;

/** What a full handshake shares with every connection that resumes it. */
final class SessionState {
  static final int ID_LENGTH = 32;

  /** An id names a session inside this process only, and proves nothing. */
  final byte[] id;

  /** The id in a form that a map can compare. Nothing may move its position. */
  final ByteBuffer cacheKey;

  final long created;
  final Map<String, Object> values = new ConcurrentHashMap<>();
  volatile long lastAccessed;
  volatile boolean invalidated;
  volatile @Nullable Credential localCredential;

  /** It is null where a config keeps the sessions. */
  volatile @Nullable SessionScope scope;

  /** Whether a client may hold a ticket that resumes this without the cache's help. */
  volatile boolean hasStatelessTickets;

  SessionState(byte[] id, long created) {
    this.id = id;
    cacheKey = ByteBuffer.wrap(id);
    this.created = created;
    lastAccessed = created;
  }
}
