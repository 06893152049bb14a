package org.mortisetls.core.session;

import java.security.SecureRandom;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.mortisetls.api.error.ConfigException;

/** Rotates when it is asked, as the library has no thread of its own. */
final class RotatingTicketKeys implements TicketKeys {
  private record Generation(List<TicketKey> keys, Instant end) {}

  private final Duration period;
  private volatile Generation generation = new Generation(List.of(), Instant.MIN);

  RotatingTicketKeys(Duration period) {
    if (period.isNegative() || period.isZero()) {
      throw new ConfigException("ticket keys need a positive period, not " + period);
    }
    this.period = period;
  }

  @Override
  public List<TicketKey> current(Instant now, SecureRandom random) {
    Generation latest = generation;
    return now.isBefore(latest.end()) ? latest.keys() : rotate(now, random);
  }

  private synchronized List<TicketKey> rotate(Instant now, SecureRandom random) {
    Generation last = generation;
    if (!now.isBefore(last.end())) {
      TicketKey fresh = TicketKey.generate(random);
      Instant nextEnd = last.end().plus(period);
      generation =
          now.isBefore(nextEnd)
              ? new Generation(List.of(fresh, last.keys().get(0)), nextEnd)
              : new Generation(List.of(fresh), now.plus(period));
    }
    return generation.keys();
  }
}
