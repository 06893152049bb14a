package org.mortisetls.jsse.internal;

import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import java.security.SecureRandom;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.Enumeration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import javax.net.ssl.SSLSession;
import javax.net.ssl.SSLSessionContext;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.key.Secret;

/** The sessions of one role in one context, with the secrets that resume them. */
final class SessionCache implements SSLSessionContext {
  private static final int DEFAULT_SIZE = 20480;
  private static final int DEFAULT_TIMEOUT_SECONDS = 24 * 60 * 60;
  private static final int TICKETS_PER_KEY = 8;

  /**
   * A secret that resumes {@code origin}, filed under {@code key}.
   *
   * @param reusable whether it serves many connections, even at once, as under TLS 1.2
   */
  record Ticket(Object key, Secret secret, Instant expiry, SessionState origin, boolean reusable) {
    Ticket copy() {
      return new Ticket(key, secret.copy(), expiry, origin, reusable);
    }
  }

  private final SecureRandom random = new SecureRandom();

  /** The listed sessions, oldest first. Each has at most one ticket. */
  private final Map<SessionState, MortiseSession> sessions = new LinkedHashMap<>();

  /** Those of the listed sessions whose id has been drawn. */
  private final Map<ByteBuffer, SessionState> byId = new HashMap<>();

  private final Map<Object, Deque<Ticket>> tickets = new HashMap<>();

  /** The ids and creation times of invalidated sessions for which clients may hold tickets. */
  private final Map<ByteBuffer, Long> revoked = new LinkedHashMap<>();

  /** The newest creation time among the sessions that {@link #revoked} had no more room for. */
  private long revokedUpTo = Long.MIN_VALUE;

  /** It has the name of SunJSSE's field, by which FTPS clients look for it. */
  private final SessionLoans sessionHostPortCache = new SessionLoans();

  private volatile int timeoutSeconds = defaultTimeout();
  private int size = defaultSize();

  private static int defaultTimeout() {
    int seconds = Integer.getInteger("jdk.tls.server.sessionTicketTimeout", -1);
    return seconds < 0 || seconds > 7 * DEFAULT_TIMEOUT_SECONDS ? DEFAULT_TIMEOUT_SECONDS : seconds;
  }

  private static int defaultSize() {
    int entries = Integer.getInteger("javax.net.ssl.sessionCacheSize", -1);
    return entries < 0 ? DEFAULT_SIZE : entries;
  }

  SessionLoans loans() {
    return sessionHostPortCache;
  }

  /** Returns a session's id, which the caller must not change. */
  byte[] idOf(SessionState state) {
    byte[] id = state.id;
    if (id == null) {
      id = new byte[SessionState.ID_LENGTH];
      random.nextBytes(id);
      return proposeId(state, id);
    }
    return id;
  }

  /** Gives a session this id unless it has one, and returns the one that it then has. */
  synchronized byte[] proposeId(SessionState state, byte[] id) {
    byte[] known = state.id;
    if (known != null) {
      return known;
    }
    state.id = id;
    if (sessions.containsKey(state)) {
      byId.put(ByteBuffer.wrap(id), state);
    }
    return id;
  }

  boolean isFresh(SessionState state) {
    long age = System.currentTimeMillis() - state.lineage.created;
    if (timeoutSeconds > 0 && age >= timeoutSeconds * 1000L) {
      state.lineage.end(state); // A longer timeout does not bring it back.
    }
    return !state.hasEnded();
  }

  private boolean isResumable(SessionState state) {
    return !state.lineage.revoked && isFresh(state);
  }

  /** Lists a session, unless it has ended or is listed already. */
  synchronized void add(MortiseSession session) {
    SessionState state = session.state();
    byte[] id = state.id;
    if (isResumable(state)
        && !sessions.containsKey(state)
        && (id == null || byId.putIfAbsent(ByteBuffer.wrap(id), state) == null)) {
      sessions.put(state, session);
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

  private void remove(SessionState state) {
    byte[] id = state.id;
    if (sessions.remove(state) != null && id != null) {
      byId.remove(ByteBuffer.wrap(id));
    }
    Lineage lineage = state.lineage;
    if (!lineage.tickets.isEmpty()) {
      discardAll(lineage, ticket -> ticket.origin().equals(state));
    }
    if (lineage.tickets.isEmpty() && !sessions.containsKey(lineage.first)) {
      replaceSpare(lineage, null);
    }
  }

  /** Ends a session and its descendants. As on SunJSSE, a stateless ticket outlives that. */
  synchronized void end(SessionState state) {
    Lineage lineage = state.lineage;
    lineage.end(state);
    remove(state);
    discardAll(lineage, ticket -> ticket.origin().hasEnded());
    if (lineage.spare != null && lineage.spare.origin().hasEnded()) {
      replaceSpare(lineage, null);
    }
  }

  /** Ends a session if its ticket is one that an offer does not spend. */
  synchronized void endIfReusable(SessionState state) {
    if (state.lineage.tickets.stream().anyMatch(Ticket::reusable)) {
      end(state);
    }
  }

  /**
   * Ends a session, and every ticket that goes back to the same full handshake, even a stateless
   * one. A client could otherwise get past a logout with a ticket that it had put aside.
   */
  synchronized void invalidate(SessionState state) {
    Lineage lineage = state.lineage;
    lineage.revoked = true;
    end(state);
    // The other sessions stay listed, for a caller that goes through getIds to invalidate each.
    List.copyOf(lineage.tickets).forEach(this::withdraw);
    replaceSpare(lineage, null);
    if (lineage.hasStatelessTickets) {
      ByteBuffer id = ByteBuffer.wrap(idOf(lineage.first));
      SessionState listed = byId.get(id);
      if (listed != null) { // It is of another lineage object if a ticket has brought it back.
        remove(listed);
      }
      revoked.put(id, lineage.created);
      if (revoked.size() > DEFAULT_SIZE) {
        long dropped = requireNonNull(revoked.remove(revoked.keySet().iterator().next()));
        revokedUpTo = Math.max(revokedUpTo, dropped);
      }
    }
  }

  /** Applies an invalidation that came while the handshake of {@code state} was under way. */
  synchronized void catchUp(SessionState state) {
    Lineage lineage = state.lineage;
    if (lineage.revoked
        || (lineage.hasStatelessTickets
            && revoked.containsKey(ByteBuffer.wrap(idOf(lineage.first))))) {
      invalidate(state);
    }
  }

  /**
   * Returns the session of the full handshake that a stateless ticket names, unless it was
   * invalidated or is too old.
   *
   * @param described what the ticket says of it, or null if only a listed session will do
   */
  synchronized Optional<SessionState> recall(byte[] id, @Nullable Lineage described) {
    ByteBuffer key = ByteBuffer.wrap(id);
    if (revoked.containsKey(key)) {
      return Optional.empty();
    }
    SessionState listed = byId.get(key);
    if (listed != null) {
      return Optional.of(listed).filter(this::isResumable);
    }
    return described == null || described.created <= revokedUpTo
        ? Optional.empty()
        : Optional.of(described.first).filter(this::isFresh);
  }

  /** Wipes the secrets that resume sessions. Those that have had a connection stay listed. */
  synchronized void forgetTickets() {
    List.copyOf(sessions.keySet()).forEach(state -> forgetTickets(state.lineage));
  }

  private void forgetTickets(Lineage lineage) {
    discardAll(lineage, any -> true);
    replaceSpare(lineage, null);
  }

  private static void replaceSpare(Lineage lineage, @Nullable Ticket next) {
    if (lineage.spare != null) {
      lineage.spare.secret().wipe();
    }
    lineage.spare = next;
  }

  /** Files a ticket, and lists the session that it resumes. */
  synchronized void keep(Ticket ticket, MortiseSession session, boolean lendable) {
    Lineage lineage = ticket.origin().lineage;
    add(session);
    if (lineage.revoked || !sessions.containsKey(ticket.origin())) {
      ticket.secret().wipe();
      return;
    }
    if (ticket.reusable()) { // The engine puts it back after each resumption.
      discardAll(lineage, any -> true);
    }
    if (lendable) {
      replaceSpare(lineage, ticket.copy());
    }
    lineage.tickets.add(ticket);
    Deque<Ticket> filed = tickets.computeIfAbsent(ticket.key(), key -> new ArrayDeque<>(2));
    filed.addLast(ticket);
    if (filed.size() > TICKETS_PER_KEY) {
      discard(filed.getFirst());
    }
  }

  synchronized boolean hasTicket(Object key, Predicate<Ticket> fits) {
    Deque<Ticket> filed = tickets.get(key);
    return filed != null && filed.stream().anyMatch(fits);
  }

  synchronized boolean canLend(SessionState state) {
    return lendable(state).isPresent();
  }

  /**
   * Returns a copy of a secret of this very lineage. Sending a ticket twice links two connections
   * (RFC 8446 appendix C.4), but to show that link is the purpose of a loan.
   */
  synchronized Optional<Secret> lend(SessionState state) {
    return lendable(state).map(ticket -> ticket.secret().copy());
  }

  private Optional<Ticket> lendable(SessionState state) {
    Lineage lineage = state.lineage;
    Ticket newest =
        lineage.spare != null || lineage.tickets.isEmpty()
            ? lineage.spare
            : lineage.tickets.get(lineage.tickets.size() - 1);
    return Optional.ofNullable(newest).filter(ticket -> isFresh(state) && isUsable(ticket));
  }

  private boolean isUsable(Ticket ticket) {
    return isFresh(ticket.origin()) && Instant.now().isBefore(ticket.expiry());
  }

  /**
   * Returns the newest ticket under {@code key} that fits and is still good. It is removed unless
   * it is reusable, so that nobody evicts a session by naming its id.
   */
  synchronized Optional<Ticket> take(Object key, Predicate<Ticket> fits) {
    Deque<Ticket> filed = tickets.get(key);
    Ticket[] oldestFirst = filed == null ? new Ticket[0] : filed.toArray(Ticket[]::new);
    for (int i = oldestFirst.length - 1; i >= 0; i--) {
      Ticket ticket = oldestFirst[i];
      if (!isUsable(ticket)) {
        discard(ticket);
      } else if (fits.test(ticket)) {
        if (ticket.reusable()) {
          return Optional.of(ticket.copy());
        }
        unfile(ticket);
        return Optional.of(ticket);
      }
    }
    return Optional.empty();
  }

  private void discardAll(Lineage lineage, Predicate<Ticket> which) {
    lineage.tickets.stream().filter(which).toList().forEach(this::discard);
  }

  private void discard(Ticket ticket) {
    unfile(ticket);
    ticket.secret().wipe();
  }

  private void withdraw(Ticket ticket) {
    unlink(ticket);
    ticket.secret().wipe();
  }

  private void unfile(Ticket ticket) {
    unlink(ticket);
    if (!ticket.reusable()) { // A TLS 1.3 session is listed for the sake of its ticket.
      remove(ticket.origin());
    }
  }

  @SuppressWarnings("ReferenceEquality") // Two tickets are never the same, whatever they hold.
  private void unlink(Ticket ticket) {
    Deque<Ticket> filed = requireNonNull(tickets.get(ticket.key()));
    filed.removeIf(other -> other == ticket);
    if (filed.isEmpty()) {
      tickets.remove(ticket.key());
    }
    ticket.origin().lineage.tickets.removeIf(other -> other == ticket);
  }

  @Override
  public synchronized @Nullable SSLSession getSession(byte[] id) {
    SessionState state = byId.get(ByteBuffer.wrap(id));
    return state != null && isFresh(state) ? sessions.get(state) : null;
  }

  /** Descendants come first, so that invalidating one session does not take a later id away. */
  @Override
  public synchronized Enumeration<byte[]> getIds() {
    return Collections.enumeration(
        sessions.values().stream()
            .filter(SSLSession::isValid)
            .sorted(Comparator.comparingLong(session -> -session.state().generation))
            .map(SSLSession::getId)
            .toList());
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
