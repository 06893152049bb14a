package org.mortisetls.core;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mortisetls.core.testing.Peers.client;
import static org.mortisetls.core.testing.Peers.server;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.mortisetls.api.error.Alert;
import org.mortisetls.api.error.Incompatibility;
import org.mortisetls.api.error.LocalFailure;
import org.mortisetls.api.error.Misbehavior;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.api.key.Secret;
import org.mortisetls.core.handshake.Authentication;
import org.mortisetls.core.session.ExternalPsk;
import org.mortisetls.core.session.ExternalPskSource;
import org.mortisetls.core.testing.Link;
import org.mortisetls.core.testing.Peers;

/** A server that looks its pre-shared keys up. */
class ExternalPskSourceTest {
  private static ExternalPsk key(String identity, int fill) {
    byte[] bytes = new byte[32];
    Arrays.fill(bytes, (byte) fill);
    return ExternalPsk.of(identity.getBytes(US_ASCII), Secret.wrap(bytes));
  }

  private static ServerConfig.Builder lookingUp(ExternalPskSource source) {
    return ServerConfig.builder(Peers.PROVIDER).externalPskSource(source);
  }

  private static ExternalPskSource holding(ExternalPsk key) {
    return identities ->
        completedFuture(
            identities.stream().anyMatch(offered -> Arrays.equals(offered, key.identity()))
                ? List.of(key)
                : List.of());
  }

  @Test
  void aKeyIsFoundAsItIsOrImportedAndServesAgain() throws TlsException {
    for (ExternalPsk key : List.of(key("a", 1), key("a", 1).imported(new byte[] {7}))) {
      ServerConfig server = lookingUp(holding(key)).build();
      for (int round = 0; round < 2; round++) {
        assertEquals(
            Authentication.PSK,
            Link.of(client().externalPsk(key).build(), server)
                .connect()
                .serverInfo()
                .authentication());
      }
    }
  }

  @Test
  void theLookupPausesAndIsNotRepeatedAfterARetry() throws TlsException {
    List<CompletableFuture<List<ExternalPsk>>> asked = new ArrayList<>();
    Link link =
        Link.of(
                client().externalPsk(key("a", 1)).keyShares(),
                lookingUp(
                    identities -> {
                      asked.add(new CompletableFuture<>());
                      return asked.get(0);
                    }))
            .pump();
    assertTrue(link.server.connection.pause().isPresent());
    asked.get(0).complete(List.of(key("a", 1)));
    assertEquals(Authentication.PSK, link.connect().clientInfo().authentication());
    assertEquals(1, asked.size());
  }

  @Test
  void anUnknownOrWrongKeyIsRefused() throws TlsException {
    Link.of(client().externalPsk(key("a", 2)), lookingUp(holding(key("a", 1))))
        .assertServerRefuses(Misbehavior.WRONG_BINDER, Alert.DECRYPT_ERROR);
    Link.of(
            client().externalPsk(key("b", 1)),
            lookingUp(identities -> completedFuture(List.of(key("a", 1)))))
        .assertServerRefuses(Incompatibility.NO_COMMON_PSK, Alert.HANDSHAKE_FAILURE);
    Link.of(
            client().externalPsk(key("a", 1)),
            lookingUp(identities -> CompletableFuture.failedFuture(new IOException("down"))))
        .assertServerRefuses(LocalFailure.INTERNAL_ERROR, Alert.INTERNAL_ERROR);
  }

  @Test
  void certificatesAndTicketsWorkBesideIt() throws TlsException {
    ClientConfig client = client().build();
    ServerConfig server = server().externalPskSource(holding(key("a", 1))).build();
    assertEquals(
        Authentication.SIGNATURE, Link.of(client, server).connect().clientInfo().authentication());
    assertTrue(Link.of(client, server).connect().clientInfo().isResumed());
  }
}
