package org.mortisetls.core;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.mortisetls.core.testing.Peers.client;
import static org.mortisetls.core.testing.Peers.server;

import java.security.SecureRandom;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.mortisetls.api.ProtocolVersion;
import org.mortisetls.api.error.Alert;
import org.mortisetls.api.error.LocalFailure;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.handshake.ConnectionInfo;
import org.mortisetls.core.session.ServerSessionStore;
import org.mortisetls.core.session.SessionData;
import org.mortisetls.core.session.TicketKey;
import org.mortisetls.core.session.TicketKeys;
import org.mortisetls.core.testing.Link;
import org.mortisetls.core.testing.Peers;
import org.mortisetls.core.testing.TestClock;
import org.mortisetls.core.trust.ChainVerifier;
import org.mortisetls.core.trust.PeerVerifier;

/** A resumption stands for a verification, and does not outlive it. */
class SessionLifetimeTest {
  private final TestClock clock = new TestClock();

  private ServerConfig.Builder resuming(boolean stateless) {
    return (stateless
            ? server().ticketKeys(TicketKeys.of(TicketKey.generate(new SecureRandom())))
            : server().sessionStore(ServerSessionStore.inMemory(16)))
        .clock(clock);
  }

  /** Connects every four minutes, and tells which connections resumed. */
  private List<Boolean> resumptions(ClientConfig client, ServerConfig... servers)
      throws TlsException {
    List<Boolean> resumed = new ArrayList<>();
    for (ServerConfig server : servers) {
      resumed.add(Link.of(client, server).connect().serverInfo().isResumed());
      clock.advance(Duration.ofMinutes(4));
    }
    return resumed;
  }

  private static PeerVerifier forTenMinutes() {
    return ChainVerifier.of(Peers.ROOTS)
        .and((claim, path) -> claim.limitVerdict(claim.now().plusSeconds(600)));
  }

  @ParameterizedTest
  @MethodSource("org.mortisetls.core.ResumptionTest#kinds")
  void resumingDoesNotExtendTheLifetime(ProtocolVersion version, boolean stateless)
      throws TlsException {
    ServerConfig server = resuming(stateless).sessionLifetime(Duration.ofMinutes(10)).build();
    assertEquals(
        List.of(false, true, true, false),
        resumptions(client(version).build(), server, server, server, server));
  }

  @ParameterizedTest
  @MethodSource("org.mortisetls.core.ResumptionTest#kinds")
  void aShortenedLifetimeBindsEarlierSessions(ProtocolVersion version, boolean stateless)
      throws TlsException {
    ServerConfig lax = resuming(stateless).build();
    ServerConfig strict = lax.toBuilder().sessionLifetime(Duration.ofMinutes(10)).build();
    assertEquals(
        List.of(false, true, true, false),
        resumptions(client(version).build(), lax, strict, lax, strict));
  }

  @ParameterizedTest
  @MethodSource("org.mortisetls.core.ResumptionTest#kinds")
  void sessionsEndWithTheVerdictOnEitherSide(ProtocolVersion version, boolean stateless)
      throws TlsException {
    ServerConfig judging = resuming(stateless).requireClientCertificate(forTenMinutes()).build();
    assertEquals(
        List.of(false, true, true, false),
        resumptions(
            client(version).identity(Peers.CLIENT).build(), judging, judging, judging, judging));
    ServerConfig plain = resuming(stateless).build();
    assertEquals(
        List.of(false, true, true, false),
        resumptions(
            client(version).verifier(forTenMinutes()).clock(clock).build(),
            plain,
            plain,
            plain,
            plain));
  }

  @ParameterizedTest
  @MethodSource("org.mortisetls.core.ResumptionTest#kinds")
  void theApplicationsDataRidesAlongAndCanEndTheSession(ProtocolVersion version, boolean stateless)
      throws TlsException {
    Set<String> loggedIn = new HashSet<>();
    ServerConfig server =
        resuming(stateless)
            .requireClientCertificate(Peers.ROOTS)
            .sessionData(
                new SessionData() {
                  private int logins;

                  @Override
                  public byte[] toKeep(ConnectionInfo info) {
                    assertEquals(Optional.of(Peers.CLIENT.credential()), info.peerCredential());
                    String login = "login " + ++logins;
                    loggedIn.add(login);
                    return login.getBytes(UTF_8);
                  }

                  @Override
                  public boolean mayResume(byte[] data) {
                    return loggedIn.contains(new String(data, UTF_8));
                  }
                })
            .build();
    ClientConfig client = client(version).identity(Peers.CLIENT).build();
    for (int i = 0; i < 3; i++) {
      Link link = Link.of(client, server).connect();
      assertEquals("login 1", new String(link.serverInfo().sessionData(), UTF_8));
      assertEquals(0, link.clientInfo().sessionData().length);
      assertFalse(
          link.server.wireAsText().contains("login") || link.client.wireAsText().contains("login"));
    }
    loggedIn.clear();
    assertEquals(
        "login 2", new String(Link.of(client, server).connect().serverInfo().sessionData(), UTF_8));
  }

  @Test
  void tooMuchDataIsAnError() throws TlsException {
    Link.of(client(), server().sessionData(info -> new byte[SessionData.MAX_LENGTH + 1]))
        .assertServerRefuses(LocalFailure.INTERNAL_ERROR, Alert.INTERNAL_ERROR);
  }
}
