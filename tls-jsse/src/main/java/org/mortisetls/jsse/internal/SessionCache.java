package org.mortisetls.jsse.internal;

import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import java.security.SecureRandom;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.Enumeration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import javax.net.ssl.SSLSession;
import javax.net.ssl.SSLSessionContext;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.key.Secret;

/** The sessions of one role in one context, with the secrets that resume them. */
final class SessionCache implements SSLSessionContext {
  private static final int DEFAULT_SIZE = 20480;
  private static final int DEFAULT_TIMEOUT_SECONDS = 24 * 60 * 60;
  private static final int TICKETS_PER_KEY = 8;

  /** A secret that resumes {@code origin}, filed under {@code key}. */
  record Ticket(Object key, Secret secret, Instant expiry, SessionState origin) {}

  private record Entry(MortiseSession session, List<Ticket> tickets) {}

  private final SecureRandom random = new SecureRandom();

  /** Oldest first. */
  private final Map<SessionState, Entry> sessions = new LinkedHashMap<>();

  private final Map<ByteBuffer, MortiseSession> byId = new HashMap<>();
  private final Map<Object, Deque<Ticket>> tickets = new HashMap<>();
  private volatile int timeoutSeconds = DEFAULT_TIMEOUT_SECONDS;
  private int size =
      Math.max(0, Integer.getInteger("javax.net.ssl.sessionCacheSize", DEFAULT_SIZE));

  /** Returns a cache with these limits and no sessions. */
  SessionCache emptyCopy() {
    var copy = new SessionCache();
    copy.setSessionTimeout(getSessionTimeout());
    copy.setSessionCacheSize(getSessionCacheSize());
    return copy;
  }

  SessionState newState() {
    return new SessionState(random);
  }

  boolean isFresh(SessionState state) {
    long age = System.currentTimeMillis() - state.created;
    if (timeoutSeconds > 0 && age >= timeoutSeconds * 1000L) {
      state.invalidated = true; // A longer timeout does not bring it back.
    }
    return !state.invalidated;
  }

  synchronized void add(MortiseSession session) {
    SessionState state = session.state();
    if (isFresh(state) && !sessions.containsKey(state)) {
      sessions.put(state, new Entry(session, new ArrayList<>(2)));
      byId.put(ByteBuffer.wrap(state.id), session);
      trim();
    }
  }

  private void trim() {
    while (!sessions.isEmpty()) {
      SessionState oldest = sessions.keySet().iterator().next();
      if (isFresh(oldest) && (size == 0 || sessions.size() <= size)) {
        return;
      }
      remove(oldest);
    }
  }

  synchronized void remove(SessionState state) {
    Entry entry = sessions.remove(state);
    if (entry != null) {
      byId.remove(ByteBuffer.wrap(state.id));
      entry.tickets().forEach(this::discard);
    }
  }

  synchronized void keep(Ticket ticket) {
    Entry entry = sessions.get(ticket.origin());
    if (entry == null) {
      ticket.secret().wipe();
      return;
    }
    entry.tickets().add(ticket);
    Deque<Ticket> filed = tickets.computeIfAbsent(ticket.key(), key -> new ArrayDeque<>(2));
    filed.addLast(ticket);
    if (filed.size() > TICKETS_PER_KEY) {
      discard(filed.getFirst());
    }
  }

  /** Removes and returns the newest ticket under {@code key} whose session is still good. */
  synchronized Optional<Ticket> take(Object key) {
    for (Deque<Ticket> filed; (filed = tickets.get(key)) != null; ) {
      Ticket newest = filed.getLast();
      if (isFresh(newest.origin()) && Instant.now().isBefore(newest.expiry())) {
        unfile(newest);
        return Optional.of(newest);
      }
      discard(newest);
    }
    return Optional.empty();
  }

  private void discard(Ticket ticket) {
    unfile(ticket);
    ticket.secret().wipe();
  }

  @SuppressWarnings("ReferenceEquality") // Two tickets are never the same, whatever they hold.
  private void unfile(Ticket ticket) {
    Deque<Ticket> filed = requireNonNull(tickets.get(ticket.key()));
    filed.removeIf(other -> other == ticket);
    if (filed.isEmpty()) {
      tickets.remove(ticket.key());
    }
    Entry entry = sessions.get(ticket.origin());
    if (entry != null) {
      entry.tickets().removeIf(other -> other == ticket);
    }
  }

  @Override
  public synchronized @Nullable SSLSession getSession(byte[] id) {
    MortiseSession session = byId.get(ByteBuffer.wrap(id));
    return session != null && session.isValid() ? session : null;
  }

  @Override
  public synchronized Enumeration<byte[]> getIds() {
    return Collections.enumeration(
        sessions.keySet().stream().filter(this::isFresh).map(state -> state.id.clone()).toList());
  }

  @Override
  public synchronized void setSessionTimeout(int seconds) {
    timeoutSeconds = notNegative("timeout", seconds);
    trim();
  }

  @Override
  public int getSessionTimeout() {
    return timeoutSeconds;
  }

  @Override
  public synchronized void setSessionCacheSize(int entries) {
    size = notNegative("cache size", entries);
    trim();
  }

  @Override
  public synchronized int getSessionCacheSize() {
    return size;
  }

  private static int notNegative(String what, int value) {
    if (value < 0) {
      throw new IllegalArgumentException("a session " + what + " cannot be " + value);
    }
    return value;
  }
}
