package org.mortisetls.core.internal.session;

import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.CipherSuite;
import org.mortisetls.api.key.Secret;
import org.mortisetls.core.internal.trace.Trace;

/**
 * What one side needs in order to resume. Times are epoch milliseconds.
 *
 * @param scope a digest of the name and of the settings that the session may be resumed under
 * @param secret the PSK under TLS 1.3, and the master secret under TLS 1.2
 * @param isLegacy whether that is a master secret made without the extension of RFC 7627
 */
@SuppressWarnings("ArrayRecordComponent")
public record Session(
    byte[] scope,
    int suite,
    Secret secret,
    boolean isLegacy,
    long issuedAt,
    long expiresAt,
    PeerVerification verification,
    Handle handle,
    EarlyData early) {
  /** A larger ticket could make the next hello overflow its extension block. */
  public static final int LARGEST_TICKET = 32 * 1024;

  /**
   * How a client names the session to the server. Each part may be empty.
   *
   * @param group the group that the server chose, or 0
   */
  public record Handle(byte[] ticket, byte[] sessionId, int group) {
    public static final Handle NONE = new Handle(new byte[0], new byte[0], 0);
  }

  /**
   * What 0-RTT data under the session depends on (RFC 8446 section 4.2.10).
   *
   * @param protocol the ALPN protocol, or ""
   * @param transport what QUIC needs to remember
   */
  public record EarlyData(long ageAdd, long maxEarlyData, String protocol, byte[] transport) {
    /** The only limit that a QUIC ticket may name (RFC 9001 section 4.6.1). */
    public static final long QUIC_EARLY_DATA = 0xffff_ffffL;

    public static final EarlyData NONE = new EarlyData(0, 0, "", new byte[0]);
  }

  /** Starts a session now, for {@code lifetime} or as long as its verification is good. */
  public static Session issue(
      byte[] scope,
      CipherSuite suite,
      Secret secret,
      Instant now,
      Duration lifetime,
      PeerVerification verification,
      Handle handle,
      EarlyData early) {
    long expiresAt = Math.min(now.plus(lifetime).toEpochMilli(), verification.validUntil());
    return new Session(
        scope,
        suite.code(),
        secret,
        false,
        now.toEpochMilli(),
        expiresAt,
        verification,
        handle,
        early);
  }

  public Session withLegacy(boolean legacy) {
    return legacy == isLegacy
        ? this
        : new Session(
            scope, suite, secret, legacy, issuedAt, expiresAt, verification, handle, early);
  }

  /** Returns the same session with a secret that outlives the wiping of this one's. */
  public Session withCopiedSecret() {
    return new Session(
        scope, suite, secret.copy(), isLegacy, issuedAt, expiresAt, verification, handle, early);
  }

  /** Tells whether {@code objection} finds no reason against it. If not, its secret is wiped. */
  public boolean survives(Function<Session, @Nullable String> objection, Trace trace) {
    boolean kept = false;
    try {
      String why = objection.apply(this);
      kept = why == null;
      if (!kept) {
        trace.note(() -> "a session cannot be resumed: " + why);
      }
      return kept;
    } finally {
      if (!kept) {
        secret.wipe();
      }
    }
  }

  /** Returns why the session cannot be resumed now and in this scope, or null if it can. */
  public @Nullable String objection(byte[] currentScope, Instant now) {
    if (!Arrays.equals(scope, currentScope)) {
      return "it was made for another name, transport or session context, or under other trust settings";
    }
    return now.toEpochMilli() < expiresAt ? null : "it expired at " + expiry();
  }

  /**
   * Early data is in the session's suite and ALPN protocol, so both must be negotiated again (RFC
   * 8446 section 4.2.10).
   */
  public boolean fitsEarlyData(CipherSuite negotiatedSuite, @Nullable String protocol) {
    return suite == negotiatedSuite.code()
        && early.protocol().equals(Objects.toString(protocol, ""));
  }

  public long ageMillis(Instant now) {
    return Math.max(0, now.toEpochMilli() - issuedAt);
  }

  public long lifetimeSeconds() {
    return Math.max(0, expiresAt - issuedAt) / 1000;
  }

  public Instant expiry() {
    return Instant.ofEpochMilli(expiresAt);
  }
}
