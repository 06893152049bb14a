package org.mortisetls.jsse.internal;

import java.util.Locale;
import java.util.Optional;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.error.ConfigException;

/** Reads the system property that turns ECH on. Without it, no class of ECH's is loaded. */
final class EchProperty {
  static final String NAME = "mortise.ech";

  private EchProperty() {}

  /** The value is a mode, which a comma and a resolver may follow. */
  static Optional<DnsEch> read(CryptoProvider crypto) {
    String value = System.getProperty(NAME);
    if (value == null || value.strip().equalsIgnoreCase("off")) {
      return Optional.empty();
    }
    String[] parts = value.split(",", 2);
    boolean required =
        switch (parts[0].strip().toLowerCase(Locale.ROOT)) {
          case "required" -> true;
          case "where-published" -> false;
          default ->
              throw new ConfigException(
                  NAME + " is off, where-published or required, not \"" + parts[0] + "\"");
        };
    try {
      return Optional.of(
          new DnsEch(required, parts.length == 1 ? DnsEch.SYSTEM : parts[1].strip(), crypto));
    } catch (LinkageError e) {
      throw new ConfigException(
          NAME
              + " needs the artifact org.mortisetls:tls-ech-dns and its dependencies; on the module path, name its module in --add-modules too",
          e);
    }
  }
}
