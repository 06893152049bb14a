package org.mortisetls.interop.harness;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;

/** Sockets on 127.0.0.1, the only address that tests talk to. */
public final class Loopback {
  /** The address, as outside programs take it. */
  public static final String HOST = "127.0.0.1";

  private static final int TIMEOUT_MILLIS = 60_000;

  private Loopback() {}

  /** Listens on a free port. Accepting times out. */
  public static ServerSocket listen() throws IOException {
    var listener = new ServerSocket(0, 0, address());
    listener.setSoTimeout(TIMEOUT_MILLIS);
    return listener;
  }

  /** A port that was free just now, for a program that cannot pick one by itself. */
  public static int freePort() throws IOException {
    try (var listener = listen()) {
      return listener.getLocalPort();
    }
  }

  /** Connects to the port. Reads time out. */
  public static Socket connect(int port) throws IOException {
    return prepared(new Socket(address(), port));
  }

  /** Accepts one connection. Reads time out. */
  public static Socket accept(ServerSocket listener) throws IOException {
    return prepared(listener.accept());
  }

  private static InetAddress address() throws IOException {
    return InetAddress.getByAddress(new byte[] {127, 0, 0, 1});
  }

  private static Socket prepared(Socket socket) throws IOException {
    socket.setSoTimeout(TIMEOUT_MILLIS);
    socket.setTcpNoDelay(true);
    return socket;
  }
}
