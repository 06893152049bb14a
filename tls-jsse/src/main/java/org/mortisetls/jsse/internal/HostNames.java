package org.mortisetls.jsse.internal;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import javax.net.ssl.SNIHostName;
import javax.net.ssl.SNIServerName;
import javax.net.ssl.StandardConstants;
import org.jspecify.annotations.Nullable;
import org.mortisetls.core.trust.ServerName;

/** Converts between the names of JSSE and of Mortise, which do not admit quite the same text. */
final class HostNames {
  private HostNames() {}

  /** Returns those of the indicated name and the host that are names at all, in that order. */
  static List<ServerName> ofPeer(List<SNIServerName> indicated, @Nullable String host) {
    return Stream.concat(indicatedName(indicated).stream(), parse(host).stream())
        .distinct()
        .toList();
  }

  static Optional<ServerName> indicatedName(List<SNIServerName> indicated) {
    return indicated.stream()
        .filter(name -> name.getType() == StandardConstants.SNI_HOST_NAME)
        .findFirst()
        .flatMap(name -> parse(new String(name.getEncoded(), US_ASCII)));
  }

  static Optional<ServerName> parse(@Nullable String host) {
    try {
      return Optional.ofNullable(host).map(ServerName::of);
    } catch (IllegalArgumentException onlyAHint) {
      return Optional.empty();
    }
  }

  /** Returns nothing for an address, and for a name with an underscore, which JSSE refuses. */
  static List<SNIServerName> indication(Optional<ServerName> name) {
    return name.filter(host -> !host.isAddress() && host.toString().indexOf('_') < 0)
        .<List<SNIServerName>>map(host -> List.of(new SNIHostName(host.toString())))
        .orElse(List.of());
  }
}
