package org.mortisetls.core.internal.handshake;

import java.util.ArrayList;
import java.util.List;
import org.mortisetls.api.key.Secret;

/** The secrets of one connection, and when each is wiped. A failure on any thread may wipe them. */
public final class ConnectionSecrets {
  private final List<Runnable> ofHandshake = new ArrayList<>();
  private final List<Secret> lasting = new ArrayList<>(2);

  /** Has {@code wiper} run when the handshake ends, well or badly. */
  public synchronized void wipeAtEnd(Runnable wiper) {
    ofHandshake.add(wiper);
  }

  /** Returns a secret that outlives the handshake, but not a failure (RFC 8446 section 6). */
  public synchronized Secret keepUntilFailure(Secret secret) {
    lasting.add(secret);
    return secret;
  }

  synchronized void endHandshake() {
    ofHandshake.forEach(Runnable::run);
    ofHandshake.clear();
  }

  synchronized void wipeAll() {
    endHandshake();
    lasting.forEach(Secret::wipe);
  }
}
