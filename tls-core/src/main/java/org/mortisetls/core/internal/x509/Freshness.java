package org.mortisetls.core.internal.x509;

import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * When a CRL or OCSP response may be believed (RFC 6960 section 3.2, items 5 and 6).
 *
 * @param thisUpdate when it was known to be right
 * @param nextUpdate when a newer one is due, if it says
 */
record Freshness(Instant thisUpdate, @Nullable Instant nextUpdate) {
  /** One that was made a moment ago may come from a clock that is ahead of ours. */
  private static final Duration CLOCK_SKEW = Duration.ofMinutes(5);

  private static final Duration LIFE_WITHOUT_NEXT_UPDATE = Duration.ofDays(7);

  boolean covers(Instant now) {
    return !now.isBefore(thisUpdate.minus(CLOCK_SKEW)) && now.isBefore(end());
  }

  Instant end() {
    return nextUpdate == null ? thisUpdate.plus(LIFE_WITHOUT_NEXT_UPDATE) : nextUpdate;
  }

  @Override
  public String toString() {
    return "holds only from " + thisUpdate + " to " + end();
  }
}
