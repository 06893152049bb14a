package org.mortisetls.core;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.mortisetls.core.testing.Peers.client;
import static org.mortisetls.core.testing.Peers.server;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.handshake.PostHandshakeAuthentication;
import org.mortisetls.core.testing.Link;
import org.mortisetls.core.testing.Peers;

/** RFC 8446 section 4.6.2. */
class PostHandshakeAuthenticationTest {
  private static ClientConfig.Builder willing() {
    return client().identity(Peers.CLIENT).enablePostHandshakeAuthentication();
  }

  private static ServerConfig.Builder asking() {
    return server().postHandshakeClientCertificate(Peers.ROOTS);
  }

  private static CompletableFuture<PostHandshakeAuthentication> ask(Link link) throws TlsException {
    return ((ServerConnection) link.server.connection)
        .requestClientCertificate()
        .toCompletableFuture();
  }

  @Test
  void theServerLearnsFromWhichByteTheClientIsKnown() throws TlsException {
    Link link = Link.of(willing(), asking()).connect();
    CompletableFuture<PostHandshakeAuthentication> answer = ask(link);
    link.client.connection.updateKeys();
    link.assertDelivers(link.client, new byte[10]);
    assertFalse(answer.isDone());
    link.connect();
    assertEquals(Optional.of(Peers.CLIENT.credential()), answer.getNow(null).peerCredential());
    assertEquals(14, answer.getNow(null).dataOffset());
    assertEquals(Optional.empty(), link.serverInfo().peerCredential());
    answer = ask(link);
    link.pump();
    assertEquals(18, answer.getNow(null).dataOffset());
  }

  @Test
  void aClientWithoutAnIdentityDeclines() throws TlsException {
    Link link = Link.of(client().enablePostHandshakeAuthentication(), asking()).connect();
    CompletableFuture<PostHandshakeAuthentication> answer = ask(link);
    link.connect();
    assertEquals(Optional.empty(), answer.getNow(null).peerCredential());
  }
}
