package org.mortisetls.core.internal.session;

import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.mortisetls.core.handshake.Authentication;
import org.mortisetls.core.trust.Credential;

/**
 * What a full handshake proved about the peer. Every session that descends from it carries this
 * unchanged.
 *
 * @param validUntil when the proof is too old to resume on, in epoch milliseconds
 */
public record Provenance(
    Authentication authentication,
    @Nullable Credential peer,
    List<X509Certificate> path,
    long validUntil) {
  /** RFC 8446 section 4.6.1 caps one ticket at this, and recommends a cap on a chain of them. */
  public static final Duration LONGEST_LIFE = Duration.ofDays(7);

  /** Records a proof made just now, which lasts no longer than any certificate in its path. */
  public static Provenance fresh(
      Authentication authentication,
      @Nullable Credential peer,
      List<X509Certificate> path,
      Instant now) {
    long validUntil = now.plus(LONGEST_LIFE).toEpochMilli();
    for (X509Certificate certificate : path) {
      validUntil = Math.min(validUntil, certificate.getNotAfter().toInstant().toEpochMilli());
    }
    return new Provenance(authentication, peer, path, validUntil);
  }
}
