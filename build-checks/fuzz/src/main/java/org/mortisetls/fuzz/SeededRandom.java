package org.mortisetls.fuzz;

import java.security.SecureRandom;
import java.util.SplittableRandom;

/** Yields the same bytes in every run, so that a finding can be repeated. */
final class SeededRandom extends SecureRandom {
  private static final long serialVersionUID = 1L;

  private transient SplittableRandom source;

  SeededRandom(long seed) {
    source = new SplittableRandom(seed);
  }

  void restart(long seed) {
    source = new SplittableRandom(seed);
  }

  @Override
  public void nextBytes(byte[] bytes) {
    source.nextBytes(bytes);
  }
}
