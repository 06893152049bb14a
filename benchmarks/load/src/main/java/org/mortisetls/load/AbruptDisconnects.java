package org.mortisetls.load;

import java.io.IOException;
import java.net.Socket;
import java.util.Collections;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/** Clients that vanish leave nothing behind in the server. */
final class AbruptDisconnects {
  private static final int ROUNDS = 4;
  private static final int HANDSHAKES_PER_ROUND = 50_000;
  private static final int WARM_UP = 2_000;
  private static final int CLIENTS = 8;

  /** A leak of one smallest object for each handshake is three times as much. */
  private static final long HEAP_TOLERANCE = 1 << 20;

  private static final int THREAD_TOLERANCE = 2;
  private static final byte[] HALF_A_RECORD = {23, 3, 3, 0x10, 0, 1, 2, 3};

  private AbruptDisconnects() {}

  static void run() throws Exception {
    try (Server server = new Server()) {
      Usage idle = server.idleUsage();
      churn(server, WARM_UP);
      Usage warm = settled(server, idle);
      System.out.printf("after %,d to warm up: %s%n", WARM_UP, warm);
      for (int round = 1; round <= ROUNDS; round++) {
        churn(server, HANDSHAKES_PER_ROUND);
        Usage now = settled(server, idle);
        System.out.printf("after %,d more: %s%n", round * HANDSHAKES_PER_ROUND, now);
        Conditions.require(now.heap() <= warm.heap() + HEAP_TOLERANCE, "the heap has grown");
        Conditions.require(
            now.threads() <= warm.threads() + THREAD_TOLERANCE, "threads have piled up");
      }
    }
  }

  /** The server keeps a spare thread for five seconds. */
  private static Usage settled(Server server, Usage idle) throws IOException, InterruptedException {
    Thread.sleep(7000);
    return server.awaitReturnTo(idle);
  }

  private static void churn(Server server, int handshakes) throws Exception {
    Callable<Boolean> client =
        () -> {
          for (int i = 0; i < handshakes / CLIENTS; i++) {
            vanish(server, i);
          }
          return true;
        };
    ExecutorService threads = Executors.newFixedThreadPool(CLIENTS);
    try {
      for (Future<Boolean> done : threads.invokeAll(Collections.nCopies(CLIENTS, client))) {
        done.get();
      }
    } finally {
      threads.shutdownNow();
    }
  }

  private static void vanish(Server server, int turn) throws IOException {
    try (Socket socket = server.dial()) {
      switch (turn % 3) {
        case 0 -> {
          socket.getOutputStream().write(server.hello());
          Conditions.require(socket.getInputStream().read() == 22, "a hello got no answer");
        }
        case 1 -> server.connect(socket);
        default -> {
          server.connect(socket);
          socket.getOutputStream().write(HALF_A_RECORD);
        }
      }
      // Mostly by a reset: an orderly end of TCP ties up the client's port for a minute.
      socket.setSoLinger(turn % 10 != 0, 0);
    }
  }
}
