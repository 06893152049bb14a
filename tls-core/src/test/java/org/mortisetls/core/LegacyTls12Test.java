package org.mortisetls.core;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.mortisetls.api.ProtocolVersion.TLS_1_2;
import static org.mortisetls.core.handshake.LegacyTls12.NO_EXTENDED_MASTER_SECRET;
import static org.mortisetls.core.handshake.LegacyTls12.NO_RENEGOTIATION_INFO;
import static org.mortisetls.core.handshake.LegacyTls12.OMIT_EXTENDED_MASTER_SECRET;
import static org.mortisetls.core.handshake.LegacyTls12.RESUMPTION_WITHOUT_EXTENDED_MASTER_SECRET;
import static org.mortisetls.core.testing.Peers.client;
import static org.mortisetls.core.testing.Peers.server;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mortisetls.api.error.Alert;
import org.mortisetls.api.error.Incompatibility;
import org.mortisetls.api.error.Misbehavior;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.handshake.LegacyTls12;
import org.mortisetls.core.internal.spi.ExtensionType;
import org.mortisetls.core.session.ServerSessionStore;
import org.mortisetls.core.testing.Link;
import org.mortisetls.core.testing.Tamper;

/** Each protection of TLS 1.2 holds until the config gives up that very one. */
class LegacyTls12Test {
  private static final LegacyTls12[] OLD = {
    OMIT_EXTENDED_MASTER_SECRET, RESUMPTION_WITHOUT_EXTENDED_MASTER_SECRET
  };
  private static final LegacyTls12[] TOLERANT = {
    NO_EXTENDED_MASTER_SECRET, RESUMPTION_WITHOUT_EXTENDED_MASTER_SECRET
  };

  private static boolean resumes(ClientConfig client, ServerConfig server) throws TlsException {
    return Link.of(client, server).connect().serverInfo().isResumed();
  }

  @Test
  void aServerMustKnowRenegotiationInfo() throws TlsException {
    ServerConfig old =
        server()
            .versions(TLS_1_2)
            .with(
                Tamper.serverHello(
                    Tamper.extensions(e -> e.remove(ExtensionType.RENEGOTIATION_INFO))))
            .build();
    for (ClientConfig.Builder strict : List.of(client(), client().dangerousAllow(TOLERANT))) {
      Link.of(strict.build(), old)
          .assertClientRefuses(
              Incompatibility.RENEGOTIATION_INFO_REQUIRED, Alert.HANDSHAKE_FAILURE);
    }
    Link.of(client().dangerousAllow(NO_RENEGOTIATION_INFO).build(), old).connect();
    Link.of(client().dangerousAllowLegacyMasterSecret().build(), old).connect();
  }

  @Test
  void aPeerMustHaveTheExtendedMasterSecret() throws TlsException {
    Link.of(client(TLS_1_2).dangerousAllow(NO_RENEGOTIATION_INFO), server().dangerousAllow(OLD))
        .assertClientRefuses(
            Incompatibility.EXTENDED_MASTER_SECRET_REQUIRED, Alert.HANDSHAKE_FAILURE);
    Link.of(
            client(TLS_1_2).dangerousAllow(OLD),
            server().dangerousAllow(RESUMPTION_WITHOUT_EXTENDED_MASTER_SECRET))
        .assertServerRefuses(
            Incompatibility.EXTENDED_MASTER_SECRET_REQUIRED, Alert.HANDSHAKE_FAILURE);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aLegacySessionResumesOnlyIfBothSidesAllowIt(boolean tickets) throws TlsException {
    for (boolean clientAllows : List.of(true, false)) {
      for (boolean serverAllows : List.of(true, false)) {
        ClientConfig.Builder client =
            client(TLS_1_2).tickets(tickets).dangerousAllow(OMIT_EXTENDED_MASTER_SECRET);
        ServerConfig.Builder server = server().dangerousAllow(NO_EXTENDED_MASTER_SECRET);
        if (!tickets) {
          server.sessionStore(ServerSessionStore.inMemory(4));
        }
        ClientConfig clients = (clientAllows ? client.dangerousAllow(OLD) : client).build();
        ServerConfig servers = (serverAllows ? server.dangerousAllow(TOLERANT) : server).build();
        assertFalse(resumes(clients, servers));
        assertEquals(clientAllows && serverAllows, resumes(clients, servers));
      }
    }
  }

  @Test
  void aStrictConfigResumesNoLegacySessionOfItsFleet() throws TlsException {
    ClientConfig client = client(TLS_1_2).dangerousAllow(OLD).build();
    ServerConfig server = server().dangerousAllow(TOLERANT).build();
    assertFalse(resumes(client, server));
    assertFalse(
        resumes(client, server.toBuilder().dangerousAllow(NO_EXTENDED_MASTER_SECRET).build()));
    assertFalse(resumes(client, server));
    assertFalse(
        resumes(client.toBuilder().dangerousAllow(OMIT_EXTENDED_MASTER_SECRET).build(), server));
  }

  /** RFC 7627 section 5.3. */
  @Test
  void aClientThatGainedTheExtensionGetsAFullHandshake() throws TlsException {
    ClientConfig client = client(TLS_1_2).dangerousAllow(OLD).build();
    ServerConfig server = server().dangerousAllow(TOLERANT).build();
    assertFalse(resumes(client, server));
    assertFalse(resumes(client.toBuilder().dangerousAllow(TOLERANT).build(), server));
  }

  /** RFC 7627 section 5.3. */
  @Test
  void aServerMayNotAddTheExtensionOnResumption() throws TlsException {
    ClientConfig client = client(TLS_1_2).dangerousAllow(TOLERANT).build();
    ServerConfig server = server().dangerousAllow(OLD).build();
    assertFalse(resumes(client, server));
    Link.of(
            client,
            server.toBuilder()
                .with(
                    Tamper.serverHello(
                        Tamper.extensions(e -> e.flag(ExtensionType.EXTENDED_MASTER_SECRET))))
                .build())
        .assertClientRefuses(Misbehavior.EXTENDED_MASTER_SECRET_ADDED, Alert.HANDSHAKE_FAILURE);
  }
}
