package org.mortisetls.cli.server;

import static java.util.Objects.requireNonNull;

import java.io.InterruptedIOException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.mortisetls.cli.io.Failures;
import org.mortisetls.cli.io.Terminal;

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

  /** Waits for a task that deals with its own failures. */
  static void await(Future<?> task) throws InterruptedIOException {
    try {
      task.get();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("the server is stopping");
    } catch (ExecutionException e) {
      throw new IllegalStateException(e.getCause());
    }
  }

  /** Returns a task that repeats {@code chore} until it is interrupted, whatever it throws. */
  static Runnable everySecond(String name, Runnable chore, Terminal terminal) {
    return () -> {
      try {
        while (true) {
          TimeUnit.SECONDS.sleep(1);
          attempt(name, chore, terminal);
        }
      } catch (InterruptedException stopped) {
        Thread.currentThread().interrupt();
      }
    };
  }

  private static void attempt(String name, Runnable chore, Terminal terminal) {
    try {
      try {
        chore.run();
      } catch (Throwable failure) {
        terminal.warn(name + " failed, and will be tried again: " + Failures.cause(failure));
      }
    } catch (OutOfMemoryError notEvenForTheMessage) {
      // The chore must outlive this. It runs again in a second, and says so if it still fails.
    }
  }
}
