package org.mortisetls.examples;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.example.nio.EchoServer;
import com.example.nio.RemoteKey;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.api.error.Interruption;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.api.key.SigningKey;
import org.mortisetls.core.ClientConfig;
import org.mortisetls.core.ServerConfig;
import org.mortisetls.core.TlsStream;
import org.mortisetls.core.keys.Identity;
import org.mortisetls.core.trust.Credential;
import org.mortisetls.core.trust.TrustRoots;
import org.mortisetls.fixtures.TestCa;
import org.mortisetls.fixtures.TestLeaf;
import org.mortisetls.interop.harness.Loopback;
import org.mortisetls.interop.harness.Program;

/** The key signs only when a test lets it, so no outcome depends on timing. */
class NioServerTest {
  private static final String NAME = "server.test";
  private static final TestCa CA = TestCa.create();
  private static final TestLeaf LEAF = CA.issue(KeyAlgorithm.P_256, NAME);
  private static final ClientConfig CLIENT =
      ClientConfig.builder().trust(TrustRoots.of(List.of(CA.certificate()))).noResumption().build();

  private final BlockingQueue<Runnable> signatures = new LinkedBlockingQueue<>();
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private int port;

  private void start(Duration timeout) throws Exception {
    SigningKey key =
        new RemoteKey(CLIENT.provider().signingKey(LEAF.privateKey()), signatures::add);
    ServerConfig config =
        ServerConfig.builder().identity(Identity.of(Credential.ofChain(LEAF.chain()), key)).build();
    EchoServer server =
        new EchoServer(config, new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), timeout);
    port = server.port();
    var unused =
        threads.submit(
            () -> {
              server.run();
              return null;
            });
  }

  @AfterEach
  void stop() throws InterruptedException {
    threads.shutdownNow();
    assertTrue(threads.awaitTermination(1, TimeUnit.MINUTES));
  }

  private Future<TlsStream> dial() throws IOException {
    TlsStream tls = TlsStream.over(CLIENT.newConnection(NAME), Loopback.connect(port));
    return threads.submit(
        () -> {
          tls.handshake();
          return tls;
        });
  }

  private TlsStream connect() throws Exception {
    Future<TlsStream> client = dial();
    signatures.take().run();
    return client.get();
  }

  private static void assertEchoes(TlsStream tls) throws IOException {
    tls.output().write("hello".getBytes(US_ASCII));
    assertEquals("hello", new String(tls.input().readNBytes(5), US_ASCII));
  }

  @Test
  void aSlowSignatureHoldsUpNobodyElse() throws Exception {
    start(Duration.ofMinutes(2));
    try (TlsStream earlier = connect()) {
      Future<TlsStream> slow = dial();
      Runnable heldBack = signatures.take();
      assertEchoes(earlier);
      try (TlsStream later = connect()) {
        assertEchoes(later);
      }
      assertFalse(slow.isDone());
      heldBack.run();
      try (TlsStream tls = slow.get()) {
        assertEchoes(tls);
      }
    }
  }

  @Test
  void aClientWhoseSignatureNeverComesIsDropped() throws Exception {
    start(Duration.ofSeconds(2));
    Future<TlsStream> client = dial();
    Throwable failure = assertThrows(ExecutionException.class, client::get).getCause();
    assertEquals(
        Interruption.CLOSED_DURING_HANDSHAKE,
        assertInstanceOf(TlsException.class, failure).reason());
  }

  @Test
  void echoesMoreThanTheSocketsHoldAndAnswersCloseNotify() throws Exception {
    start(Duration.ofMinutes(2));
    byte[] data = new byte[16 << 20];
    new Random(1).nextBytes(data);
    try (TlsStream tls = connect()) {
      Future<?> writing =
          threads.submit(
              () -> {
                tls.output().write(data);
                tls.shutdownOutput();
                return null;
              });
      try (TlsStream other = connect()) { // The first is not reading yet.
        assertEchoes(other);
      }
      assertArrayEquals(data, tls.input().readAllBytes());
      writing.get();
    }
  }

  @Test
  void aBadClientGetsItsAlert() throws Exception {
    start(Duration.ofMinutes(2));
    try (Socket socket = Loopback.connect(port)) {
      socket.getOutputStream().write(HexFormat.of().parseHex("160303000401000000"));
      assertEquals(
          "15030300020232", HexFormat.of().formatHex(socket.getInputStream().readAllBytes()));
    }
  }

  @Test
  void runsAsAProjectOfItsOwn(@TempDir Path folder) throws IOException {
    TestLeaf.PemFiles files = LEAF.writePem(folder);
    try (Program server =
            Example.build("nio-server")
                .start(
                    "-p",
                    Example.path("target/nio-server.jar", "target/lib"),
                    "-m",
                    "com.example.nio/com.example.nio.Main",
                    files.certificates(),
                    files.key(),
                    0);
        TlsStream tls =
            TlsStream.client(CLIENT, NAME, Loopback.connect(server.awaitPort("port (\\d+)\\n")))) {
      assertEchoes(tls);
    }
  }
}
