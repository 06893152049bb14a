package org.mortisetls.interop;

import java.io.IOException;
import java.net.ServerSocket;
import java.net.Socket;
import org.mortisetls.core.ServerConfig;
import org.mortisetls.core.TlsConnection;
import org.mortisetls.core.TlsStream;
import org.mortisetls.interop.harness.Loopback;

/** Mortise as the server, on the test's own thread. */
final class Listener implements AutoCloseable {
  private final ServerSocket socket = Loopback.listen();

  Listener() throws IOException {}

  int port() {
    return socket.getLocalPort();
  }

  Socket accept() throws IOException {
    return Loopback.accept(socket);
  }

  TlsStream accept(ServerConfig config) throws IOException {
    return TlsStream.server(config, accept());
  }

  /** Serves one client as {@link Echo#serve} does. */
  TlsConnection echo(ServerConfig config) throws IOException {
    return Echo.serve(accept(config));
  }

  @Override
  public void close() throws IOException {
    socket.close();
  }
}
