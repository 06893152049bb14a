package org.mortisetls.jsse.internal;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.stream.Stream;
import javax.net.ssl.SNIHostName;
import javax.net.ssl.SNIServerName;
import javax.net.ssl.StandardConstants;
import org.jspecify.annotations.Nullable;
import org.mortisetls.core.handshake.ClientHelloInfo;
import org.mortisetls.core.trust.ServerName;

/** Converts between the names of JSSE and of Mortise, which do not admit quite the same text. */
final class HostNames {
  private static final int SERVER_NAME_EXTENSION = 0;

  private record Indication(String name, List<SNIServerName> names) {}

  /** The latest conversions, by the hash of the name. The JDK's check of a name is costly. */
  private static final AtomicReferenceArray<@Nullable Indication> RECENT =
      new AtomicReferenceArray<>(64);

  private HostNames() {}

  /** Returns the SNI name and then the host, leaving out either if it is not a valid name. */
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

  /** Returns nothing for a name that JSSE refuses, such as one with an underscore. */
  static List<SNIServerName> indication(String name) {
    int slot = Math.floorMod(name.hashCode(), RECENT.length());
    Indication recent = RECENT.get(slot);
    if (recent != null && recent.name().equals(name)) {
      return recent.names();
    }
    try {
      List<SNIServerName> names = List.of(new SNIHostName(name));
      RECENT.set(slot, new Indication(name, names));
      return names;
    } catch (IllegalArgumentException notForJsse) {
      return List.of();
    }
  }

  /** Returns what SunJSSE sends for a host: nothing for an address, or for a name without a dot. */
  static List<SNIServerName> jdkIndication(@Nullable String host) {
    if (host == null || parse(host).filter(ServerName::isAddress).isPresent()) {
      return List.of();
    }
    String name = host.endsWith(".") ? host.substring(0, host.length() - 1) : host;
    return name.indexOf('.') > 0 ? indication(name) : List.of();
  }

  /** Returns the host name in a hello as the client wrote it, even if it is no DNS name. */
  static Optional<String> requestedIn(ClientHelloInfo hello) {
    // RFC 6066 section 3. The engine has checked the lengths.
    ByteBuffer names = ByteBuffer.wrap(hello.extension(SERVER_NAME_EXTENSION).orElse(new byte[2]));
    for (names.position(2); names.hasRemaining(); ) {
      int type = names.get();
      byte[] name = new byte[names.getChar()];
      names.get(name);
      if (type == StandardConstants.SNI_HOST_NAME) {
        return Optional.of(new String(name, US_ASCII));
      }
    }
    return Optional.empty();
  }
}
