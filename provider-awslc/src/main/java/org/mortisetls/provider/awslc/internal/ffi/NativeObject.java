package org.mortisetls.provider.awslc.internal.ffi;

import java.lang.ref.Cleaner;
import java.lang.ref.Reference;
import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import java.util.function.LongConsumer;

/**
 * Owns an object of AWS-LC that outlives a call, such as a key. It is freed exactly once: when it
 * has been closed and its last user has left, or else when the collector finds it abandoned.
 */
public final class NativeObject {
  private static final Cleaner CLEANER = Cleaner.create();
  private static final AtomicIntegerFieldUpdater<NativeObject> STATE =
      AtomicIntegerFieldUpdater.newUpdater(NativeObject.class, "state");
  private static final int CLOSED = Integer.MIN_VALUE;

  private final long address;
  private final Cleaner.Cleanable freeing;

  /** The number of users, with the sign bit set once the object is closed. */
  private volatile int state;

  public NativeObject(long address, LongConsumer free) {
    this.address = address;
    freeing = CLEANER.register(this, () -> free.accept(address));
  }

  /**
   * Returns the address, which is valid until {@link #release()}.
   *
   * @throws IllegalStateException if the object was closed
   */
  public long acquire() {
    while (true) {
      int users = state;
      if (users < 0) {
        throw new IllegalStateException("the key was wiped");
      }
      if (STATE.compareAndSet(this, users, users + 1)) {
        return address;
      }
    }
  }

  public void release() {
    try {
      if (STATE.decrementAndGet(this) == CLOSED) {
        freeing.clean();
      }
    } finally {
      // Until here the collector must not take the object for abandoned.
      Reference.reachabilityFence(this);
    }
  }

  /** Acquires the object for a {@code try} block. */
  public Scoped borrow() {
    LongConsumer giveBack = unused -> release();
    return new Scoped(acquire(), giveBack);
  }

  /** Refuses new users. Any thread may call this, any number of times. */
  public void close() {
    if (STATE.getAndUpdate(this, users -> users | CLOSED) == 0) {
      freeing.clean();
    }
  }
}
