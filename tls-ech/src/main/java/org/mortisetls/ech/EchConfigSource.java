package org.mortisetls.ech;

import java.io.IOException;
import java.util.Optional;
import org.mortisetls.core.trust.ServerName;

/** Finds a server's ECH configs, typically in its DNS HTTPS record. Many threads ask at once. */
@FunctionalInterface
public interface EchConfigSource {
  /**
   * Returns the configs that {@code name} publishes, or empty if it publishes none. This is called
   * while a connection is created, so an event loop needs an {@link EchConfigLookup}.
   *
   * @throws IOException if that is not known; the connection then fails before it sends anything
   */
  Optional<EchConfigList> configsFor(ServerName name) throws IOException;
}
