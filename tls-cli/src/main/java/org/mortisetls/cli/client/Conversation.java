package org.mortisetls.cli.client;

import java.io.IOException;
import java.io.InputStream;
import java.net.Socket;
import java.net.SocketException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.ProtocolVersion;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.cli.io.Failures;
import org.mortisetls.cli.io.Pump;
import org.mortisetls.cli.io.Terminal;
import org.mortisetls.core.ClientConnection;
import org.mortisetls.core.TlsStream;

/** Sends on one thread and receives on another, until the server closes. */
final class Conversation {
  /** How much is sent before a request for our certificate, as the server must hold it unread. */
  private static final int UNASKED_BYTES = 64 * 1024;

  /** How long a server that stays silent is given to send that request. */
  private static final Duration REQUEST_PATIENCE = Duration.ofSeconds(5);

  private static final Duration POLL_INTERVAL = Duration.ofMillis(5);

  private final TlsStream stream;
  private final Socket socket;
  private final Terminal terminal;
  private volatile @Nullable IOException inputFailure;

  /** It is set while the server may yet ask for our certificate before it answers. */
  private volatile @Nullable ClientConnection unasked;

  private long sent;

  Conversation(TlsStream stream, Socket socket, Terminal terminal) {
    this.stream = stream;
    this.socket = socket;
    this.terminal = terminal;
  }

  void handshake(Duration timeout) throws IOException {
    try {
      stream.handshake(timeout);
    } catch (SocketException e) {
      throw new IOException(
          "the connection was lost during the handshake: "
              + Failures.cause(e)
              + "; the server or a firewall refused us without an alert, and --trace shows at which step",
          e);
    }
  }

  /** Holds back close_notify and long input, which would keep the server from our certificate. */
  void expectCertificateRequest(ClientConnection connection) {
    if (connection.info().version() == ProtocolVersion.TLS_1_3) {
      unasked = connection;
    }
  }

  private void awaitCertificateRequest() {
    long start = System.nanoTime();
    for (ClientConnection waiting = unasked;
        waiting != null
            && waiting.answeredCertificateRequests() == 0
            && System.nanoTime() - start < REQUEST_PATIENCE.toNanos();
        waiting = unasked) {
      LockSupport.parkNanos(POLL_INTERVAL.toNanos());
    }
    unasked = null;
  }

  private void write(byte[] data, int offset, int length) throws IOException {
    sent += length;
    if (sent > UNASKED_BYTES) {
      awaitCertificateRequest();
    }
    stream.output().write(data, offset, length);
  }

  /** Leaves our direction open, as some web servers abandon a request on close_notify. */
  void request(InputStream first, InputStream rest) throws IOException {
    run(List.of(first, rest), false);
  }

  /** Sends close_notify at the end of the input. */
  void stream(InputStream first, InputStream rest) throws IOException {
    run(List.of(first, rest), true);
  }

  private void run(List<InputStream> sources, boolean closeAtEnd) throws IOException {
    Thread sender = new Thread(() -> send(sources, closeAtEnd), "sender");
    sender.setDaemon(true);
    sender.start();
    try {
      Pump.copy(
          stream.input(),
          (data, offset, length) -> {
            unasked = null;
            terminal.write(data, offset, length);
          });
    } catch (IOException e) {
      IOException cause = inputFailure;
      if (cause != null) {
        throw cause;
      }
      throw e instanceof SocketException ? lost(e) : e;
    }
  }

  private void send(List<InputStream> sources, boolean closeAtEnd) {
    try {
      for (InputStream source : sources) {
        Pump.copy(source, this::write);
      }
      if (closeAtEnd) {
        awaitCertificateRequest();
        stream.shutdownOutput();
      }
    } catch (TlsException | SocketException e) {
      // The receiver learns why the connection ended, from the server's alert if there was one.
    } catch (IOException e) {
      inputFailure = new IOException("cannot read standard input: " + Failures.cause(e), e);
      abandon();
    }
  }

  /** Closes without close_notify, so that the server does not take a part for the whole. */
  private void abandon() {
    try {
      socket.close();
    } catch (IOException e) {
      terminal.warn("cannot close the connection: " + Failures.cause(e));
    }
  }

  private static IOException lost(IOException cause) {
    return new IOException("the connection was lost: " + Failures.cause(cause), cause);
  }
}
