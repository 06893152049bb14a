package org.mortisetls.load;

/** What a trial must find. */
final class Conditions {
  private Conditions() {}

  static void require(boolean holds, String otherwise) {
    if (!holds) {
      throw new AssertionError(otherwise);
    }
  }
}
