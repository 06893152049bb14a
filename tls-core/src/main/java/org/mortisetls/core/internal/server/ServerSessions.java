package org.mortisetls.core.internal.server;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.error.LocalFailure;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.api.key.Secret;
import org.mortisetls.core.internal.handshake.Handshake;
import org.mortisetls.core.internal.handshake.Negotiated;
import org.mortisetls.core.internal.handshake.Paused;
import org.mortisetls.core.internal.handshake.PeerProof;
import org.mortisetls.core.internal.handshake.Settings;
import org.mortisetls.core.internal.handshake.State;
import org.mortisetls.core.internal.schedule.Suite;
import org.mortisetls.core.internal.session.PeerVerification;
import org.mortisetls.core.internal.session.Scope;
import org.mortisetls.core.internal.session.Session;
import org.mortisetls.core.internal.session.SessionFormat;
import org.mortisetls.core.internal.session.StoreFailure;
import org.mortisetls.core.internal.session.TicketFormat;
import org.mortisetls.core.internal.trace.Trace;
import org.mortisetls.core.session.ServerSessionStore;
import org.mortisetls.core.session.SessionData;
import org.mortisetls.core.session.TicketKey;
import org.mortisetls.core.session.TicketKeys;

/** One connection's view of the ticket keys and the store: the sessions for its name and policy. */
final class ServerSessions {
  /** The length of a session id, or of a ticket that only names a stored session. */
  static final int ID_LENGTH = 32;

  /** What offering a ticket adds to a hello beside the ticket: framing, binders and padding. */
  private static final int OFFER_OVERHEAD = 192;

  private final Settings common;
  private final ServerSettings.Resumption resumption;
  private final byte[] scope;
  private final int helloBytes;

  private final Trace trace;

  ServerSessions(ServerSettings settings, byte[] scope, int helloBytes, Trace trace) {
    this.trace = trace;
    this.common = settings.common();
    this.resumption = settings.resumption();
    this.scope = scope;
    this.helloBytes = helloBytes;
  }

  boolean hasKeys() {
    return resumption.keys() != null;
  }

  boolean hasStore() {
    return resumption.store() != null;
  }

  /** Has the application add its data to the proof of a full handshake. */
  PeerProof withApplicationData(Negotiated negotiated, PeerProof client) throws TlsException {
    if (resumption.data() == null || negotiated.isResumed()) {
      return client;
    }
    byte[] data = resumption.data().toKeep(negotiated.info(client)).clone();
    if (data.length > SessionData.MAX_LENGTH) {
      throw new TlsException(
          LocalFailure.INTERNAL_ERROR,
          "the session data has "
              + data.length
              + " bytes, and the limit is "
              + SessionData.MAX_LENGTH);
    }
    return client.withApplicationData(data);
  }

  Session create(
      Suite suite, Secret secret, PeerVerification verification, Session.EarlyData early) {
    Instant now = common.clock().instant();
    return Session.issue(
        scope,
        suite.id(),
        secret,
        now,
        verification.remainderOf(resumption.lifetime(), now),
        verification,
        Session.Handle.NONE,
        early);
  }

  /** Seals a stateless ticket, unless the client's chain makes it too large to come back. */
  Optional<byte[]> seal(Session session) {
    Secret encoded = SessionFormat.encode(session);
    Optional<byte[]> ticket =
        encoded.length() > Session.LARGEST_TICKET
            ? Optional.empty()
            : TicketFormat.seal(encoded, keys(), common.provider(), common.random());
    encoded.wipe();
    return ticket.filter(bytes -> canComeBack(bytes.length));
  }

  /**
   * Tells whether this client's next hello would stay within our own limit. A ticket counts twice,
   * as an outer hello shows a decoy of the same size.
   */
  boolean canComeBack(int ticketLength) {
    return helloBytes + 2 * ticketLength + OFFER_OVERHEAD <= common.limits().handshakeMessage();
  }

  Optional<Session> open(byte[] ticket) {
    Optional<Secret> opened = TicketFormat.open(ticket, keys(), common.provider());
    if (opened.isEmpty() && hasKeys() && ticket.length != ID_LENGTH) {
      trace.note(
          () -> "a ticket does not open: its key is another server's, or has been rotated out");
    }
    return opened.flatMap(this::decode);
  }

  private List<TicketKey> keys() {
    TicketKeys keys = resumption.keys();
    return keys == null ? List.of() : keys.current(common.clock().instant(), common.random());
  }

  void put(byte[] id, Session session) {
    ServerSessionStore store = resumption.store();
    try {
      if (store != null) {
        store.put(storeKey(id), SessionFormat.encode(session), session.expiry());
      }
    } catch (Exception e) {
      StoreFailure.log(e);
    }
  }

  /** Removes a session from the store, pausing for as long as the store takes. */
  State take(Handshake handshake, byte[] id, State.Next<Optional<Session>> next)
      throws TlsException {
    ServerSessionStore store = resumption.store();
    if (store == null || id.length == 0) {
      return next.with(Optional.empty());
    }
    return Paused.until(
        // The connection may fail before the store answers.
        takeFrom(store, id).thenApply(stored -> stored.map(secret -> handshake.wipeAtEnd(secret))),
        LocalFailure.INTERNAL_ERROR,
        stored -> {
          if (stored.isEmpty()) {
            trace.note(() -> "the store has no such session: it was used, evicted or never ours");
          }
          return next.with(stored.flatMap(this::decode));
        });
  }

  /** Returns what removes a session from the store, without waiting for it. */
  Runnable eviction(byte[] id) {
    ServerSessionStore store = requireNonNull(resumption.store());
    return () -> {
      var unused = takeFrom(store, id).thenAccept(stored -> stored.ifPresent(Secret::wipe));
    };
  }

  private CompletionStage<Optional<Secret>> takeFrom(ServerSessionStore store, byte[] id) {
    return completedFuture(storeKey(id))
        .thenCompose(store::take)
        .exceptionally(
            failure -> {
              StoreFailure.log(failure);
              return Optional.empty();
            });
  }

  /** This is a digest, so that a client cannot pick what a store is asked for. */
  private String storeKey(byte[] id) {
    return Scope.storeKey(Scope.of(scope, id));
  }

  private Optional<Session> decode(Secret stored) {
    return SessionFormat.decode(stored, trace, this::objection);
  }

  /** Our own lifetime counts, whatever it was at the server that issued the session. */
  private @Nullable String objection(Session session) {
    Instant now = common.clock().instant();
    String objection = session.objection(scope, now);
    if (objection != null) {
      return objection;
    }
    if (session.verification().remainderOf(resumption.lifetime(), now).toMillis() <= 0) {
      return "its full handshake is older than the session lifetime";
    }
    return resumption.data() == null
            || resumption.data().mayResume(session.verification().applicationData().clone())
        ? null
        : "the application refused it";
  }
}
