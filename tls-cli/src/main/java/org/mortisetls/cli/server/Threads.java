package org.mortisetls.cli.server;

import static java.util.Objects.requireNonNull;

import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** The server's threads. */
final class Threads {
  private static final int STACK_BYTES = 512 * 1024;
  private static final int SPARE_SECONDS = 5;

  private Threads() {}

  /**
   * Returns virtual threads where the JDK has them, and otherwise a pool that grows and shrinks.
   */
  static ExecutorService onePerTask() {
    try {
      return (ExecutorService)
          requireNonNull(Executors.class.getMethod("newVirtualThreadPerTaskExecutor").invoke(null));
    } catch (ReflectiveOperationException beforeJdk21) {
      return new ThreadPoolExecutor(
          0,
          Integer.MAX_VALUE,
          SPARE_SECONDS,
          TimeUnit.SECONDS,
          new SynchronousQueue<>(),
          task -> new Thread(null, task, "connection", STACK_BYTES));
    }
  }

  /** Returns a task that repeats {@code chore} until it is interrupted. */
  static Runnable everySecond(Runnable chore) {
    return () -> {
      try {
        while (true) {
          TimeUnit.SECONDS.sleep(1);
          chore.run();
        }
      } catch (InterruptedException stopped) {
        Thread.currentThread().interrupt();
      }
    };
  }
}
