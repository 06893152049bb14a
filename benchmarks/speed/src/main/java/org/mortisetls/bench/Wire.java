package org.mortisetls.bench;

import static java.util.Objects.requireNonNull;
import static javax.net.ssl.SSLEngineResult.HandshakeStatus.NEED_TASK;
import static javax.net.ssl.SSLEngineResult.HandshakeStatus.NEED_WRAP;
import static javax.net.ssl.SSLEngineResult.HandshakeStatus.NOT_HANDSHAKING;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLEngineResult;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/** The buffers between two engines in one thread, and an account of what each end has spent. */
final class Wire {
  private static final int CAPACITY = 64 * 1024;
  private static final int MOST_ROUND_TRIPS = 8;

  private final End client;
  private final End server;
  private final ByteBuffer nothing;
  private final ByteBuffer greeting;
  private final ByteBuffer received;
  private long lapStart;
  private long handshakes;
  private @Nullable List<String> recorded;

  Wire(boolean direct) {
    client = new End(allocate(CAPACITY, direct));
    server = new End(allocate(CAPACITY, direct));
    nothing = allocate(0, direct);
    greeting = allocate(1, direct);
    received = allocate(CAPACITY, direct);
  }

  static ByteBuffer allocate(int capacity, boolean direct) {
    return direct ? ByteBuffer.allocateDirect(capacity) : ByteBuffer.allocate(capacity);
  }

  /** Keeps the flights of the next handshake. */
  void recordFlights() {
    recorded = new ArrayList<>();
  }

  Flights flights() {
    List<String> flights = requireNonNull(recorded);
    recorded = null;
    return new Flights(flights.get(0), flights.get(1), flights.get(2));
  }

  /** Repeats a handshake over this wire, and adds to its figures what each end spent. */
  Map<Metric, Double> account(long millis, Work.Step handshake) throws Exception {
    handshakes = 0;
    client.reset();
    server.reset();
    Map<Metric, Double> figures = Work.repeat(millis, 1, handshake);
    figures.put(Metric.CLIENT_MICROS, client.nanos / 1e3 / handshakes);
    figures.put(Metric.SERVER_MICROS, server.nanos / 1e3 / handshakes);
    figures.put(Metric.CLIENT_SENT, client.bytes / (double) handshakes);
    figures.put(Metric.SERVER_SENT, server.bytes / (double) handshakes);
    return figures;
  }

  /**
   * Makes two engines and shakes hands. A byte of data follows, as BoringSSL's tickets wait for
   * one.
   */
  Link connect(Engines clients, Engines servers, String host) throws SSLException {
    received.clear();
    handshakes++;
    lapStart = System.nanoTime();
    SSLEngine clientEngine = clients.create(host);
    clientEngine.beginHandshake();
    charge(client);
    SSLEngine serverEngine = servers.create(host);
    serverEngine.beginHandshake();
    charge(server);
    for (int trips = 0; isHandshaking(clientEngine) || isHandshaking(serverEngine); trips++) {
      if (trips == MOST_ROUND_TRIPS) {
        throw new SSLException(
            "the handshake is stuck at "
                + clientEngine.getHandshakeStatus()
                + " and "
                + serverEngine.getHandshakeStatus());
      }
      advance(clientEngine, client, server);
      advance(serverEngine, server, client);
    }
    server.bytes += serverEngine.wrap(greeting.clear(), server.sent).bytesProduced();
    charge(server);
    advance(clientEngine, client, server);
    requireReceived(greeting.capacity());
    return new Link(clients, clientEngine, servers, serverEngine);
  }

  /** Sends {@code data} from the server to the client, and returns what arrived. */
  ByteBuffer transfer(Link link, ByteBuffer data) throws SSLException {
    int length = data.remaining();
    received.clear();
    while (data.hasRemaining()) {
      requireProgress(link.server().wrap(data, server.sent));
      server.sent.flip();
      while (server.sent.hasRemaining()) {
        requireProgress(link.client().unwrap(server.sent, received));
      }
      server.sent.clear();
    }
    requireReceived(length);
    return received.flip();
  }

  private void advance(SSLEngine engine, End own, End peer) throws SSLException {
    ByteBuffer input = peer.sent.flip();
    while (true) {
      SSLEngineResult.HandshakeStatus status = engine.getHandshakeStatus();
      if (status == NEED_TASK) {
        engine.getDelegatedTask().run();
      } else if (status == NEED_WRAP) {
        own.bytes += engine.wrap(nothing, own.sent).bytesProduced();
      } else if (input.hasRemaining()) {
        requireProgress(engine.unwrap(input, received));
      } else {
        break;
      }
    }
    if (engine.getHandshakeStatus() != NOT_HANDSHAKING && own.sent.position() == 0) {
      // tcnative asks for input while it has yet to learn, by a wrap, that it is finished.
      own.bytes += engine.wrap(nothing, own.sent).bytesProduced();
    }
    input.clear();
    if (recorded != null && own.sent.position() > 0) {
      byte[] flight = new byte[own.sent.position()];
      own.sent.get(0, flight);
      recorded.add(HexFormat.of().formatHex(flight));
    }
    charge(own);
  }

  private void charge(End end) {
    long now = System.nanoTime();
    end.nanos += now - lapStart;
    lapStart = now;
  }

  private void requireReceived(int length) throws SSLException {
    if (received.position() != length) {
      throw new SSLException(received.position() + " bytes arrived of " + length);
    }
  }

  private static void requireProgress(SSLEngineResult result) throws SSLException {
    if (result.getStatus() != SSLEngineResult.Status.OK) {
      throw new SSLException("the engine cannot go on: " + result);
    }
  }

  private static boolean isHandshaking(SSLEngine engine) {
    return engine.getHandshakeStatus() != NOT_HANDSHAKING;
  }

  /** One end's output, and its time and bytes in handshakes. */
  private static final class End {
    private long nanos;
    private long bytes;
    private final ByteBuffer sent;

    private End(ByteBuffer sent) {
      this.sent = sent;
    }

    private void reset() {
      nanos = 0;
      bytes = 0;
    }
  }
}
