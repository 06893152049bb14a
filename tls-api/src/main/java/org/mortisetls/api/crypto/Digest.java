package org.mortisetls.api.crypto;

/** A hash in progress. One thread uses it at a time. */
public interface Digest {
  /** Adds input. */
  void update(byte[] input);

  /** Returns the hash of all input so far. More input may follow. */
  byte[] current();

  /** Returns an independent digest that has seen the same input. */
  Digest fork();

  /** Frees the state, if the library holds any. The caller then does not use this digest. */
  default void wipe() {}
}
