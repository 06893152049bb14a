package org.mortisetls.cli.options;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.mortisetls.core.trust.ServerName;

/**
 * A host as people type it: alone, or with a port.
 *
 * @param port null if none was typed
 */
public record Address(ServerName host, @Nullable Integer port) {
  /** An IPv6 address has colons of its own, so it takes a port only in brackets. */
  private static final Pattern WITH_PORT = Pattern.compile("(\\[.*]|[^:]*):([^:]*)");

  /**
   * Reads {@code HOST} or {@code HOST:PORT}.
   *
   * @throws IllegalArgumentException with a message for the user
   */
  public static Address parse(String text) {
    Matcher parts = WITH_PORT.matcher(text);
    if (!parts.matches()) {
      return new Address(ServerName.of(text), null);
    }
    Values.require(parts.group(2).matches("\\d{1,9}"), "'" + parts.group(2) + "' is not a port");
    return new Address(ServerName.of(parts.group(1)), Integer.valueOf(parts.group(2)));
  }
}
