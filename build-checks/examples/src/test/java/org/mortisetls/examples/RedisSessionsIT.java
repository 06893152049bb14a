package org.mortisetls.examples;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.core.ClientConfig;
import org.mortisetls.core.ClientConnection;
import org.mortisetls.core.TlsConnection;
import org.mortisetls.core.TlsStream;
import org.mortisetls.core.handshake.EarlyDataStatus;
import org.mortisetls.core.trust.TrustRoots;
import org.mortisetls.fixtures.TestCa;
import org.mortisetls.fixtures.TestLeaf;
import org.mortisetls.interop.harness.Loopback;
import org.mortisetls.interop.harness.Program;

/** Two server processes share one redis-server. */
class RedisSessionsIT {
  private static final String NAME = "server.test";
  private static final byte[] REQUEST = "order".getBytes(US_ASCII);
  private static final TestCa CA = TestCa.create();

  private record Server(Program program, int port) {}

  @TempDir static Path folder;
  private static Example example;
  private static TestLeaf.PemFiles files;

  private final ClientConfig client =
      ClientConfig.builder()
          .trust(TrustRoots.of(List.of(CA.certificate())))
          .enableEarlyData()
          .build();
  private final List<Program> programs = new ArrayList<>();
  private int redisPort;
  private Program redis;
  private Server first;
  private Server second;

  @BeforeAll
  static void build() throws IOException {
    example = Example.build("redis-sessions");
    files = CA.issue(KeyAlgorithm.P_256, NAME).writePem(folder);
  }

  @BeforeEach
  void start() throws IOException {
    redisPort = Loopback.freePort();
    startRedis();
    first = startServer();
    second = startServer();
  }

  @AfterEach
  void stop() {
    programs.forEach(Program::close);
  }

  private void startRedis() throws IOException {
    redis =
        Program.start(
            "redis-server",
            "--bind",
            Loopback.HOST,
            "--port",
            redisPort,
            "--save",
            "",
            "--dir",
            folder);
    programs.add(redis);
    redis.await("Ready to accept connections");
  }

  private Server startServer() throws IOException {
    Program program =
        example.start(
            "-cp",
            Example.path("target/redis-sessions.jar", "target/lib/*"),
            "com.example.fleet.FleetServer",
            files.certificates(),
            files.key(),
            0,
            "redis://" + Loopback.HOST + ":" + redisPort);
    programs.add(program);
    return new Server(program, program.awaitPort("port (\\d+)\\n"));
  }

  /** Has the request echoed, as early data where the server takes it. */
  private ClientConnection visit(Server server) throws IOException {
    ClientConnection connection = client.newConnection(NAME);
    connection.writeEarlyData(ByteBuffer.wrap(REQUEST));
    try (TlsStream tls = TlsStream.over(connection, Loopback.connect(server.port))) {
      tls.handshake();
      if (connection.earlyDataStatus() != EarlyDataStatus.ACCEPTED) {
        tls.output().write(REQUEST);
      }
      tls.shutdownOutput();
      assertArrayEquals(REQUEST, tls.input().readAllBytes());
    }
    server.program.await("^(resumed|full handshake)$");
    return connection;
  }

  private void assertResumes(Server server) throws IOException {
    ClientConnection connection = visit(server);
    assertTrue(connection.info().isResumed());
    assertEquals(EarlyDataStatus.ACCEPTED, connection.earlyDataStatus());
  }

  private void assertOnlyResumptionIsLost(Server server) throws IOException {
    ClientConnection connection = visit(server);
    assertFalse(connection.info().isResumed());
    assertEquals(EarlyDataStatus.REJECTED, connection.earlyDataStatus());
  }

  @Test
  void theServersResumeEachOthersSessions() throws IOException {
    assertFalse(visit(first).info().isResumed());
    assertResumes(second);
    assertResumes(first);
  }

  @Test
  void aRecordedFirstFlightIsAcceptedOnce() throws IOException {
    visit(first);
    byte[] flight = firstFlight();
    assertEquals(
        List.of(true, false, false),
        List.of(actsOn(first, flight), actsOn(second, flight), actsOn(first, flight)));

    // The other process refused it for being a replay, and not for being foreign.
    byte[] another = firstFlight();
    assertEquals(List.of(true, false), List.of(actsOn(second, another), actsOn(first, another)));
  }

  private byte[] firstFlight() throws IOException {
    ClientConnection connection = client.newConnection(NAME);
    assertEquals(REQUEST.length, connection.writeEarlyData(ByteBuffer.wrap(REQUEST)));
    ByteBuffer flight = ByteBuffer.allocate(TlsConnection.MAX_RECORD_SIZE);
    connection.flush(flight);
    return Arrays.copyOf(flight.array(), flight.position());
  }

  /** Sends the flight and no more, and tells whether the application got its early data. */
  private static boolean actsOn(Server server, byte[] flight) throws IOException {
    try (Socket socket = Loopback.connect(server.port)) {
      socket.getOutputStream().write(flight);
      socket.shutdownOutput();
      socket.getInputStream().readAllBytes();
    }
    return server
            .program
            .await("^(early data: 5 bytes\\n)?failed: closed during handshake")
            .group(1)
        != null;
  }

  @Test
  void losingRedisCostsOnlyResumption() throws IOException {
    visit(first);
    assertResumes(second);

    redis.close();
    assertOnlyResumptionIsLost(first);
    assertOnlyResumptionIsLost(second);

    ServerSocket neverAnswers = new ServerSocket(redisPort, 0, InetAddress.getLoopbackAddress());
    try (neverAnswers) {
      assertOnlyResumptionIsLost(first);
    }

    startRedis();
    assertOnlyResumptionIsLost(first);
    assertResumes(second);
  }
}
