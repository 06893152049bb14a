package org.mortisetls.frameworks;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import org.mortisetls.interop.harness.Loopback;

/** Passes connections on to a loopback port, and keeps what an observer would see. */
final class Wiretap implements AutoCloseable {
  private final ServerSocket listener = Loopback.listen();
  private final List<ByteArrayOutputStream> directions = new CopyOnWriteArrayList<>();
  private final List<Socket> sockets = new CopyOnWriteArrayList<>();
  private volatile int target;

  Wiretap() throws IOException {
    listener.setSoTimeout(0);
    new Thread(this::accept).start();
  }

  int port() {
    return listener.getLocalPort();
  }

  void leadTo(int port) {
    target = port;
  }

  String seen() {
    return directions.stream()
        .map(bytes -> bytes.toString(ISO_8859_1))
        .collect(Collectors.joining());
  }

  private void accept() {
    try {
      while (true) {
        Socket client = listener.accept();
        sockets.add(client);
        Socket server = Loopback.connect(target);
        sockets.add(server);
        new Thread(() -> copy(client, server)).start();
        new Thread(() -> copy(server, client)).start();
      }
    } catch (IOException closed) {
      // The test is over.
    }
  }

  private void copy(Socket from, Socket to) {
    var kept = new ByteArrayOutputStream();
    directions.add(kept);
    byte[] buffer = new byte[4096];
    try (to) {
      InputStream in = from.getInputStream();
      for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
        kept.write(buffer, 0, count);
        to.getOutputStream().write(buffer, 0, count);
      }
    } catch (IOException ended) {
      // The other direction has closed its socket.
    }
  }

  @Override
  public void close() throws IOException {
    listener.close();
    for (Socket socket : sockets) {
      socket.close();
    }
  }
}
