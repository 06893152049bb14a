package org.mortisetls.load;

import java.io.IOException;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;
import java.util.regex.MatchResult;
import java.util.stream.Stream;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.api.NamedGroup;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.ClientConfig;
import org.mortisetls.core.ClientConnection;
import org.mortisetls.core.TlsStream;
import org.mortisetls.core.trust.TrustRoots;
import org.mortisetls.fixtures.TestCa;
import org.mortisetls.fixtures.TestLeaf;
import org.mortisetls.interop.harness.Loopback;
import org.mortisetls.interop.harness.Program;

/** {@code mortise server echo} in a process of its own, and the means to connect to it. */
final class Server implements AutoCloseable {
  private static final String NAME = "server.test";
  private static final String HEAP = Objects.requireNonNullElse(System.getenv("LOAD_HEAP"), "512m");
  private static final Duration PATIENCE = Duration.ofSeconds(60);

  private final ClientConfig client;
  private final Program program;
  private final int port;

  Server(Object... options) throws IOException {
    TestCa ca = TestCa.create();
    client =
        ClientConfig.builder()
            .trust(TrustRoots.of(List.of(ca.certificate())))
            .groups(NamedGroup.X25519)
            .noResumption()
            .dangerousAllowKeyExtraction()
            .build();
    Path folder = Files.createTempDirectory("mortise-load");
    TestLeaf.PemFiles files = ca.issue(KeyAlgorithm.P_256, NAME).writePem(folder);
    Stream.of(folder, files.certificates(), files.key())
        .forEach(path -> path.toFile().deleteOnExit());
    program =
        Program.start(
            Program.JAVA,
            // Dead objects left in place by a full collection would count as used.
            List.of(
                "-Xmx" + HEAP,
                "-XX:+UseSerialGC",
                "-XX:MarkSweepDeadRatio=0",
                "-XX:+ExitOnOutOfMemoryError"),
            List.of("-cp", System.getProperty("java.class.path"), Probe.class.getName()),
            List.of("server", "--port", 0, "--certs", files.certificates(), "--key", files.key()),
            List.of(options),
            "echo");
    port = program.awaitPort("listening on .*:(\\d+)\\n");
  }

  Socket dial() throws IOException {
    return Loopback.connect(port);
  }

  ClientConnection newConnection() throws TlsException {
    return client.newConnection(NAME);
  }

  /** Returns a ClientHello in its record. */
  byte[] hello() throws TlsException {
    ByteBuffer record = ByteBuffer.allocate(2048);
    newConnection().flush(record);
    return Arrays.copyOf(record.array(), record.position());
  }

  /** Completes a handshake on {@code socket}, and has a few bytes echoed. */
  TlsStream connect(Socket socket) throws IOException {
    TlsStream tls = TlsStream.client(client, NAME, socket);
    echo(tls, 16);
    return tls;
  }

  static void echo(TlsStream tls, int length) throws IOException {
    byte[] data = new byte[length];
    ThreadLocalRandom.current().nextBytes(data);
    tls.output().write(data);
    Conditions.require(Arrays.equals(data, tls.input().readNBytes(length)), "the echo differs");
  }

  Usage usage() throws IOException {
    program.send("?");
    MatchResult usage = program.await("usage (\\d+) (\\d+) (\\d+)\\n");
    return new Usage(
        Long.parseLong(usage.group(1)),
        Integer.parseInt(usage.group(2)),
        Integer.parseInt(usage.group(3)));
  }

  /**
   * Waits for the server to let go of all connections and threads that it lacked {@code before}.
   */
  Usage awaitReturnTo(Usage before) throws IOException, InterruptedException {
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    // From 21 on, the JDK starts a timer, a poller and carriers for virtual threads at first use.
    int spare =
        Runtime.version().feature() < 21 ? 2 : 4 + 2 * Runtime.getRuntime().availableProcessors();
    int threads = before.threads() + spare;
    while (true) {
      Usage now = usage();
      if (now.descriptors() <= before.descriptors() && now.threads() <= threads) {
        return now;
      }
      Conditions.require(
          System.nanoTime() - deadline < 0, "it had " + before + ", and keeps " + now);
      Thread.sleep(1000);
    }
  }

  /** Returns the usage of a server that has served one client, and so has opened what it needs. */
  Usage idleUsage() throws IOException, InterruptedException {
    try (TlsStream tls = connect(dial())) {
      tls.shutdownOutput();
      tls.input().readAllBytes();
    }
    Thread.sleep(1000);
    return usage();
  }

  @Override
  public void close() {
    program.close();
  }
}
