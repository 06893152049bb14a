package org.mortisetls.cli.server;

import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.Socket;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import org.mortisetls.cli.io.Failures;
import org.mortisetls.core.TlsStream;

/**
 * Relays plaintext to and from a loopback port. Each side's orderly end is passed on as one, and so
 * is each side's failure, so that neither takes a part of the data for the whole.
 */
record ForwardService(int port, ExecutorService threads) implements Service {
  private static final int CONNECT_TIMEOUT_MILLIS = 10_000;

  @Override
  public void serve(Client client, InputStream input, TlsStream stream) throws IOException {
    try (Socket backend = new Socket(Proxy.NO_PROXY)) {
      connect(backend);
      client.attach(backend);
      Future<?> answers = threads.submit(() -> relayAnswers(client, backend, stream));
      client.relay(input, backend.getOutputStream());
      backend.shutdownOutput();
      Threads.await(answers);
      backend.setSoLinger(false, 0);
    }
  }

  private void connect(Socket backend) throws IOException {
    try {
      backend.connect(
          new InetSocketAddress(InetAddress.getLoopbackAddress(), port), CONNECT_TIMEOUT_MILLIS);
    } catch (IOException e) {
      throw new IOException("cannot forward to port " + port + ": " + Failures.cause(e), e);
    }
    backend.setTcpNoDelay(true);
    // Until both directions have ended in good order, closing resets the connection.
    backend.setSoLinger(true, 0);
  }

  private static void relayAnswers(Client client, Socket backend, TlsStream stream) {
    try {
      client.relay(backend.getInputStream(), stream.output());
      stream.shutdownOutput();
    } catch (IOException e) {
      client.drop("forwarding broke off: " + Failures.cause(e));
    }
  }
}
