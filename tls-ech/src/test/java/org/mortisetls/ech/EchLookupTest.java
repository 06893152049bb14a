package org.mortisetls.ech;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mortisetls.ech.EchPeers.KEY;
import static org.mortisetls.ech.EchPeers.assertAccepted;
import static org.mortisetls.ech.EchPeers.assertRejected;
import static org.mortisetls.ech.EchPeers.server;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mortisetls.api.error.Alert;
import org.mortisetls.api.error.CertificateProblem;
import org.mortisetls.api.error.Interruption;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.ClientConfig;
import org.mortisetls.core.Destination;
import org.mortisetls.core.QuicConnection;
import org.mortisetls.core.TlsStream;
import org.mortisetls.core.quic.EncryptionLevel;
import org.mortisetls.core.quic.QuicEvent;
import org.mortisetls.core.quic.QuicOptions;
import org.mortisetls.core.testing.Link;
import org.mortisetls.core.testing.Peers;
import org.mortisetls.core.trust.ServerName;

/** A look-up that answers later pauses the handshake, before there is a hello. */
class EchLookupTest {
  private static final Optional<EchConfigList> PUBLISHED = Optional.of(KEY.configs());

  private final CompletableFuture<Optional<EchConfigList>> answer = new CompletableFuture<>();
  private final CompletableFuture<Integer> askedPort = new CompletableFuture<>();
  private final List<Optional<EchConfigList>> rejections = new CopyOnWriteArrayList<>();
  private final EchConfigLookup lookup =
      new EchConfigLookup() {
        @Override
        public CompletionStage<Optional<EchConfigList>> lookUp(ServerName name, int port) {
          askedPort.complete(port);
          return answer;
        }

        @Override
        public void rejected(
            ServerName name,
            int port,
            EchConfigList offered,
            Optional<EchConfigList> retryConfigs) {
          assertEquals(KEY.configs(), offered);
          rejections.add(retryConfigs);
        }
      };
  private final ClientConfig client = Peers.client().with(Ech.clientWherePublished(lookup)).build();

  @Test
  void aConnectionHasNoHelloUntilTheAnswer() throws TlsException {
    Link link =
        new Link(
                client.newConnection(Destination.of(Peers.NAME).withPort(8443)),
                server(KEY).build().newConnection())
            .pump();
    var pause = link.client.connection.pause().orElseThrow().toCompletableFuture();
    assertEquals(8443, askedPort.join());
    assertEquals(List.of(), link.client.sent);
    assertFalse(pause.isDone());
    answer.complete(PUBLISHED);
    assertTrue(pause.isDone());
    assertAccepted(link);
  }

  @Test
  void aFailedLookUpIsNotTakenForNonePublished() throws TlsException {
    Link link = Link.of(client, server(KEY).build());
    answer.completeExceptionally(new IOException("no route"));
    TlsException failure = link.pump().client.failure();
    assertEquals(EchProblem.NO_USABLE_ECH_CONFIG, failure.reason());
    assertEquals("the look-up for server.test failed: no route", failure.detail());
    assertEquals(List.of(), link.client.sent);
  }

  @Test
  void retryConfigsAreReportedOnlyFromThePublicName() throws TlsException {
    EchKey next = EchKey.generate(EchPeers.PUBLIC_NAME);
    answer.complete(PUBLISHED);
    Link.of(client, Peers.server().with(Ech.server(EchKeys.of(next))).build())
        .assertClientRefuses(CertificateProblem.NAME_MISMATCH, Alert.BAD_CERTIFICATE);
    assertEquals(List.of(), rejections);
    assertRejected(Link.of(client, server(next).build()));
    assertRejected(Link.of(client, EchPeers.plainServer().build()));
    assertEquals(List.of(Optional.of(next.configs()), Optional.empty()), rejections);
  }

  @Test
  void quicPausesToo() throws TlsException {
    QuicOptions options = QuicOptions.of(new byte[0]);
    QuicConnection ours =
        client.toBuilder()
            .applicationProtocols("h3")
            .build()
            .newQuicConnection(Peers.NAME, options);
    QuicConnection theirs =
        server(KEY).applicationProtocols("h3").build().newQuicConnection(options);
    assertTrue(ours.pause().isPresent());
    assertEquals(Optional.empty(), ours.poll());
    answer.complete(PUBLISHED);
    ours.receive(EncryptionLevel.INITIAL, ByteBuffer.allocate(0));
    deliver(ours, theirs);
    deliver(theirs, ours);
    deliver(ours, theirs);
    assertEquals(EchStatus.ACCEPTED, Ech.status(ours.info()));
    assertEquals(EchStatus.ACCEPTED, Ech.status(theirs.info()));
  }

  private static void deliver(QuicConnection from, QuicConnection to) throws TlsException {
    for (Optional<QuicEvent> next = from.poll(); next.isPresent(); next = from.poll()) {
      if (next.get() instanceof QuicEvent.Send send) {
        to.receive(send.level(), send.data());
      }
    }
  }

  @ParameterizedTest(name = "through Ech.connect: {0}")
  @ValueSource(booleans = {false, true})
  void aStreamWaitsAndAsksAboutItsSocketsPort(boolean connect) throws Exception {
    try (var listener = new ServerSocket(0, 0, InetAddress.getLoopbackAddress())) {
      Ech.Dialer dialer = () -> new Socket(listener.getInetAddress(), listener.getLocalPort());
      var connecting =
          new FutureTask<>(
              () ->
                  connect
                      ? Ech.connect(client, lookup, Peers.NAME, dialer)
                      : TlsStream.client(client, Peers.NAME, dialer.dial()));
      Thread thread = new Thread(connecting);
      thread.start();
      try (Socket accepted = listener.accept()) {
        assertEquals(listener.getLocalPort(), askedPort.get());
        while (thread.getState() != Thread.State.WAITING && thread.isAlive()) {
          Thread.sleep(1);
        }
        assertEquals(0, accepted.getInputStream().available());
        answer.complete(PUBLISHED);
        try (TlsStream theirs = TlsStream.server(server(KEY).build(), accepted);
            TlsStream ours = connecting.get()) {
          assertEquals(EchStatus.ACCEPTED, Ech.status(ours.info()));
          assertEquals(EchStatus.ACCEPTED, Ech.status(theirs.info()));
        }
      }
    }
  }

  @Test
  void theHandshakesTimeoutCoversALookUp() throws IOException {
    try (var listener = new ServerSocket(0, 0, InetAddress.getLoopbackAddress());
        var socket = new Socket(listener.getInetAddress(), listener.getLocalPort());
        var tls = TlsStream.over(client.newConnection(Peers.NAME), socket)) {
      assertEquals(
          Interruption.HANDSHAKE_TIMED_OUT,
          assertThrows(TlsException.class, () -> tls.handshake(Duration.ofMillis(20))).reason());
    }
  }
}
