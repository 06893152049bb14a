package org.mortisetls.jsse.internal;

import org.jspecify.annotations.Nullable;

/** One session of a {@link Lineage}. Under TLS 1.2 many connections can share it. */
final class SessionState {
  static final int ID_LENGTH = 32;

  final Lineage lineage;

  /** How many resumptions lie between the full handshake and this session. */
  final long generation;

  /** Its place among the sessions of its lineage, in the order in which they were made. */
  final long birth;

  /**
   * An id names a session inside this process only, and proves nothing. Most are never asked for,
   * so {@link SessionCache#idOf} draws it on first use.
   */
  volatile byte @Nullable [] id;

  volatile long lastAccessed;

  /** Only the lineage reads and sets this. */
  boolean ended;

  SessionState(Lineage lineage, long generation, long birth) {
    this.lineage = lineage;
    this.generation = generation;
    this.birth = birth;
  }

  SessionState child() {
    return lineage.childOf(this);
  }

  boolean hasEnded() {
    return lineage.hasEnded(this);
  }
}
