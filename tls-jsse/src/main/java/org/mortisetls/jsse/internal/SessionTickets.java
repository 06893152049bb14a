package org.mortisetls.jsse.internal;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import java.security.AlgorithmConstraints;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.key.Secret;
import org.mortisetls.core.handshake.ConnectionInfo;
import org.mortisetls.core.session.ClientSessionStore;
import org.mortisetls.core.session.ServerSessionStore;

/**
 * One connection's session store, on top of its context's cache. It files each secret under all
 * that decided trust, so that a session made without a check is never resumed where it is on.
 */
final class SessionTickets {
  private static final Duration LONGEST_LIFE = Duration.ofDays(7);

  private record Terms(
      @Nullable String host,
      int port,
      String identification,
      @Nullable AlgorithmConstraints constraints) {}

  private record Key(Terms terms, String engineKey) {}

  private final SessionCache cache;
  private final Parameters parameters;
  private final MortiseSession session;

  /** Until the handshake ends, nobody knows whether it counts and which session it belongs to. */
  private @Nullable List<Runnable> heldBack = new ArrayList<>(2);

  private volatile @Nullable SessionState offered;

  SessionTickets(SessionCache cache, Parameters parameters, MortiseSession session) {
    this.cache = cache;
    this.parameters = parameters;
    this.session = session;
  }

  ClientSessionStore forClient() {
    Terms terms = termsNow(session.getPeerHost(), session.getPeerPort());
    return new ClientSessionStore() {
      @Override
      public void put(String key, Secret secret, Instant expiry) {
        keep(new Key(terms, key), secret, expiry);
      }

      @Override
      public Optional<Secret> take(String key) {
        return find(new Key(terms, key));
      }
    };
  }

  ServerSessionStore forServer() {
    // A client may come back from anywhere, unless its address is what was checked.
    Terms terms =
        termsNow(parameters.identification().isEmpty() ? null : session.getPeerHost(), -1);
    return new ServerSessionStore() {
      @Override
      public void put(String key, Secret secret, Instant expiry) {
        keep(new Key(terms, key), secret, expiry);
      }

      @Override
      public CompletionStage<Optional<Secret>> take(String key) {
        return completedFuture(find(new Key(terms, key)));
      }
    };
  }

  /** A ticket may come long after the handshake, when the parameters say something else. */
  private Terms termsNow(@Nullable String host, int port) {
    return new Terms(host, port, parameters.identification(), parameters.constraints());
  }

  Duration lifetime() {
    long seconds = cache.getSessionTimeout();
    return seconds == 0 || seconds > LONGEST_LIFE.toSeconds()
        ? LONGEST_LIFE
        : Duration.ofSeconds(seconds);
  }

  private Optional<Secret> find(Key key) {
    Optional<SessionCache.Ticket> found = cache.take(key);
    found.ifPresent(ticket -> offered = ticket.origin());
    return found.map(SessionCache.Ticket::secret);
  }

  private synchronized void keep(Key key, Secret secret, Instant expiry) {
    if (heldBack != null) {
      heldBack.add(() -> keep(key, secret, expiry));
    } else {
      cache.keep(new SessionCache.Ticket(key, secret, withinPeerValidity(expiry), session.state()));
    }
  }

  private Instant withinPeerValidity(Instant expiry) {
    return session.terms().flatMap(ConnectionInfo::peerCredential).stream()
        .flatMap(peer -> peer.chain().stream().limit(1))
        .map(leaf -> leaf.getNotAfter().toInstant())
        .filter(expiry::isAfter)
        .findFirst()
        .orElse(expiry);
  }

  /** Completes the session, lists it in its context, and makes it resumable. */
  synchronized void establish(ConnectionInfo info) {
    session.establish(info, info.isResumed() ? offered : null);
    cache.add(session);
    List<Runnable> waiting = requireNonNull(heldBack);
    heldBack = null;
    waiting.forEach(Runnable::run);
  }
}
