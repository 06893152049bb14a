package org.mortisetls.core.internal.client;

import static org.mortisetls.api.ProtocolVersion.TLS_1_2;

import java.time.Duration;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.internal.Bytes;
import org.mortisetls.api.key.Secret;
import org.mortisetls.core.internal.schedule.Suite;
import org.mortisetls.core.internal.session.PeerVerification;
import org.mortisetls.core.internal.session.Scope;
import org.mortisetls.core.internal.session.Session;
import org.mortisetls.core.internal.session.StoreFailure;
import org.mortisetls.core.internal.trace.Trace;
import org.mortisetls.core.trust.ServerName;

/** One connection's view of the session store: the sessions for its name and its settings. */
final class ClientSessions {

  private final ClientSettings settings;
  private final ServerName name;
  private final byte[] identities;
  private final byte[] scope;
  private final String storeKey;

  ClientSessions(ClientSettings settings, ServerName name, int quicVersion) {
    // The identities may be replaced while the config lives, and a session speaks for the old ones.
    this(settings, name, currentIdentities(settings), quicVersion);
  }

  private ClientSessions(
      ClientSettings settings, ServerName name, byte[] identities, int quicVersion) {
    this.settings = settings;
    this.name = name;
    this.identities = identities;
    this.scope = settings.common().scopes().of(identities, name, quicVersion);
    this.storeKey = Scope.storeKey(scope);
  }

  /** Returns the same view for the QUIC version that the connection has moved to. */
  ClientSessions under(int quicVersion) {
    return new ClientSessions(settings, name, identities, quicVersion);
  }

  private static byte[] currentIdentities(ClientSettings settings) {
    return settings.common().identities().policyId().orElse(Bytes.EMPTY);
  }

  boolean keepsTickets() {
    return settings.sessions() != null && settings.tickets();
  }

  /** Removes a session from the store, so that no ticket is sent twice (RFC 8446 appendix C.4). */
  Optional<Session> take(Trace trace, Predicate<Suite> suitable) {
    Optional<Session> session = takeUsable(trace, suitable);
    trace.note(
        () ->
            session
                .map(found -> "offering a session that expires at " + found.expiry())
                .orElse(
                    settings.sessions() == null
                        ? "not resuming: resumption is off"
                        : "not resuming: no usable session is stored for this name and these settings"));
    return session;
  }

  private Optional<Session> takeUsable(Trace trace, Predicate<Suite> suitable) {
    SessionStorage storage = settings.sessions();
    try {
      if (storage != null) {
        return storage.take(storeKey, trace, found -> objection(found, suitable));
      }
    } catch (Exception e) {
      StoreFailure.log(e);
    }
    return Optional.empty();
  }

  /** Returns why a session cannot be offered, or null if it can. */
  private @Nullable String objection(Session session, Predicate<Suite> suitable) {
    Suite suite = settings.common().suite(session.suite()).filter(suitable).orElse(null);
    if (suite == null) {
      return "this hello cannot offer its suite or version";
    }
    if (suite.id().version() == TLS_1_2 && !settings.common().resumes(!session.isLegacy())) {
      return "its master secret is of a kind that the config does not resume";
    }
    if (!settings.tickets() && session.handle().ticket().length > 0) {
      return "tickets are off";
    }
    return session.objection(scope, settings.common().clock().instant());
  }

  /** Stores a new session. The caller still owns {@code secret}. */
  void keep(
      Suite suite,
      Secret secret,
      boolean legacy,
      Duration lifetime,
      PeerVerification verification,
      Session.Handle handle,
      Session.EarlyData early) {
    if (handle.ticket().length <= Session.LARGEST_TICKET) {
      keep(
          Session.issue(
                  scope,
                  suite.id(),
                  secret,
                  settings.common().clock().instant(),
                  lifetime,
                  verification,
                  handle,
                  early)
              .withLegacy(legacy));
    }
  }

  /**
   * If the identities were replaced meanwhile, we cannot tell which one the server saw, so nothing
   * is kept.
   */
  void keep(Session session) {
    SessionStorage storage = settings.sessions();
    try {
      if (storage != null
          && session.lifetimeSeconds() > 0
          && Arrays.equals(identities, currentIdentities(settings))) {
        storage.put(storeKey, session);
      }
    } catch (Exception e) {
      StoreFailure.log(e);
    }
  }

  /** Drops this server's sessions. A store cannot be asked for one of them in particular. */
  void evict() {
    SessionStorage storage = settings.sessions();
    try {
      if (storage != null) {
        storage.drop(storeKey);
      }
    } catch (Exception e) {
      StoreFailure.log(e);
    }
  }
}
