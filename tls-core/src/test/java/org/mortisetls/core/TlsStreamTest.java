package org.mortisetls.core;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertNotSame;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.mortisetls.api.error.Alert.BAD_CERTIFICATE;
import static org.mortisetls.core.testing.Peers.client;
import static org.mortisetls.core.testing.Peers.server;

import java.io.FilterInputStream;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mortisetls.api.AeadAlgorithm;
import org.mortisetls.api.CipherSuite;
import org.mortisetls.api.crypto.Aead;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.error.Alert;
import org.mortisetls.api.error.AlertReceivedException;
import org.mortisetls.api.error.CertificateProblem;
import org.mortisetls.api.error.Interruption;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.api.key.Secret;
import org.mortisetls.core.testing.Intercept;
import org.mortisetls.core.testing.Link;
import org.mortisetls.core.testing.Peers;

/** The blocking adapter, over loopback sockets. */
class TlsStreamTest {
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private Socket clientSocket;
  private Socket serverSocket;

  @BeforeEach
  void connectSockets() throws IOException {
    try (ServerSocket listener = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      clientSocket = new Socket(InetAddress.getLoopbackAddress(), listener.getLocalPort());
      serverSocket = listener.accept();
    }
  }

  @AfterEach
  void closeSockets() throws IOException {
    clientSocket.close();
    serverSocket.close();
    threads.shutdownNow();
  }

  private List<TlsStream> streams() throws Exception {
    Future<TlsStream> server =
        threads.submit(() -> TlsStream.server(server().build(), serverSocket));
    return List.of(TlsStream.client(client().build(), Peers.NAME, clientSocket), server.get());
  }

  @Test
  void bothDirectionsRunAtOnceAcrossKeyUpdates() throws Exception {
    byte[] data = new byte[1 << 20];
    new Random(1).nextBytes(data);
    List<Future<?>> work = new ArrayList<>();
    // Neither handshake is run first, so a reader and a writer race for it.
    for (TlsStream stream :
        List.of(
            TlsStream.over(client().build().newConnection(Peers.NAME), clientSocket),
            TlsStream.over(server().build().newConnection(), serverSocket))) {
      work.add(
          threads.submit(
              () -> {
                for (int i = 0; i < 16; i++) {
                  stream.output().write(data);
                  stream.updateKeys();
                }
                stream.shutdownOutput();
                return null;
              }));
      work.add(
          threads.submit(
              () -> {
                for (int i = 0; i < 16; i++) {
                  assertArrayEquals(data, stream.input().readNBytes(data.length));
                }
                assertEquals(-1, stream.input().read());
                return null;
              }));
    }
    for (Future<?> task : work) {
      task.get();
    }
  }

  @Test
  void aStreamThatWaitsHoldsNoLargeBuffer() throws Exception {
    BlockingQueue<Integer> readInto = new LinkedBlockingQueue<>();
    List<byte[]> writtenFrom = new ArrayList<>();
    var in =
        new FilterInputStream(serverSocket.getInputStream()) {
          @Override
          public int read(byte[] buffer, int offset, int length) throws IOException {
            readInto.add(buffer.length);
            return super.read(buffer, offset, length);
          }
        };
    var out =
        new FilterOutputStream(serverSocket.getOutputStream()) {
          @Override
          public void write(byte[] buffer, int offset, int length) throws IOException {
            writtenFrom.add(buffer);
            this.out.write(buffer, offset, length);
          }
        };
    TlsStream server = TlsStream.over(server().build().newConnection(), in, out, serverSocket);
    byte[] record = new byte[1 << 14];
    Future<Integer> first = threads.submit(() -> server.input().readNBytes(record.length).length);
    TlsStream client = TlsStream.client(client().build(), Peers.NAME, clientSocket);
    client.output().write(record);
    assertEquals(record.length, first.get());
    assertTrue(readInto.contains(TlsConnection.MAX_RECORD_SIZE));
    writtenFrom.clear();
    server.output().write(record);
    server.output().write(record);

    readInto.clear();
    Future<Integer> next = threads.submit(() -> server.input().read());
    assertEquals(2048, readInto.take());
    client.output().write(7);
    assertEquals(7, next.get());
    server.output().write(record);
    assertSame(writtenFrom.get(0), writtenFrom.get(1));
    assertNotSame(writtenFrom.get(1), writtenFrom.get(2));
  }

  @Test
  void worksOnVirtualThreads() throws Exception {
    assumeTrue(Runtime.version().feature() >= 21, "virtual threads need JDK 21");
    ExecutorService virtual =
        (ExecutorService) Executors.class.getMethod("newVirtualThreadPerTaskExecutor").invoke(null);
    Future<Long> echoed =
        virtual.submit(
            () -> {
              try (TlsStream stream = TlsStream.server(server().build(), serverSocket)) {
                return stream.input().transferTo(stream.output());
              }
            });
    TlsStream stream =
        virtual.submit(() -> TlsStream.client(client().build(), Peers.NAME, clientSocket)).get();
    Future<byte[]> answer = virtual.submit(() -> stream.input().readAllBytes());
    stream.output().write(new byte[1 << 22]);
    stream.shutdownOutput();
    assertEquals(1 << 22, answer.get().length);
    assertEquals(1 << 22, echoed.get());
  }

  @Test
  void truncationIsReportedAfterAllData() throws Exception {
    List<TlsStream> streams = streams();
    streams.get(1).output().write(new byte[40_000]);
    serverSocket.shutdownOutput();
    InputStream input = streams.get(0).input();
    assertEquals(40_000, input.readNBytes(40_000).length);
    assertEquals(
        Interruption.END_OF_STREAM_WITHOUT_CLOSE_NOTIFY,
        assertThrows(TlsException.class, input::read).reason());
  }

  @Test
  void aReadThatTimesOutInMidRecordCanBeRepeated() throws Exception {
    List<TlsStream> streams = streams();
    ByteBuffer record = ByteBuffer.allocate(100);
    streams.get(1).connection().send(ByteBuffer.wrap(new byte[] {7}), record);
    serverSocket.getOutputStream().write(record.array(), 0, 9);
    clientSocket.setSoTimeout(20);
    assertThrows(SocketTimeoutException.class, streams.get(0).input()::read);
    clientSocket.setSoTimeout(0);
    serverSocket.getOutputStream().write(record.array(), 9, record.position() - 9);
    assertEquals(7, streams.get(0).input().read());
  }

  @Test
  void closeEndsABlockedReadAndTellsThePeer() throws Exception {
    List<TlsStream> streams = streams();
    Future<Integer> blocked = threads.submit(() -> streams.get(1).input().read());
    streams.get(1).close();
    assertInstanceOf(
        IOException.class, assertThrows(ExecutionException.class, blocked::get).getCause());
    assertEquals(-1, streams.get(0).input().read());
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void closeWipesBothRecordKeysAndIsNoFailure(boolean whileReading) throws Exception {
    List<Secret> keys = new CopyOnWriteArrayList<>();
    Aead real = Peers.PROVIDER.aead(AeadAlgorithm.AES_128_GCM).orElseThrow();
    Aead noting =
        Intercept.method(
            Aead.class,
            real,
            "recordKey",
            given -> {
              keys.add((Secret) given[0]);
              return real.key((Secret) given[0]);
            });
    ClientConfig config =
        ClientConfig.builder(
                CryptoProvider.builder("noting").add(noting).build().over(Peers.PROVIDER))
            .trust(Peers.ROOTS)
            .cipherSuites(CipherSuite.TLS_AES_128_GCM_SHA256)
            .build();
    Future<TlsStream> server =
        threads.submit(() -> TlsStream.server(server().build(), serverSocket));
    TlsStream stream = TlsStream.client(config, Peers.NAME, clientSocket);
    server.get();
    Future<?> read =
        threads.submit(
            () -> whileReading ? assertThrows(IOException.class, stream.input()::read) : null);
    while (whileReading && clientSocket.getInputStream().available() > 0) {
      Thread.onSpinWait(); // The reader takes the tickets, and then waits for more.
    }
    stream.close();
    read.get();
    assertFalse(keys.isEmpty());
    keys.forEach(key -> assertThrows(IllegalStateException.class, key::exposeSecret));
    assertEquals(8, stream.connection().exportKeyingMaterial("label", null, 8).length());
  }

  /** Had the socket been closed first, the tickets would reset it with the data still unsent. */
  @Test
  void anUploadSurvivesTicketsThatArriveAfterItsLastWrite() throws Exception {
    var written = new CountDownLatch(1);
    OutputStream slow =
        new FilterOutputStream(serverSocket.getOutputStream()) {
          @Override
          public void write(byte[] bytes, int offset, int length) throws IOException {
            if (bytes[offset] == 23) { // Only the flight with the tickets starts with this type.
              assertDoesNotThrow(() -> written.await());
              assertDoesNotThrow(() -> Thread.sleep(50));
            }
            out.write(bytes, offset, length);
          }
        };
    TlsStream server =
        TlsStream.over(
            server().build().newConnection(), serverSocket.getInputStream(), slow, serverSocket);
    Future<byte[]> received = threads.submit(() -> server.input().readAllBytes());
    clientSocket.setSendBufferSize(1 << 20);
    try (TlsStream client = TlsStream.client(client().build(), Peers.NAME, clientSocket)) {
      client.output().write(new byte[150_000]);
      written.countDown();
    }
    assertEquals(150_000, received.get().length);
  }

  @Test
  void theTimeoutEndsASilentPeerAndAStuckCallback() throws Exception {
    TlsStream silent = TlsStream.over(client().build().newConnection(Peers.NAME), clientSocket);
    assertEquals(
        Interruption.HANDSHAKE_TIMED_OUT,
        assertThrows(TlsException.class, () -> silent.handshake(Duration.ofMillis(50))).reason());
    assertTrue(clientSocket.isClosed());
    TlsStream stuck =
        TlsStream.over(
            Acceptor.of(hello -> new CompletableFuture<>()).newConnection(), serverSocket);
    assertEquals(
        Interruption.HANDSHAKE_TIMED_OUT,
        assertThrows(TlsException.class, () -> stuck.handshake(Duration.ofMillis(50))).reason());
  }

  @Test
  void anErrorInACallbackStillSendsTheAlertAndClosesTheSocket() throws Exception {
    Acceptor broken =
        Acceptor.of(
            hello -> {
              throw new NoClassDefFoundError("Chooser");
            });
    Future<TlsStream> server =
        threads.submit(() -> TlsStream.establish(broken.newConnection(), serverSocket));
    var refusal =
        assertThrows(
            AlertReceivedException.class,
            () -> TlsStream.client(client().build(), Peers.NAME, clientSocket));
    assertEquals(Alert.INTERNAL_ERROR, refusal.alert());
    assertEquals(
        NoClassDefFoundError.class,
        assertThrows(ExecutionException.class, server::get).getCause().getClass());
    assertTrue(serverSocket.isClosed());
  }

  @Test
  void theTimeoutCoversTheLastFlight() throws Exception {
    Link link = Link.of(client(), server());
    link.server.input(link.client.output());
    CountDownLatch closed = new CountDownLatch(1);
    OutputStream unread =
        new OutputStream() {
          @Override
          public void write(int value) throws IOException {
            write(new byte[1], 0, 1);
          }

          @Override
          public void write(byte[] bytes, int offset, int length) throws IOException {
            assertDoesNotThrow(() -> closed.await());
            throw new IOException("closed");
          }
        };
    link.client.input(link.server.output());
    TlsStream stream =
        TlsStream.over(
            link.client.connection, InputStream.nullInputStream(), unread, closed::countDown);
    assertEquals(
        Interruption.HANDSHAKE_TIMED_OUT,
        assertThrows(TlsException.class, () -> stream.handshake(Duration.ofMillis(50))).reason());
  }

  @Test
  void aFailedHandshakeSendsItsAlertAndClosesTheSocket() {
    Future<TlsStream> server =
        threads.submit(() -> TlsStream.server(server().build(), serverSocket));
    assertEquals(
        CertificateProblem.NAME_MISMATCH,
        assertThrows(
                TlsException.class,
                () -> TlsStream.client(client().build(), "other.test", clientSocket))
            .reason());
    assertTrue(clientSocket.isClosed());
    assertEquals(
        BAD_CERTIFICATE,
        assertInstanceOf(
                AlertReceivedException.class,
                assertThrows(ExecutionException.class, server::get).getCause())
            .alert());
  }

  @Test
  void earlyDataHasItsOwnRead() throws Exception {
    ClientConfig client = client().enableEarlyData().build();
    ServerConfig server = server().enableEarlyData(100).build();
    Link.of(client, server).connect();
    ClientConnection connection = client.newConnection(Peers.NAME);
    connection.writeEarlyData(US_ASCII.encode("early"));
    TlsStream clientStream = TlsStream.over(connection, clientSocket);
    clientStream.output().flush();

    TlsStream serverStream = TlsStream.over(server.newConnection(), serverSocket);
    byte[] buffer = new byte[10];
    assertEquals(
        "early", new String(buffer, 0, serverStream.readEarlyData(buffer, 0, 10), US_ASCII));
    serverStream.output().write(1);
    assertEquals(1, clientStream.input().read());
    assertEquals(-1, serverStream.readEarlyData(buffer, 0, 10));
  }
}
