package org.mortisetls.jsse;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.net.InetAddress;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.FutureTask;
import javax.net.ssl.SSLEngineResult.HandshakeStatus;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLSocket;
import org.junit.jupiter.api.Test;
import org.mortisetls.api.NamedGroup;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.key.Secret;
import org.mortisetls.core.ClientConfig;
import org.mortisetls.core.ServerConfig;
import org.mortisetls.core.handshake.Authentication;
import org.mortisetls.core.handshake.ConnectionInfo;
import org.mortisetls.core.keys.Identity;
import org.mortisetls.core.session.ExternalPsk;

/** What a config turns on works through its context too. */
class OptionalFeaturesTest {
  private final Identity user = Pki.identity(Pki.CLIENT);
  private final ClientConfig.Builder client =
      ClientConfig.builder().trust(Pki.roots()).identity(user).enablePostHandshakeAuthentication();
  private final ServerConfig.Builder server =
      ServerConfig.builder()
          .identity(Pki.identity(Pki.SERVER))
          .postHandshakeClientCertificate(Pki.roots());

  OptionalFeaturesTest() throws CryptoException {}

  private Pair connected() throws SSLException {
    return new Pair(Jsse.context(client.build()), Jsse.context(server.build()), "TLSv1.3")
        .connect();
  }

  @Test
  void anEngineAsksAfterTheHandshakeAndVerifiesInATask() throws SSLException {
    CompletableFuture<List<X509Certificate>> verdict = new CompletableFuture<>();
    server.postHandshakeClientCertificate(claim -> verdict);
    Pair pair = connected();
    var answer = Jsse.requestClientCertificate(pair.server.engine).toCompletableFuture();
    assertEquals(HandshakeStatus.NEED_WRAP, pair.server.engine.getHandshakeStatus());
    pair.server.run();
    pair.client.run();
    pair.server.unwrap();
    assertEquals(HandshakeStatus.NEED_TASK, pair.server.engine.getHandshakeStatus());
    verdict.complete(List.of());
    pair.client.send("later");
    pair.settle();
    assertEquals(Optional.of(user.credential()), answer.getNow(null).peerCredential());
    assertEquals("later", pair.server.text());
    assertThrows(
        IllegalStateException.class, () -> Jsse.requestClientCertificate(pair.client.engine));
  }

  @Test
  void aSocketWaitsForTheAnswerAndKeepsTheData() throws Exception {
    try (var listener =
            Jsse.context(server.build())
                .getServerSocketFactory()
                .createServerSocket(0, 1, InetAddress.getLoopbackAddress());
        var dialed =
            Jsse.context(client.build())
                .getSocketFactory()
                .createSocket("127.0.0.1", listener.getLocalPort());
        var accepted = (SSLSocket) listener.accept()) {
      var reply =
          new FutureTask<>(
              () -> {
                dialed.getOutputStream().write(1);
                return dialed.getInputStream().read();
              });
      new Thread(reply).start();
      assertEquals(
          Optional.of(user.credential()),
          Jsse.requestClientCertificate(accepted, Duration.ofSeconds(60), 1).peerCredential());
      accepted.getOutputStream().write(accepted.getInputStream().read() + 1);
      assertEquals(2, reply.get());
    }
  }

  @Test
  void theSelectorThePskSourceAndListedGroupsApply() throws SSLException {
    ExternalPsk psk = ExternalPsk.of(new byte[] {1}, Secret.wrap(new byte[32]));
    client.applicationProtocols("a", "b").externalPsk(psk).groups(NamedGroup.MLKEM768);
    server
        .applicationProtocolSelector(hello -> Optional.of("b"))
        .externalPskSource(identities -> completedFuture(List.of(psk)))
        .groups(NamedGroup.MLKEM768)
        .enableHalfRttData();
    Pair pair = connected();
    assertEquals("b", pair.server.engine.getApplicationProtocol());
    ConnectionInfo info = Jsse.info(pair.server.session()).orElseThrow();
    assertEquals(Authentication.PSK, info.authentication());
    assertEquals(Optional.of(NamedGroup.MLKEM768), info.group());
  }
}
