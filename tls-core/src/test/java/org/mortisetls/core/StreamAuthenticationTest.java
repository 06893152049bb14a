package org.mortisetls.core;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mortisetls.core.testing.Peers.client;
import static org.mortisetls.core.testing.Peers.server;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.mortisetls.api.error.Interruption;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.handshake.PostHandshakeAuthentication;
import org.mortisetls.core.testing.Peers;

/** Post-handshake authentication on a blocking stream. The client answers only while it reads. */
class StreamAuthenticationTest {
  private static final Duration PATIENCE = Duration.ofSeconds(60);

  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final byte[] data = new byte[30_000];
  private final List<Socket> sockets = new ArrayList<>();
  private TlsStream client;
  private TlsStream server;

  @BeforeEach
  void connect() throws Exception {
    new Random(1).nextBytes(data);
    try (var listener = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      sockets.add(new Socket(listener.getInetAddress(), listener.getLocalPort()));
      sockets.add(listener.accept());
    }
    Future<TlsStream> accepted =
        threads.submit(
            () ->
                TlsStream.server(
                    server().postHandshakeClientCertificate(Peers.ROOTS).build(), sockets.get(1)));
    client =
        TlsStream.client(
            client().identity(Peers.CLIENT).enablePostHandshakeAuthentication().build(),
            Peers.NAME,
            sockets.get(0));
    server = accepted.get();
  }

  @AfterEach
  void disconnect() throws IOException {
    for (Socket socket : sockets) {
      socket.close();
    }
    threads.shutdown();
  }

  private Future<Integer> writeThenRead() {
    return threads.submit(
        () -> {
          for (int at = 0; at < data.length; at += 1000) {
            client.output().write(data, at, 1000);
          }
          return client.input().read();
        });
  }

  @Test
  void dataThatComesFirstIsKeptInOrder() throws Exception {
    Future<Integer> reply = writeThenRead();
    assertEquals(data[0], (byte) server.input().read());
    PostHandshakeAuthentication answer = server.requestClientCertificate(PATIENCE, data.length - 1);
    assertEquals(Optional.of(Peers.CLIENT.credential()), answer.peerCredential());
    assertEquals(data.length, answer.dataOffset());
    assertEquals(data.length - 1, server.input().available());
    client.output().write(7);
    assertArrayEquals(
        Arrays.copyOfRange(data, 1, data.length), server.input().readNBytes(data.length - 1));
    assertEquals(7, server.input().read());
    server.output().write(9);
    assertEquals(9, reply.get());
  }

  @Test
  void beyondTheLimitTheRequestStaysOpenAndNothingIsLost() throws Exception {
    var unused = writeThenRead();
    assertEquals(
        IOException.class,
        assertThrows(IOException.class, () -> server.requestClientCertificate(PATIENCE, 4500))
            .getClass());
    assertEquals(5000, server.input().available());
    assertArrayEquals(data, server.input().readNBytes(data.length));
    assertEquals(data.length, server.requestClientCertificate(PATIENCE, 0).dataOffset());
    assertEquals(1, ((ClientConnection) client.connection()).answeredCertificateRequests());
  }

  @Test
  void aReaderOnAnotherThreadMayGetAtTheAnswerFirst() throws Exception {
    Future<byte[]> read = threads.submit(() -> server.input().readAllBytes());
    var unused = writeThenRead();
    assertTrue(server.requestClientCertificate(PATIENCE, data.length).peerCredential().isPresent());
    client.shutdownOutput();
    assertArrayEquals(data, read.get());
  }

  @Test
  void aClientThatClosesFirstLeavesItsData() throws IOException {
    client.output().write(data, 0, 100);
    client.shutdownOutput();
    assertEquals(
        Interruption.CLOSED_DURING_HANDSHAKE,
        assertThrows(TlsException.class, () -> server.requestClientCertificate(PATIENCE, 100))
            .reason());
    assertArrayEquals(Arrays.copyOf(data, 100), server.input().readAllBytes());
  }

  @Test
  void aSilentClientRunsOutOfTime() {
    assertEquals(
        Interruption.HANDSHAKE_TIMED_OUT,
        assertThrows(
                TlsException.class,
                () -> server.requestClientCertificate(Duration.ofMillis(20), 100))
            .reason());
    assertThrows(IllegalStateException.class, () -> client.requestClientCertificate(PATIENCE, 100));
  }
}
