package org.mortisetls.interop;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import org.junit.jupiter.api.function.Executable;
import org.mortisetls.api.error.Reason;
import org.mortisetls.api.error.TlsException;

/** Assertions on how our side of a connection failed. */
final class Failures {
  private Failures() {}

  static void assertFails(Reason reason, Executable connection) {
    assertEquals(reason, assertThrows(TlsException.class, connection).reason());
  }
}
