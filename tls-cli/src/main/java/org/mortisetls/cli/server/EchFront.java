package org.mortisetls.cli.server;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import org.mortisetls.api.error.Interruption;
import org.mortisetls.api.error.LocalFailure;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.cli.io.Failures;
import org.mortisetls.cli.io.Hosts;
import org.mortisetls.cli.io.Pump;
import org.mortisetls.core.trust.ServerName;
import org.mortisetls.ech.EchRelay;

/** The client-facing server of split mode. It hands a connection to its hidden name's backend. */
record EchFront(Map<ServerName, Backend> routes, Duration timeout, ExecutorService threads) {
  private static final int HELLO_BUFFER = 2048;

  /** Where a hidden name is served. */
  record Backend(ServerName host, int port) {
    @Override
    public String toString() {
      return Hosts.spell(host) + ":" + port;
    }
  }

  /**
   * Carries a connection that has a route to its end, and returns empty. For any other, it returns
   * the client's whole input, for this server to answer.
   */
  Optional<InputStream> route(Client client, EchRelay relay) throws IOException {
    Socket socket = client.socket();
    try (relay) {
      try {
        readHello(socket, relay);
        Optional<Backend> backend = relay.serverName().map(routes::get);
        if (backend.isEmpty()) {
          return Optional.of(new Replay(relay.received(), socket.getInputStream()));
        }
        carry(client, relay, backend.get());
        return Optional.empty();
      } catch (TlsException e) {
        relay.abort(e);
        sendAlert(socket, relay, e);
        throw e;
      }
    }
  }

  /** The command's keys are all in memory, so nothing pauses. */
  private void readHello(Socket socket, EchRelay relay) throws IOException {
    long start = System.nanoTime();
    byte[] buffer = new byte[HELLO_BUFFER];
    int count;
    try {
      do {
        socket.setSoTimeout(millis(timeout.minusNanos(System.nanoTime() - start)));
        count = socket.getInputStream().read(buffer);
      } while (count >= 0
          && relay.readHello(ByteBuffer.wrap(buffer, 0, count)) == EchRelay.Status.NEED_INPUT);
    } catch (SocketTimeoutException e) {
      throw new TlsException(
          Interruption.HANDSHAKE_TIMED_OUT, "after " + timeout.toMillis() + " ms", e);
    }
    socket.setSoTimeout(0);
  }

  private static int millis(Duration left) throws SocketTimeoutException {
    if (left.toMillis() < 1) {
      throw new SocketTimeoutException();
    }
    return (int) Math.min(Integer.MAX_VALUE, left.toMillis());
  }

  private void carry(Client client, EchRelay relay, Backend backend) throws IOException {
    try (Socket socket = new Socket(Proxy.NO_PROXY)) {
      try {
        socket.connect(
            new InetSocketAddress(backend.host().toString(), backend.port()), millis(timeout));
      } catch (IOException e) {
        throw new TlsException(
            LocalFailure.INTERNAL_ERROR,
            "cannot reach the --ech-route " + backend + ": " + Failures.cause(e),
            e);
      }
      client.attach(socket);
      socket.setTcpNoDelay(true);

      socket.getOutputStream().write(relay.toBackend(ByteBuffer.allocate(0)));
      Future<?> answers = threads.submit(() -> carryAnswers(client, relay, socket));
      try {
        copy(client, client.socket(), relay::toBackend, socket);
      } catch (TlsException e) {
        throw e;
      } catch (IOException e) {
        // If the backend has stopped reading, the client must still get its last words.
        endOutput(socket);
        Threads.await(answers);
        throw e;
      }
      Threads.await(answers);
    }
  }

  private static void carryAnswers(Client client, EchRelay relay, Socket backend) {
    try {
      copy(client, backend, relay::toClient, client.socket());
    } catch (TlsException e) {
      sendAlert(client.socket(), relay, e);
      client.drop(Failures.cause(e));
    } catch (IOException e) {
      if (!backend.isClosed()) { // Otherwise the other direction has failed, and tells why.
        client.drop("the route broke off: " + Failures.cause(e));
      }
    }
  }

  private interface Direction {
    byte[] pass(ByteBuffer bytes) throws TlsException;
  }

  /** An end is passed on whatever its cause, as close_notify tells the two peers what it means. */
  private static void copy(Client client, Socket from, Direction direction, Socket to)
      throws IOException {
    OutputStream out = to.getOutputStream();
    Pump.copy(
        from.getInputStream(),
        (data, offset, length) -> {
          out.write(direction.pass(ByteBuffer.wrap(data, offset, length)));
          client.touch();
        });
    endOutput(to);
  }

  private static void endOutput(Socket socket) {
    try {
      socket.shutdownOutput();
    } catch (IOException alreadyGone) {
      // Then there is nobody left to tell.
    }
  }

  /** The end follows at once, so that the client reads the alert before any reset. */
  private static void sendAlert(Socket socket, EchRelay relay, TlsException failure) {
    try {
      socket.getOutputStream().write(relay.alert());
      socket.shutdownOutput();
    } catch (IOException unsent) {
      failure.addSuppressed(unsent);
    }
  }

  /** Gives what was already read, and then the rest. No read waits while it has bytes to give. */
  private static final class Replay extends InputStream {
    private final ByteArrayInputStream first;
    private final InputStream rest;

    Replay(byte[] first, InputStream rest) {
      this.first = new ByteArrayInputStream(first);
      this.rest = rest;
    }

    private InputStream current() {
      return first.available() > 0 ? first : rest;
    }

    @Override
    public int read() throws IOException {
      return current().read();
    }

    @Override
    public int read(byte[] buffer, int offset, int length) throws IOException {
      return current().read(buffer, offset, length);
    }

    @Override
    public int available() throws IOException {
      return first.available() + rest.available();
    }
  }
}
