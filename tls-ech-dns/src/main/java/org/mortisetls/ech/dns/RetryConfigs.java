package org.mortisetls.ech.dns;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import org.mortisetls.core.trust.ServerName;
import org.mortisetls.ech.EchConfigList;
import org.mortisetls.ech.EchConfigLookup;

/**
 * Puts a server's retry configs in place of the stale ones that DNS has for it. RFC 9849 section
 * 6.1.8 ties them to the record that they correct, so they end when that record changes.
 */
final class RetryConfigs implements EchConfigLookup {
  /** A server could give each client a config of its own, and know the client again by it. */
  static final Duration LIFE = Duration.ofHours(1);

  private record Server(ServerName name, int port) {}

  private record Correction(EchConfigList published, EchConfigList replacement, Instant expiry) {}

  private final EchConfigLookup dns;
  private final InstantSource clock;
  private final Map<Server, Correction> corrections = Recent.map();

  RetryConfigs(EchConfigLookup dns, InstantSource clock) {
    this.dns = dns;
    this.clock = clock;
  }

  @Override
  public CompletionStage<Optional<EchConfigList>> lookUp(ServerName name, int port) {
    return dns.lookUp(name, port)
        .thenApply(published -> correct(new Server(name, port), published));
  }

  private synchronized Optional<EchConfigList> correct(
      Server server, Optional<EchConfigList> published) {
    Correction known = corrections.get(server);
    if (known != null
        && published.equals(Optional.of(known.published()))
        && clock.instant().isBefore(known.expiry())) {
      return Optional.of(known.replacement());
    }
    corrections.remove(server);
    return published;
  }

  /**
   * Retry configs that are rejected in their turn are corrected like any others (section 6.1.8).
   */
  @Override
  public synchronized void rejected(
      ServerName name, int port, EchConfigList offered, Optional<EchConfigList> retryConfigs) {
    var server = new Server(name, port);
    Correction known = corrections.get(server);
    if (known != null
        && !offered.equals(known.published())
        && !offered.equals(known.replacement())) {
      return; // A slow connection used an earlier record, whose public name cannot speak for this
      // one.
    }
    corrections.remove(server);
    EchConfigList published = known == null ? offered : known.published();
    retryConfigs.ifPresent(
        fresh ->
            corrections.put(server, new Correction(published, fresh, clock.instant().plus(LIFE))));
  }
}
