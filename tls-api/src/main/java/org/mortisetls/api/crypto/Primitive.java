package org.mortisetls.api.crypto;

/**
 * One algorithm as a provider implements it. It is immutable and used from many threads at once.
 */
public interface Primitive {
  /** Names the library that really does the computing, such as {@code "JDK (SunJCE)"}. */
  String library();

  /**
   * Tells whether a FIPS 140 module computes this, and runs in a mode that approves of it. Default:
   * no.
   */
  default boolean isFips() {
    return false;
  }
}
