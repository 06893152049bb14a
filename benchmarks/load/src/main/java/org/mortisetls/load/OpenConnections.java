package org.mortisetls.load;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.mortisetls.core.TlsStream;

/** The server holds many connections in a small heap, and each of them still works. */
final class OpenConnections {
  private static final int CONNECTIONS = 10_000;
  private static final int WHOLE_RECORD = 16 * 1024;

  private OpenConnections() {}

  static void run() throws IOException, InterruptedException {
    List<TlsStream> open = new ArrayList<>();
    try (Server server = new Server("--idle-timeout", 0)) {
      Usage idle = server.idleUsage();
      System.out.println("idle: " + idle);
      while (open.size() < CONNECTIONS) {
        open.add(server.connect(server.dial()));
      }
      System.out.printf("%,d open: %s%n", open.size(), server.usage());

      // This makes each connection's buffers grow to their full size.
      for (TlsStream tls : open) {
        Server.echo(tls, WHOLE_RECORD);
      }
      Usage busy = server.usage();
      System.out.println("after a whole record on each: " + busy);
      Conditions.require(
          busy.descriptors() >= idle.descriptors() + CONNECTIONS, "some were closed");

      closeAll(open);
      System.out.println("all closed: " + server.awaitReturnTo(idle));
    } finally {
      closeAll(open);
    }
  }

  private static void closeAll(List<TlsStream> open) throws IOException {
    for (TlsStream tls : open) {
      tls.close();
    }
  }
}
