package org.mortisetls.jsse.internal;

import java.lang.ref.WeakReference;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** Sessions that a client may resume on another port than their own, as FTPS needs. */
final class SessionLoans {
  private static final int MOST_LOANS = 1024;

  /** By {@code host:port}, oldest first. */
  private final Map<String, SessionState> arranged = new LinkedHashMap<>();

  /** A client opens a data connection on the thread that has just asked for it. */
  @SuppressWarnings("ThreadLocalUsage") // Each context has its own sessions.
  private final ThreadLocal<WeakReference<ControlConnection>> lastUsed = new ThreadLocal<>();

  /**
   * Lends {@code session} to connections to {@code hostAndPort}. JSSE has no call for that, so FTPS
   * clients reach into SunJSSE's cache by reflection. This has the signature that they look for.
   */
  public synchronized void put(Object hostAndPort, Object session) {
    if (!(session instanceof MortiseSession ours)) {
      throw new IllegalArgumentException(session + " is not a session of this provider");
    }
    String key = hostAndPort.toString().toLowerCase(Locale.ROOT);
    arranged.remove(key);
    arranged.put(key, ours.state());
    if (arranged.size() > MOST_LOANS) {
      arranged.remove(arranged.keySet().iterator().next());
    }
  }

  synchronized Optional<SessionState> arrangedFor(Peer peer) {
    return arranged.isEmpty()
        ? Optional.empty()
        : Optional.ofNullable(
            arranged.get((peer.host() + ":" + peer.port()).toLowerCase(Locale.ROOT)));
  }

  void noteUse(ControlConnection control) {
    lastUsed.set(new WeakReference<>(control));
  }

  Optional<ControlConnection> controlConnectionOf(Peer peer) {
    return Optional.ofNullable(lastUsed.get())
        .map(WeakReference::get)
        .filter(control -> control.mayHaveOpened(peer));
  }
}
