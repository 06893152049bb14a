package org.mortisetls.api.internal.algorithm;

import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.util.Arrays;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.AeadAlgorithm;
import org.mortisetls.api.crypto.AeadKey;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.key.Secret;

/**
 * Fits a cipher that works on arrays to {@link AeadKey}. Heap buffers are used as they are. Direct
 * and read-only ones, and ranges that overlap without coinciding, pass through a borrowed array:
 * the libraries' own buffer methods copy too, and allocate as they do.
 */
public abstract class ArrayAeadKey implements AeadKey {
  /** Holds the largest TLS record. */
  private static final int SCRATCH_LENGTH = 16384 + 2048;

  /** Keeps the slots of two threads on different cache lines. */
  private static final int SLOT_STRIDE = 32;

  private static final int SLOTS = 64;
  private static final AtomicReferenceArray<byte @Nullable []> IDLE_SCRATCH =
      new AtomicReferenceArray<>(SLOTS * SLOT_STRIDE);

  private final AeadAlgorithm algorithm;
  private final byte[] lastNonce = new byte[AeadAlgorithm.NONCE_LENGTH];
  private boolean used;
  private boolean lastSealed;

  protected ArrayAeadKey(AeadAlgorithm algorithm, Secret key) {
    if (key.length() != algorithm.keyLength()) {
      throw new IllegalArgumentException(
          algorithm + " takes a key of " + algorithm.keyLength() + " bytes, not " + key.length());
    }
    this.algorithm = algorithm;
  }

  /**
   * Seals or opens. The two ranges are apart, or begin at the same byte.
   *
   * @return false if the input is not authentic
   */
  protected abstract boolean process(
      boolean seal,
      byte[] nonce,
      byte[] aad,
      byte[] in,
      int inAt,
      int length,
      byte[] out,
      int outAt)
      throws GeneralSecurityException;

  /** Makes the library forget its last nonce, because some refuse one twice even for opening. */
  protected void forgetNonce() throws GeneralSecurityException {}

  @Override
  public final void seal(
      byte[] nonce,
      byte[] aad,
      ByteBuffer in,
      int inOffset,
      int length,
      ByteBuffer out,
      int outOffset) {
    run(true, nonce, aad, in, inOffset, length, out, outOffset);
  }

  @Override
  public final void open(
      byte[] nonce,
      byte[] aad,
      ByteBuffer in,
      int inOffset,
      int length,
      ByteBuffer out,
      int outOffset)
      throws CryptoException {
    if (length < algorithm.tagLength()) {
      throw new CryptoException("the " + algorithm + " ciphertext is shorter than its tag");
    }
    if (!run(false, nonce, aad, in, inOffset, length, out, outOffset)) {
      throw new CryptoException("the " + algorithm + " ciphertext is not authentic");
    }
  }

  @SuppressWarnings("ByteBufferBackingArray") // Guarded by hasArray, and with arrayOffset.
  private boolean run(
      boolean seal,
      byte[] nonce,
      byte[] aad,
      ByteBuffer in,
      int inOffset,
      int length,
      ByteBuffer out,
      int outOffset) {
    int outLength = length + (seal ? algorithm.tagLength() : -algorithm.tagLength());
    Objects.checkFromIndexSize(inOffset, length, in.limit());
    Objects.checkFromIndexSize(outOffset, outLength, out.limit());
    if (in.hasArray() && out.hasArray()) {
      int inAt = in.arrayOffset() + inOffset;
      int outAt = out.arrayOffset() + outOffset;
      boolean apart =
          in.array() != out.array() || inAt + length <= outAt || outAt + outLength <= inAt;
      if (apart || inAt == outAt) {
        return onArrays(seal, nonce, aad, in.array(), inAt, length, out.array(), outAt);
      }
    }
    int needed = Math.max(length, outLength);
    int slot = (System.identityHashCode(Thread.currentThread()) & (SLOTS - 1)) * SLOT_STRIDE;
    byte[] scratch = needed <= SCRATCH_LENGTH ? IDLE_SCRATCH.getAndSet(slot, null) : null;
    if (scratch == null) {
      scratch = new byte[Math.max(needed, SCRATCH_LENGTH)];
    }
    in.get(inOffset, scratch, 0, length);
    boolean authentic = onArrays(seal, nonce, aad, scratch, 0, length, scratch, 0);
    if (authentic) {
      out.put(outOffset, scratch, 0, outLength);
    }
    if (!seal) {
      Arrays.fill(scratch, 0, outLength, (byte) 0);
    }
    if (scratch.length == SCRATCH_LENGTH) {
      IDLE_SCRATCH.setRelease(slot, scratch);
    }
    return authentic;
  }

  private boolean onArrays(
      boolean seal,
      byte[] nonce,
      byte[] aad,
      byte[] in,
      int inAt,
      int length,
      byte[] out,
      int outAt) {
    if (nonce.length != lastNonce.length) {
      throw new IllegalArgumentException("a nonce is 12 bytes, not " + nonce.length);
    }
    try {
      // Sealing twice under one nonce is the one repeat that a library is left to refuse.
      if (used && !(seal && lastSealed) && Arrays.equals(nonce, lastNonce)) {
        forgetNonce();
      }
      used = true;
      lastSealed = seal;
      System.arraycopy(nonce, 0, lastNonce, 0, nonce.length);
      if (process(seal, nonce, aad, in, inAt, length, out, outAt)) {
        return true;
      }
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException(algorithm + " failed: " + e.getMessage(), e);
    }
    Arrays.fill(out, outAt, outAt + length - algorithm.tagLength(), (byte) 0);
    return false;
  }
}
