package org.mortisetls.conformance;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.function.Executable;
import org.mortisetls.api.crypto.Primitive;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.key.Secret;

/** The named checks of one algorithm. */
record Checklist(String algorithm, String library, Map<String, Executable> checks) {
  private static final int THREADS = 4;

  Checklist(String kind, Object id, Primitive primitive) {
    this(kind + " " + id, primitive.library(), new LinkedHashMap<>());
  }

  Checklist add(String name, Executable check) {
    checks.put(name, check);
    return this;
  }

  /** Adds a check that runs {@code rounds} times on each of several threads that start together. */
  Checklist addConcurrent(int rounds, Callable<Executable> prepare) {
    return add("many threads", () -> race(rounds, prepare.call()));
  }

  private static void race(int rounds, Executable round) throws Throwable {
    CountDownLatch ready = new CountDownLatch(THREADS);
    AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
    Runnable work =
        () -> {
          try {
            ready.countDown();
            ready.await();
            for (int done = 0; done < rounds; done++) {
              round.execute();
            }
          } catch (Throwable thrown) {
            failure.set(thrown);
          }
        };
    List<Thread> threads = Stream.generate(() -> new Thread(work)).limit(THREADS).toList();
    threads.forEach(Thread::start);
    for (Thread thread : threads) {
      thread.join();
    }
    Throwable thrown = failure.get();
    if (thrown != null) {
      throw thrown;
    }
  }

  /** Skips the running check, visibly, if it lacks something. */
  static <T> T need(Optional<T> value, String reason) {
    return value.orElseGet(() -> Assumptions.abort(reason));
  }

  /** Demands that a secret made by {@link KnownAnswers#secret} is still the caller's to use. */
  static void assertIntact(Secret argument, String what) {
    assertEquals(KnownAnswers.secret(argument.length()), argument, what + " was changed or wiped");
  }

  /** Demands the one exception that a provider may answer bad input with. */
  static void assertRefused(String what, Executable use) {
    assertThrows(CryptoException.class, use, what + " was not refused");
  }
}
