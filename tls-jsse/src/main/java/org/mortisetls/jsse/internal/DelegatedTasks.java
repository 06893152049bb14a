package org.mortisetls.jsse.internal;

import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.error.LocalFailure;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.TlsConnection;
import org.mortisetls.core.handshake.ReceiveStatus;

/**
 * Carries a paused handshake through a delegated task. A task does the work that was put off, and
 * then all that follows from it until the handshake needs more input.
 */
final class DelegatedTasks {
  private final AtomicReference<@Nullable Runnable> unclaimed = new AtomicReference<>();
  private @Nullable Runnable putOff;
  private volatile boolean busy;

  /** Tells whether a task is yet to finish. It has the receiving half to itself until then. */
  boolean isBusy() {
    return busy;
  }

  /** Tells whether a task is in somebody's hands, and yet to finish. */
  boolean isRunning() {
    return busy && unclaimed.get() == null;
  }

  @Nullable Runnable claim() {
    return unclaimed.getAndSet(null);
  }

  <T> CompletionStage<T> defer(Caller.Work<T> work) {
    if (busy) {
      return work.now();
    }
    var start = new CompletableFuture<Caller.Work<T>>();
    putOff = () -> start.complete(work);
    return start.thenCompose(Caller.Work::now);
  }

  /** Offers a task that ends the pause, and then runs {@code afterwards}, whatever happened. */
  void offer(TlsConnection connection, Runnable afterwards) {
    Runnable work = putOff;
    putOff = null;
    var started = new AtomicBoolean();
    busy = true;
    unclaimed.set(
        () -> {
          if (started.compareAndSet(false, true)) {
            try {
              resume(connection, work);
            } catch (Error e) { // The handshake must not go on from the middle of a step.
              connection.abort(new TlsException(LocalFailure.INTERNAL_ERROR, e.toString(), e));
              throw e;
            } finally {
              afterwards.run();
              busy = false;
            }
          }
        });
  }

  private static void resume(TlsConnection connection, @Nullable Runnable work) {
    if (work != null && connection.failure().isEmpty()) {
      work.run();
    }
    ByteBuffer nothing = ByteBuffer.allocate(0);
    try {
      do {
        Optional<CompletionStage<?>> pause = connection.pause();
        if (pause.isPresent()) {
          pause.get().toCompletableFuture().get();
        }
      } while (connection.receive(nothing, nothing) == ReceiveStatus.PAUSED);
    } catch (TlsException failure) {
      connection.abort(failure);
    } catch (InterruptedException | ExecutionException e) {
      if (e instanceof InterruptedException) {
        Thread.currentThread().interrupt();
      }
      connection.abort(new TlsException(LocalFailure.INTERNAL_ERROR, "the task was ended", e));
    }
  }
}
