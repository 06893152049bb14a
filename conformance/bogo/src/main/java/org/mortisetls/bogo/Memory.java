package org.mortisetls.bogo;

import java.security.SecureRandom;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.key.Secret;
import org.mortisetls.core.handshake.ConnectionInfo;
import org.mortisetls.core.session.ServerSessionStore;
import org.mortisetls.core.session.TicketKey;
import org.mortisetls.core.session.TicketKeys;

/** What outlives one connection of a test. */
final class Memory {
  final TicketKeys ticketKeys = TicketKeys.of(TicketKey.generate(new SecureRandom()));
  final ServerSessionStore serverSessions = ServerSessionStore.inMemory(16);

  /** Time stands still unless the runner moves it. */
  Instant now = Instant.now();

  /** The client's newest session. */
  @Nullable Secret session;

  /** What the latest full handshake agreed on. */
  @Nullable ConnectionInfo origin;
}
