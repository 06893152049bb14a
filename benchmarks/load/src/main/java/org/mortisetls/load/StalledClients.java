package org.mortisetls.load;

import java.io.IOException;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.mortisetls.core.TlsStream;

/** Clients that stop half-way keep nobody waiting, and are dropped though they never hang up. */
final class StalledClients {
  private static final int TIMEOUT_SECONDS = 30;
  private static final int OF_EACH_KIND = 250;

  /** Fewer, as each fills the sockets' buffers. */
  private static final int NOT_READING = 10;

  private static final int GOOD_CLIENTS = 100;

  private final List<Socket> sockets = new ArrayList<>();
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final Server server;

  private StalledClients(Server server) {
    this.server = server;
  }

  static void run() throws IOException, InterruptedException {
    try (Server server =
        new Server("--handshake-timeout", TIMEOUT_SECONDS, "--idle-timeout", TIMEOUT_SECONDS)) {
      StalledClients trial = new StalledClients(server);
      try {
        trial.check();
      } finally {
        trial.end();
      }
    }
  }

  private void check() throws IOException, InterruptedException {
    Usage idle = server.idleUsage();
    stall();
    for (int i = 0; i < GOOD_CLIENTS; i++) {
      server.connect(server.dial()).close();
    }
    Usage crowded = server.usage();
    System.out.printf("%d served beside %,d stalled: %s%n", GOOD_CLIENTS, sockets.size(), crowded);
    Conditions.require(
        crowded.descriptors() >= idle.descriptors() + sockets.size(),
        "the others were served only after stalled clients had been dropped");
    System.out.println("after the timeouts: " + server.awaitReturnTo(idle));
  }

  private void stall() throws IOException {
    byte[] hello = server.hello();
    List<Socket> dripping = new ArrayList<>();
    for (int i = 0; i < OF_EACH_KIND; i++) {
      dial(); // Says nothing at all.
      dial().getOutputStream().write(hello); // Never finishes the handshake.
      server.connect(dial()); // Falls silent after it.
      dripping.add(dial());
    }
    threads.execute(() -> drip(hello, dripping));
    for (int i = 0; i < NOT_READING; i++) {
      TlsStream tls = server.connect(dial());
      threads.execute(() -> writeWithoutReading(tls));
    }
  }

  private Socket dial() throws IOException {
    Socket socket = server.dial();
    sockets.add(socket);
    return socket;
  }

  /** A byte a second outlasts the trial, and defeats any timeout that counts from the last read. */
  private static void drip(byte[] hello, List<Socket> sockets) {
    for (byte next : hello) {
      sockets.removeIf(socket -> !takes(socket, next));
      try {
        Thread.sleep(1000);
      } catch (InterruptedException trialIsOver) {
        return;
      }
    }
  }

  private static boolean takes(Socket socket, byte next) {
    try {
      socket.getOutputStream().write(next);
      return true;
    } catch (IOException dropped) {
      return false;
    }
  }

  private static void writeWithoutReading(TlsStream tls) {
    try {
      tls.output().write(new byte[32 << 20]);
    } catch (IOException dropped) {
      // That is the aim, and the server's descriptors show it.
    }
  }

  private void end() throws IOException {
    threads.shutdownNow();
    for (Socket socket : sockets) {
      socket.close();
    }
  }
}
