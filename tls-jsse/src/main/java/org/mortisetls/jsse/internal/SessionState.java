package org.mortisetls.jsse.internal;

import java.security.SecureRandom;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.mortisetls.core.trust.Credential;

/** What a full handshake shares with every connection that resumes it. */
final class SessionState {
  private static final int ID_LENGTH = 32;

  /** An id names a session inside this process only, and proves nothing. */
  final byte[] id = new byte[ID_LENGTH];

  final long created = System.currentTimeMillis();
  final Map<String, Object> values = new ConcurrentHashMap<>();
  volatile long lastAccessed = created;
  volatile boolean invalidated;
  volatile @Nullable Credential localCredential;

  SessionState(SecureRandom random) {
    random.nextBytes(id);
  }
}
