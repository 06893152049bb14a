package org.mortisetls.api.key;

import static java.util.Objects.requireNonNull;

import java.lang.invoke.VarHandle;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Secret bytes. They never print, compare in constant time, can be wiped, and leave through one
 * method, {@link #exposeSecret()}, so that one search finds every use.
 */
public final class Secret {
  private final byte[] bytes;
  private volatile boolean wiped;

  private Secret(byte[] bytes) {
    this.bytes = bytes;
  }

  /** Takes ownership of {@code bytes}, which the caller must not use again. */
  public static Secret wrap(byte[] bytes) {
    return new Secret(requireNonNull(bytes));
  }

  /** Copies {@code bytes}. */
  public static Secret copyOf(byte[] bytes) {
    return new Secret(bytes.clone());
  }

  /** Draws a new secret. */
  public static Secret random(int length, SecureRandom random) {
    byte[] bytes = new byte[length];
    random.nextBytes(bytes);
    return new Secret(bytes);
  }

  /** Returns the number of bytes. */
  public int length() {
    return bytes.length;
  }

  /**
   * Lends the bytes themselves, not a copy, so that {@link #wipe()} reaches them. Do not change or
   * keep them.
   *
   * @throws IllegalStateException if the secret was wiped
   */
  public byte[] exposeSecret() {
    requireUnwiped();
    return bytes;
  }

  /**
   * Confirms that the bytes lent so far were intact. Where another thread may wipe the secret, call
   * this after computing with them and before using the result.
   *
   * @throws IllegalStateException if the secret was wiped
   */
  public void requireUnwiped() {
    VarHandle.loadLoadFence();
    if (wiped) {
      throw new IllegalStateException("the secret was wiped");
    }
  }

  /** Returns a secret with the same bytes that outlives this one's wiping. */
  public Secret copy() {
    Secret copy = copyOf(exposeSecret());
    requireUnwiped();
    return copy;
  }

  /** Overwrites the bytes. Any later use fails rather than computing with zeros. */
  public void wipe() {
    wiped = true;
    VarHandle.storeStoreFence();
    Arrays.fill(bytes, (byte) 0);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return this == other
        || (other instanceof Secret that
            && !wiped
            && !that.wiped
            && MessageDigest.isEqual(bytes, that.bytes));
  }

  @Override
  public int hashCode() {
    return bytes.length;
  }

  @Override
  public String toString() {
    return "Secret[" + bytes.length + " bytes]";
  }
}
