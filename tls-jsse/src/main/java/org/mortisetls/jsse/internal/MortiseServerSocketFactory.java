package org.mortisetls.jsse.internal;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import javax.net.ssl.SSLServerSocketFactory;
import org.jspecify.annotations.Nullable;

/** Makes server sockets. */
final class MortiseServerSocketFactory extends SSLServerSocketFactory {
  private final Context context;

  MortiseServerSocketFactory(Context context) {
    this.context = context;
  }

  @Override
  public String[] getDefaultCipherSuites() {
    return Algorithms.names(context.backend().defaults(false).enabled().suites());
  }

  @Override
  public String[] getSupportedCipherSuites() {
    return Algorithms.names(context.backend().defaults(false).supported().suites());
  }

  @Override
  public ServerSocket createServerSocket() throws IOException {
    return new MortiseServerSocket(context);
  }

  @Override
  public ServerSocket createServerSocket(int port) throws IOException {
    return createServerSocket(port, 0);
  }

  @Override
  public ServerSocket createServerSocket(int port, int backlog) throws IOException {
    return createServerSocket(port, backlog, null);
  }

  @Override
  public ServerSocket createServerSocket(int port, int backlog, @Nullable InetAddress address)
      throws IOException {
    return new MortiseServerSocket(context, port, backlog, address);
  }
}
