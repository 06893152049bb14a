package org.mortisetls.core.session;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.time.Instant;
import java.util.Arrays;
import java.util.Optional;
import org.mortisetls.api.error.ConfigException;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.api.key.Secret;
import org.mortisetls.core.internal.cache.SessionsByServer;
import org.mortisetls.core.internal.spi.WireReader;
import org.mortisetls.core.internal.spi.WireWriter;

/**
 * A client's sessions in memory, bounded, with a stored form to carry them between runs.
 * <!-- given: Path file -->
 *
 * <pre>{@code
 * ClientSessionCache cache = new ClientSessionCache(256);
 * if (Files.exists(file)) {
 *   cache.restore(Secret.wrap(Files.readAllBytes(file)));
 *   Files.delete(file);
 * }
 * ClientConfig config = ClientConfig.builder().trustSystemRoots().sessionStore(cache).build();
 *
 * // Before the program ends:
 * KeyFiles.writePrivate(file, cache.export(Instant.now()).exposeSecret());
 * }</pre>
 */
public final class ClientSessionCache implements ClientSessionStore {
  private static final byte[] MAGIC = "mortise-sessions".getBytes(US_ASCII);
  private static final int FORMAT_VERSION = 1;

  private record Stored(Secret session, Instant expiry) {}

  private final SessionsByServer<Stored> sessions;

  /** Creates a cache that holds up to eight sessions for each of {@code servers} servers. */
  public ClientSessionCache(int servers) {
    if (servers < 1) {
      throw new ConfigException("a session cache holds at least one server, not " + servers);
    }
    sessions = new SessionsByServer<>(servers, Stored::session);
  }

  @Override
  public synchronized void put(String key, Secret session, Instant expiry) {
    sessions.put(key, new Stored(session, expiry));
  }

  @Override
  public synchronized Optional<Secret> take(String key) {
    return sessions.take(key).map(Stored::session);
  }

  /** Returns the stored form of the sessions that are still good at {@code now}. */
  public synchronized Secret export(Instant now) {
    return Secret.wrap(
        WireWriter.encode(
            out -> {
              out.bytes(MAGIC).u8(FORMAT_VERSION);
              sessions.forEach(
                  (key, stored) -> {
                    if (stored.expiry().isAfter(now)) {
                      write(out, key, stored);
                    }
                  });
            }));
  }

  private static void write(WireWriter out, String key, Stored stored) {
    out.opaque16(key.getBytes(UTF_8))
        .u64(stored.expiry().toEpochMilli())
        .opaque24(stored.session().exposeSecret());
  }

  /**
   * Adds the sessions of an earlier {@link #export}. If it was cut short or damaged, the sessions
   * before the damage are added.
   *
   * @throws IOException if this is no session cache, or one of a later format
   */
  public void restore(Secret exported) throws IOException {
    byte[] bytes = exported.exposeSecret();
    if (bytes.length <= MAGIC.length
        || !Arrays.equals(bytes, 0, MAGIC.length, MAGIC, 0, MAGIC.length)) {
      throw new IOException("not a Mortise session cache");
    }
    WireReader in = new WireReader(bytes, "the session cache");
    in.bytes(MAGIC.length);
    int version = in.u8();
    if (version != FORMAT_VERSION) {
      throw new IOException(
          "a session cache of format " + version + ", which a later Mortise wrote");
    }
    try {
      while (in.hasMore()) {
        String key = new String(in.opaque16(), UTF_8);
        Instant expiry = Instant.ofEpochMilli(in.u64());
        put(key, Secret.wrap(in.opaque24()), expiry);
      }
    } catch (TlsException damaged) {
      System.getLogger("org.mortisetls")
          .log(
              System.Logger.Level.WARNING,
              "the end of a session cache is damaged, and was skipped");
    }
  }
}
