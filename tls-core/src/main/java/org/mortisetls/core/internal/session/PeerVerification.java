package org.mortisetls.core.internal.session;

import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.internal.Bytes;
import org.mortisetls.core.handshake.Authentication;
import org.mortisetls.core.trust.Credential;

/**
 * What a full handshake proved about the peer. Every session that descends from it carries this
 * unchanged.
 *
 * @param verifiedAt when the full handshake took place, in epoch milliseconds
 * @param validUntil when the proof is too old to resume on, in epoch milliseconds
 */
@SuppressWarnings("ArrayRecordComponent")
public record PeerVerification(
    Authentication authentication,
    StoredPeer stored,
    long verifiedAt,
    long validUntil,
    byte[] applicationData) {
  /** RFC 8446 section 4.6.1 caps one ticket at this, and recommends a cap on a chain of them. */
  public static final Duration LONGEST_LIFE = Duration.ofDays(7);

  /**
   * Records a proof made just now. It outlasts neither its verdict nor a certificate in its path.
   */
  public static PeerVerification fresh(
      Authentication authentication,
      @Nullable Credential peer,
      List<X509Certificate> path,
      Instant now,
      Instant verdictExpiry) {
    Instant latest = now.plus(LONGEST_LIFE);
    Instant end = verdictExpiry.isBefore(latest) ? verdictExpiry : latest;
    long validUntil = end.isBefore(now) ? now.toEpochMilli() : end.toEpochMilli();
    return new PeerVerification(
        authentication,
        peer == null ? StoredPeer.NONE : StoredPeer.of(peer, path),
        now.toEpochMilli(),
        Math.min(validUntil, firstExpiry(path)),
        Bytes.EMPTY);
  }

  public PeerVerification withApplicationData(byte[] data) {
    return new PeerVerification(authentication, stored, verifiedAt, validUntil, data);
  }

  public @Nullable Credential peer() {
    return stored.credential();
  }

  public List<X509Certificate> path() {
    return stored.path();
  }

  /** Tells whether every certificate that the peer sent is on the verified path. */
  public boolean isWhollyOnPath() {
    Credential peer = peer();
    return peer == null || path().containsAll(peer.chain());
  }

  /** Returns when the first certificate of {@code path} expires. */
  static long firstExpiry(List<X509Certificate> path) {
    long first = Long.MAX_VALUE;
    for (X509Certificate certificate : path) {
      first = Math.min(first, certificate.getNotAfter().toInstant().toEpochMilli());
    }
    return first;
  }

  /** Returns how much of {@code lifetime}, counted from the full handshake, is left. */
  public Duration remainderOf(Duration lifetime, Instant now) {
    return lifetime.minusMillis(Math.max(0, now.toEpochMilli() - verifiedAt));
  }
}
