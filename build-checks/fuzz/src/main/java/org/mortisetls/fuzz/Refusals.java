package org.mortisetls.fuzz;

import java.io.IOException;
import org.mortisetls.api.error.KeyFileException;
import org.mortisetls.api.error.LocalFailure;
import org.mortisetls.api.error.TlsException;

/** Tells the product's refusals from its faults. */
final class Refusals {
  interface Attempt {
    void run() throws IOException;
  }

  private Refusals() {}

  /** Tells whether {@code attempt} succeeded, and lets all but a typed refusal escape. */
  static boolean passes(Attempt attempt) throws IOException {
    try {
      attempt.run();
      return true;
    } catch (TlsException refusal) {
      requireIntended(refusal);
      return false;
    } catch (KeyFileException refusal) {
      return false;
    }
  }

  /** The engine wraps an unchecked exception, which must not hide it from the fuzzer. */
  static void requireIntended(TlsException failure) {
    if (failure.reason() == LocalFailure.INTERNAL_ERROR) {
      throw new AssertionError("an internal error", failure);
    }
  }
}
