package org.mortisetls.jsse;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.ByteArrayInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketException;
import java.net.SocketTimeoutException;
import java.nio.ByteBuffer;
import java.security.cert.CertificateException;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import javax.net.ssl.HandshakeCompletedEvent;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLHandshakeException;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLServerSocket;
import javax.net.ssl.SSLSession;
import javax.net.ssl.SSLSocket;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** What frameworks rely on in a socket. The JDK's socket is the peer. */
@ParameterizedClass(name = "{0} {1}")
@MethodSource("org.mortisetls.jsse.Stack#withVersions")
class SocketContractTest {
  private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final List<Closeable> opened = new CopyOnWriteArrayList<>();
  private final Stack stack;
  private final String version;
  private final SSLContext subject;
  private final SSLContext jdk;
  private final ServerSocket listener = keep(new ServerSocket(0, 0, LOOPBACK));
  private Socket clientPlain;
  private Socket serverPlain;

  SocketContractTest(Stack stack, String version) throws Exception {
    this.stack = stack;
    this.version = version;
    subject = stack.context(Pki.SERVER_KEYS);
    jdk = Stack.JDK.context(Pki.SERVER_KEYS);
  }

  private <T extends Closeable> T keep(T resource) {
    opened.add(resource);
    return resource;
  }

  @AfterEach
  void closeAll() throws IOException {
    for (Closeable resource : opened) {
      resource.close();
    }
    threads.shutdownNow();
  }

  private SSLSocket onVersion(Socket socket) {
    ((SSLSocket) socket).setEnabledProtocols(new String[] {version});
    return (SSLSocket) socket;
  }

  private void connectPlain() throws IOException {
    clientPlain = keep(new Socket(LOOPBACK, listener.getLocalPort()));
    serverPlain = keep(listener.accept());
    clientPlain.setTcpNoDelay(true);
    serverPlain.setTcpNoDelay(true);
  }

  private SSLSocket client(SSLContext context, boolean autoClose) throws IOException {
    return onVersion(
        context.getSocketFactory().createSocket(clientPlain, Pki.HOST, 443, autoClose));
  }

  private SSLSocket server(SSLContext context, InputStream consumed) throws IOException {
    return (SSLSocket) context.getSocketFactory().createSocket(serverPlain, consumed, true);
  }

  private record Ends(SSLSocket client, SSLSocket server) {}

  private Ends handshake(SSLSocket client, SSLSocket server) throws Exception {
    Future<SSLSession> accepted = threads.submit(server::getSession);
    client.startHandshake();
    assertTrue(accepted.get().isValid());
    return new Ends(client, server);
  }

  private Ends connect() throws Exception {
    connectPlain();
    return handshake(client(subject, true), server(jdk, null));
  }

  private static void write(Socket socket, String text) throws IOException {
    socket.getOutputStream().write(text.getBytes(UTF_8));
  }

  private static String read(Socket socket, int length) throws IOException {
    return new String(socket.getInputStream().readNBytes(length), UTF_8);
  }

  @Test
  void aServerSocketPassesItsSettingsOnAndTheFirstReadRunsTheHandshake() throws Exception {
    var serverSocket =
        keep((SSLServerSocket) subject.getServerSocketFactory().createServerSocket(0, 0, LOOPBACK));
    SSLParameters parameters = serverSocket.getSSLParameters();
    parameters.setNeedClientAuth(true);
    parameters.setApplicationProtocols(new String[] {"echo"});
    serverSocket.setSSLParameters(parameters);
    SSLSocket client = keep(onVersion(jdk.getSocketFactory().createSocket()));
    parameters = client.getSSLParameters();
    parameters.setApplicationProtocols(new String[] {"echo"});
    client.setSSLParameters(parameters);
    client.connect(serverSocket.getLocalSocketAddress());
    SSLSocket accepted = keep((SSLSocket) serverSocket.accept());
    assertNull(accepted.getApplicationProtocol());
    Future<String> request = threads.submit(() -> read(accepted, 99));
    write(client, "hello");
    client.shutdownOutput();
    assertEquals("hello", request.get());
    assertEquals("echo", accepted.getApplicationProtocol());
    assertEquals(Pki.SERVER.certificate(), accepted.getSession().getPeerCertificates()[0]);
    assertEquals(client.getLocalPort(), accepted.getPort());
  }

  @Test
  void aSocketThatConnectsLaterChecksTheNameThatItsAddressWasMadeWith() throws Exception {
    for (String host : List.of(Pki.HOST, "other.example")) {
      SSLSocket client = keep(onVersion(subject.getSocketFactory().createSocket()));
      SSLParameters parameters = client.getSSLParameters();
      parameters.setEndpointIdentificationAlgorithm("HTTPS");
      client.setSSLParameters(parameters);
      assertThrows(SocketException.class, client::startHandshake);
      InetAddress named = InetAddress.getByAddress(host, LOOPBACK.getAddress());
      client.connect(new InetSocketAddress(named, listener.getLocalPort()));
      serverPlain = keep(listener.accept());
      Future<SSLSession> accepted = threads.submit(server(jdk, null)::getSession);
      if (host.equals(Pki.HOST)) {
        assertEquals(host, client.getSession().getPeerHost());
        assertTrue(accepted.get().isValid());
      } else {
        var failure = assertThrows(SSLHandshakeException.class, client::startHandshake);
        assertInstanceOf(CertificateException.class, failure.getCause());
        assertTrue(client.isClosed());
        assertEquals("SSL_NULL_WITH_NULL_NULL", client.getSession().getCipherSuite());
      }
    }
  }

  @Test
  void managersAndListenersGetTheSocket() throws Exception {
    Set<Object> seen = ConcurrentHashMap.newKeySet();
    SSLContext watched =
        stack.context(
            Watch.keys(Pki.SERVER, Pki.SERVER.jcaKey(), (issuers, socket) -> seen.add(socket)),
            Watch.trust(
                (type, socket) -> {
                  assertEquals(version, ((SSLSocket) socket).getHandshakeSession().getProtocol());
                  seen.add(socket);
                }));
    connectPlain();
    SSLSocket client = client(watched, true);
    var event = new CompletableFuture<HandshakeCompletedEvent>();
    client.addHandshakeCompletedListener(event::complete);
    Ends ends = handshake(client, server(watched, null));
    assertEquals(Set.of(client, ends.server()), seen);
    assertSame(client.getSession(), event.get().getSession());
    assertThrows(
        IllegalArgumentException.class, () -> client.removeHandshakeCompletedListener(any -> {}));
  }

  @Test
  void aReadTimeoutInMidRecordLeavesTheConnectionUsable() throws Exception {
    connectPlain();
    SSLSocket client = client(subject, true);
    End server = new End(jdk.createSSLEngine());
    server.peer = new End(null);
    server.engine.setUseClientMode(false);
    Future<SSLSession> connected = threads.submit(client::getSession);
    while (server.timesFinished() == 0) {
      byte[] chunk = new byte[4096];
      server.deliver(ByteBuffer.wrap(chunk, 0, serverPlain.getInputStream().read(chunk)));
      server.run();
      forward(server.peer.inbox, server.peer.inbox.remaining());
    }
    assertTrue(connected.get().isValid());
    server.send("slow");
    client.setSoTimeout(1);
    while (server.peer.inbox.hasRemaining()) {
      assertThrows(SocketTimeoutException.class, client.getInputStream()::read);
      forward(server.peer.inbox, 1);
    }
    client.setSoTimeout(0);
    assertEquals("slow", read(client, 4));
  }

  private void forward(ByteBuffer records, int count) throws IOException {
    serverPlain
        .getOutputStream()
        .write(records.array(), records.arrayOffset() + records.position(), count);
    records.position(records.position() + count);
  }

  @Test
  void theHandshakeHonoursTheTimeout() throws Exception {
    connectPlain();
    SSLSocket client = client(subject, true);
    client.setSoTimeout(20);
    assertThrows(SocketTimeoutException.class, client::startHandshake);
  }

  /** Returns once a thread is inside a read on the socket. */
  private Future<Integer> blockedRead(Socket socket) throws Exception {
    var reader = new CompletableFuture<Thread>();
    Future<Integer> read =
        threads.submit(
            () -> {
              reader.complete(Thread.currentThread());
              return socket.getInputStream().read();
            });
    while (Stream.of(reader.get().getStackTrace())
        .noneMatch(frame -> frame.getClassName().endsWith("NioSocketImpl"))) {
      Thread.sleep(1);
    }
    return read;
  }

  @Test
  void aBlockedReadBlocksNeitherAWriteNorClose() throws Exception {
    Ends ends = connect();
    write(ends.server(), "the tickets are behind us");
    read(ends.client(), 25);
    Future<Integer> blocked = blockedRead(ends.client());
    write(ends.client(), "through");
    assertEquals("through", read(ends.server(), 7));
    ends.client().close();
    try {
      assertEquals(-1, blocked.get()); // The peer's answer to the close may come first.
    } catch (ExecutionException e) {
      assertInstanceOf(IOException.class, e.getCause());
    }
    assertEquals(-1, ends.server().getInputStream().read());
    assertThrows(SocketException.class, () -> write(ends.client(), "closed"));
  }

  @Test
  void closeEndsAHandshakeThatWaits() throws Exception {
    connectPlain();
    SSLSocket client = client(subject, true);
    Future<Integer> blocked = blockedRead(client);
    client.close();
    assertInstanceOf(
        IOException.class, assertThrows(ExecutionException.class, blocked::get).getCause());
  }

  @Test
  void layersOverASocketWhoseFirstBytesWereRead() throws Exception {
    connectPlain();
    SSLSocket client = client(jdk, true);
    Future<String> answer = threads.submit(() -> read(client, 2));
    byte[] sniffed = serverPlain.getInputStream().readNBytes(3);
    write(server(subject, new ByteArrayInputStream(sniffed)), "hi");
    assertEquals("hi", answer.get());
  }

  @Test
  void withoutAutoCloseThePlainSocketGoesOn() throws Exception {
    connectPlain();
    Ends ends =
        handshake(client(subject, false), server(Stack.MORTISE.context(Pki.SERVER_KEYS), null));
    SSLSocket client = ends.client();
    assumeTrue(stack == Stack.MORTISE || version.equals("TLSv1.3"));
    Future<?> answered =
        threads.submit(
            () -> {
              write(ends.server(), "secret");
              return ends.server().getInputStream().read();
            });
    assertEquals("secret", read(client, 6));
    client.close();
    assertEquals(-1, answered.get());
    assertFalse(clientPlain.isClosed());
    write(clientPlain, "plain");
    assertEquals("plain", read(serverPlain, 5));
  }

  @Test
  void movesMuchDataBothWaysAtOnce() throws Exception {
    Ends ends = connect();
    byte[] data = new byte[1 << 20];
    new Random(1).nextBytes(data);
    Future<Long> echo =
        threads.submit(
            () -> ends.server().getInputStream().transferTo(ends.server().getOutputStream()));
    Future<byte[]> echoed =
        threads.submit(() -> ends.client().getInputStream().readNBytes(1 << 20));
    ends.client().getOutputStream().write(data);
    assertArrayEquals(data, echoed.get());
    ends.client().close();
    assertEquals(1 << 20, echo.get());
  }

  @Test
  void theOtherDirectionOutlivesShutdownOutput() throws Exception {
    assumeTrue(version.equals("TLSv1.3"));
    Ends ends = connect();
    ends.client().shutdownOutput();
    assertTrue(ends.client().isOutputShutdown());
    assertEquals(-1, ends.server().getInputStream().read());
    write(ends.server(), "late");
    assertEquals("late", read(ends.client(), 4));
    assertThrows(IOException.class, () -> write(ends.client(), "no more"));
  }

  @Test
  void optionsReachTheSocketUnderneath() throws Exception {
    SSLSocket client = connect().client();
    client.setSoTimeout(1234);
    client.setKeepAlive(true);
    assertEquals(1234, clientPlain.getSoTimeout());
    assertTrue(clientPlain.getKeepAlive());
    assertEquals(clientPlain.getRemoteSocketAddress(), client.getRemoteSocketAddress());
  }
}
