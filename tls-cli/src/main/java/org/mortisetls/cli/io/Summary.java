package org.mortisetls.cli.io;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.mortisetls.core.ServerConnection;
import org.mortisetls.core.TlsConnection;
import org.mortisetls.core.handshake.ConnectionInfo;
import org.mortisetls.core.handshake.EarlyDataStatus;
import org.mortisetls.core.handshake.PostHandshakeAuthentication;
import org.mortisetls.core.trust.Credential;
import org.mortisetls.ech.Ech;

/** What a handshake agreed on, as one {@code key: value} a line. */
public final class Summary {
  private Summary() {}

  /** Returns the lines, which are not escaped yet. */
  public static List<String> of(TlsConnection connection) {
    ConnectionInfo info = connection.info();
    List<String> lines =
        new ArrayList<>(
            List.of(
                "version: " + info.version(),
                "suite: " + info.cipherSuite(),
                "group: " + orNone(info.group()),
                "handshake: " + (info.isResumed() ? "resumed" : "full"),
                "authentication: " + info.authentication(),
                "ech: " + word(Ech.status(info)),
                "server-name: " + orNone(info.serverName()),
                "alpn: " + orNone(info.applicationProtocol()),
                "provider: " + info.provider()));
    peer(connection).ifPresent(peer -> lines.add("peer: " + peer));
    if (connection.earlyDataStatus() != EarlyDataStatus.NOT_OFFERED) {
      lines.add("early-data: " + word(connection.earlyDataStatus()));
    }
    return lines;
  }

  private static Optional<Credential> peer(TlsConnection connection) {
    Optional<PostHandshakeAuthentication> answer =
        connection instanceof ServerConnection server
            ? server.postHandshakeAuthentication()
            : Optional.empty();
    return answer
        .flatMap(PostHandshakeAuthentication::peerCredential)
        .or(connection.info()::peerCredential);
  }

  /** Returns a value as the summary spells it. */
  public static String orNone(Optional<?> value) {
    return value.map(Object::toString).orElse("none");
  }

  /** Returns a status as the summary spells it. */
  public static String word(Enum<?> status) {
    return status.name().toLowerCase(Locale.ROOT);
  }
}
