package org.mortisetls.jsse.internal;

import java.io.IOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.mortisetls.api.error.ConfigException;
import org.mortisetls.core.ConfigBuilder;
import org.mortisetls.core.handshake.KeyLog;

/** The system properties that turn on the trace and the key log, as they are now. */
final class DebugProperties {
  private static final String KEY_LOG = "mortise.keyLogFile";

  /** An application may make many contexts, and is warned once of each file. */
  private static final Set<Path> WARNED_OF = ConcurrentHashMap.newKeySet();

  private final String debug = System.getProperty("javax.net.debug", "").toLowerCase(Locale.ROOT);
  private final String keyLogFile = System.getProperty(KEY_LOG, "");

  /** SunJSSE looks for these words anywhere in the value, whatever separates them. */
  private boolean traces() {
    return debug.contains("ssl") || debug.contains("all");
  }

  boolean areSet() {
    return traces() || !keyLogFile.isEmpty();
  }

  <B extends ConfigBuilder<B>> B applyTo(B builder) {
    if (traces()) {
      builder.trace(line -> System.err.println(line));
    }
    return keyLogFile.isEmpty() ? builder : builder.keyLog(openKeyLog());
  }

  private KeyLog openKeyLog() {
    try {
      Path file = Path.of(keyLogFile).toAbsolutePath();
      KeyLog log = KeyLog.toFile(file);
      if (WARNED_OF.add(file)) {
        System.getLogger("org.mortisetls")
            .log(
                System.Logger.Level.WARNING,
                KEY_LOG
                    + " is set, so the secrets of TLS connections are written to "
                    + file
                    + ". Whoever reads it can decrypt them");
      }
      return log;
    } catch (IOException | InvalidPathException e) {
      throw new ConfigException(
          KEY_LOG + " names " + keyLogFile + ", which cannot be written: " + e, e);
    }
  }
}
