package org.mortisetls.jsse.internal;

import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.net.SocketException;
import javax.net.ssl.SSLSocketFactory;
import org.jspecify.annotations.Nullable;

/** Makes client sockets, and layers sockets of either role over connected ones. */
final class MortiseSocketFactory extends SSLSocketFactory {
  private final Context context;

  MortiseSocketFactory(Context context) {
    this.context = context;
  }

  @Override
  public String[] getDefaultCipherSuites() {
    return Algorithms.names(context.backend().defaults(true).enabled().suites());
  }

  @Override
  public String[] getSupportedCipherSuites() {
    return Algorithms.names(context.backend().defaults(true).supported().suites());
  }

  @Override
  public Socket createSocket() {
    return client(new Socket());
  }

  @Override
  public Socket createSocket(String host, int port) throws IOException {
    return client(new Socket(host, port));
  }

  @Override
  public Socket createSocket(String host, int port, InetAddress localHost, int localPort)
      throws IOException {
    return client(new Socket(host, port, localHost, localPort));
  }

  @Override
  public Socket createSocket(InetAddress host, int port) throws IOException {
    return client(new Socket(host, port));
  }

  @Override
  public Socket createSocket(InetAddress host, int port, InetAddress localHost, int localPort)
      throws IOException {
    return client(new Socket(host, port, localHost, localPort));
  }

  private Socket client(Socket plain) {
    return new MortiseSocket(context, plain, true, null, true);
  }

  @Override
  public Socket createSocket(Socket plain, @Nullable String host, int port, boolean autoClose)
      throws IOException {
    var socket = new MortiseSocket(context, connected(plain), true, null, autoClose);
    if (host != null && !host.isEmpty()) {
      socket.setPeer(host, port);
    }
    return socket;
  }

  @Override
  public Socket createSocket(Socket plain, @Nullable InputStream consumed, boolean autoClose)
      throws IOException {
    return new MortiseSocket(context, connected(plain), false, consumed, autoClose);
  }

  private static Socket connected(Socket plain) throws SocketException {
    if (!plain.isConnected()) {
      throw new SocketException("the underlying socket is not connected");
    }
    return plain;
  }
}
