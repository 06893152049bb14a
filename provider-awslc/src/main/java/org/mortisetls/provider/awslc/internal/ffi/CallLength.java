package org.mortisetls.provider.awslc.internal.ffi;

/** How long a call takes, which decides how it is made. */
public enum CallLength {
  /** Some tens of microseconds at most. It works on Java's arrays while the collector waits. */
  SHORT,
  /** Anything longer. It works on copies, and holds nobody up. */
  LONG
}
