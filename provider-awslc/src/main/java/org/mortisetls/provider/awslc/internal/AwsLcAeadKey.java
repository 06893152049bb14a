package org.mortisetls.provider.awslc.internal;

import static org.mortisetls.provider.awslc.internal.ffi.CType.IN;
import static org.mortisetls.provider.awslc.internal.ffi.CType.INT;
import static org.mortisetls.provider.awslc.internal.ffi.CType.OUT;
import static org.mortisetls.provider.awslc.internal.ffi.CType.POINTER;
import static org.mortisetls.provider.awslc.internal.ffi.CType.SIZE;
import static org.mortisetls.provider.awslc.internal.ffi.Foreign.arraySegment;
import static org.mortisetls.provider.awslc.internal.ffi.Foreign.segment;
import static org.mortisetls.provider.awslc.internal.ffi.FrequentCalls.NONE;

import java.lang.invoke.MethodHandle;
import java.nio.ByteBuffer;
import java.nio.ReadOnlyBufferException;
import java.util.Objects;
import org.mortisetls.api.AeadAlgorithm;
import org.mortisetls.api.crypto.AeadKey;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.key.Secret;
import org.mortisetls.provider.awslc.internal.ffi.Foreign;
import org.mortisetls.provider.awslc.internal.ffi.FrequentCalls;
import org.mortisetls.provider.awslc.internal.ffi.Library;
import org.mortisetls.provider.awslc.internal.ffi.NativeFunction;
import org.mortisetls.provider.awslc.internal.ffi.NativeObject;
import org.mortisetls.provider.awslc.internal.ffi.Scoped;

/**
 * An EVP_AEAD_CTX, which works straight on the caller's buffers. AWS-LC takes ranges that are apart
 * or that start at the same byte, so input that overlaps in any other way is first moved into
 * place.
 */
final class AwsLcAeadKey implements AeadKey {
  private static final MethodHandle CRYPT =
      Foreign.critical(INT, POINTER, OUT, OUT, SIZE, IN, SIZE, IN, SIZE, IN, SIZE);
  private static final Object CTX_NEW = Library.function("EVP_AEAD_CTX_new");
  private static final Object CTX_FREE = Library.function("EVP_AEAD_CTX_free");
  private static final Object SEAL = Library.function("EVP_AEAD_CTX_seal");
  private static final Object OPEN = Library.function("EVP_AEAD_CTX_open");
  private static final NativeFunction OPEN_GATHER =
      new NativeFunction(
          INT, "EVP_AEAD_CTX_open_gather", POINTER, OUT, IN, SIZE, IN, SIZE, IN, SIZE, IN, SIZE);

  /** AWS-LC's result for success. Its other one is 0. */
  private static final int DONE = 1;

  /** The input and the output share memory without starting at the same byte. */
  private static final int ASKEW = -1;

  private final AeadAlgorithm algorithm;
  private final NativeObject context;

  /** Where AWS-LC reports the length of its output, which is known beforehand. */
  private final Object written = segment(new long[1]);

  AwsLcAeadKey(AeadAlgorithm algorithm, long method, Secret key) {
    this.algorithm = algorithm;
    long address;
    try {
      address =
          (long)
              FrequentCalls.CALL.invokeExact(
                  CTX_NEW,
                  Foreign.word(method),
                  segment(key.exposeSecret()),
                  (long) key.length(),
                  Foreign.word(algorithm.tagLength()),
                  0L,
                  NONE,
                  0L);
    } catch (Throwable e) {
      throw Foreign.unchecked(e);
    }
    if (address == 0) {
      throw NativeFunction.failure("EVP_AEAD_CTX_new");
    }
    context = new NativeObject(address, AwsLcAeadKey::free);
    key.requireUnwiped();
  }

  private static void free(long address) {
    try {
      long unused =
          (long)
              FrequentCalls.CALL.invokeExact(
                  CTX_FREE, Foreign.word(address), NONE, 0L, NONE, 0L, NONE, 0L);
    } catch (Throwable e) {
      throw Foreign.unchecked(e);
    }
  }

  @Override
  public void seal(
      byte[] nonce,
      byte[] aad,
      ByteBuffer in,
      int inOffset,
      int length,
      ByteBuffer out,
      int outOffset) {
    int sealedLength = Math.addExact(length, algorithm.tagLength());

    int outcome = crypt(SEAL, nonce, aad, in, inOffset, length, out, outOffset, sealedLength);
    if (outcome == ASKEW) {
      out.put(outOffset, in, inOffset, length);
      outcome = crypt(SEAL, nonce, aad, out, outOffset, length, out, outOffset, sealedLength);
    }
    if (outcome != DONE) {
      throw NativeFunction.failure("EVP_AEAD_CTX_seal");
    }
  }

  @Override
  public void open(
      byte[] nonce,
      byte[] aad,
      ByteBuffer in,
      int inOffset,
      int length,
      ByteBuffer out,
      int outOffset)
      throws CryptoException {
    Objects.checkFromIndexSize(inOffset, length, in.limit());
    int plainLength = length - algorithm.tagLength();
    if (plainLength < 0) {
      throw new CryptoException("the " + algorithm + " ciphertext is shorter than its tag");
    }

    int outcome = crypt(OPEN, nonce, aad, in, inOffset, length, out, outOffset, plainLength);
    boolean authentic =
        outcome == ASKEW
            ? moveAndOpen(nonce, aad, in.slice(inOffset, length), out.slice(outOffset, plainLength))
            : outcome == DONE;
    if (!authentic) {
      // AWS-LC has overwritten the output with zeros.
      NativeFunction.clearErrors();
      throw new CryptoException("the " + algorithm + " ciphertext is not authentic");
    }
  }

  /** The output has no room for the tag, so that is set aside. */
  private boolean moveAndOpen(byte[] nonce, byte[] aad, ByteBuffer sealed, ByteBuffer plain) {
    int length = plain.limit();
    byte[] tag = new byte[algorithm.tagLength()];
    sealed.get(length, tag);
    Object text = segment(plain.put(0, sealed, 0, length), 0, length);
    try (Scoped key = context.borrow()) {
      return OPEN_GATHER.call(
              key.address(),
              text,
              nonce,
              nonce.length,
              text,
              length,
              tag,
              tag.length,
              aad,
              aad.length)
          == DONE;
    }
  }

  /**
   * Checks the arguments, and returns AWS-LC's result, or {@link #ASKEW} without calling it.
   *
   * <p>The JIT compiler allocates no segment only if each kind has a call of its own, and if it
   * compiles this method by itself. So keep it above the 325 bytes of bytecode that it would
   * inline.
   */
  private int crypt(
      Object function,
      byte[] nonce,
      byte[] aad,
      ByteBuffer in,
      int inOffset,
      int inLength,
      ByteBuffer out,
      int outOffset,
      int outLength) {
    Objects.checkFromIndexSize(inOffset, inLength, in.limit());
    Objects.checkFromIndexSize(outOffset, outLength, out.limit());
    if (nonce.length != algorithm.nonceLength()) {
      throw new IllegalArgumentException(
          "the "
              + algorithm
              + " nonce must be "
              + algorithm.nonceLength()
              + " bytes, not "
              + nonce.length);
    }
    Objects.requireNonNull(aad, "the associated data");
    if (out.isReadOnly()) {
      throw new ReadOnlyBufferException();
    }
    long key = context.acquire();
    try {
      if (in.hasArray() && out.hasArray()) {
        long shift = ((long) out.arrayOffset() + outOffset) - ((long) in.arrayOffset() + inOffset);
        if (in.array() == out.array() && shift != 0 && -outLength < shift && shift < inLength) {
          return ASKEW;
        }
        return (int)
            CRYPT.invokeExact(
                function,
                key,
                arraySegment(out, outOffset, outLength),
                written,
                (long) outLength,
                segment(nonce),
                (long) nonce.length,
                arraySegment(in, inOffset, inLength),
                (long) inLength,
                segment(aad),
                (long) aad.length);
      }
      return cryptBuffers(
          function, key, nonce, aad, in, inOffset, inLength, out, outOffset, outLength);
    } catch (Throwable e) {
      throw Foreign.unchecked(e);
    } finally {
      context.release();
    }
  }

  /** Handshakes use arrays, so as a branch of {@link #crypt} this would seem too rare to inline. */
  private int cryptBuffers(
      Object function,
      long key,
      byte[] nonce,
      byte[] aad,
      ByteBuffer in,
      int inOffset,
      int inLength,
      ByteBuffer out,
      int outOffset,
      int outLength)
      throws Throwable {
    Object source = segment(in, inOffset, inLength);
    Object target = segment(out, outOffset, outLength);
    if (in.isDirect() == out.isDirect() && Foreign.overlapAskew(source, target)) {
      return ASKEW;
    }
    return (int)
        CRYPT.invokeExact(
            function,
            key,
            target,
            written,
            (long) outLength,
            segment(nonce),
            (long) nonce.length,
            source,
            (long) inLength,
            segment(aad),
            (long) aad.length);
  }

  @Override
  public void wipe() {
    context.close();
  }
}
