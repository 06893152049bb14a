package org.mortisetls.interop;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.concurrent.CompletableFuture;

/** Runs the other half of an exchange on a thread of its own. */
final class Background {
  interface Task {
    void run() throws IOException;
  }

  private Background() {}

  static CompletableFuture<Void> start(Task task) {
    return CompletableFuture.runAsync(
        () -> {
          try {
            task.run();
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        },
        work -> new Thread(work).start());
  }
}
