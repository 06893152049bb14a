package org.mortisetls.provider.awslc.internal;

import static org.mortisetls.provider.awslc.internal.ffi.CType.IN;
import static org.mortisetls.provider.awslc.internal.ffi.CType.INT;
import static org.mortisetls.provider.awslc.internal.ffi.CType.OUT;
import static org.mortisetls.provider.awslc.internal.ffi.CType.POINTER;
import static org.mortisetls.provider.awslc.internal.ffi.CType.SIZE;
import static org.mortisetls.provider.awslc.internal.ffi.CType.VOID;
import static org.mortisetls.provider.awslc.internal.ffi.Foreign.segment;

import java.lang.invoke.MethodHandle;
import java.util.Arrays;
import org.mortisetls.api.crypto.HeaderMask;
import org.mortisetls.api.internal.HeaderSample;
import org.mortisetls.api.key.Secret;
import org.mortisetls.provider.awslc.internal.ffi.Foreign;
import org.mortisetls.provider.awslc.internal.ffi.Library;
import org.mortisetls.provider.awslc.internal.ffi.NativeFunction;
import org.mortisetls.provider.awslc.internal.ffi.NativeObject;
import org.mortisetls.provider.awslc.internal.ffi.Scoped;

/** QUIC header protection. */
final class HeaderMasks {
  private HeaderMasks() {}

  private static void checkLength(byte[] sample) {
    if (sample.length < HeaderSample.LENGTH) {
      throw new IllegalArgumentException(
          "the sample must be " + HeaderSample.LENGTH + " bytes, not " + sample.length);
    }
  }

  /** RFC 9001 section 5.4.3. */
  static final class Aes implements HeaderMask {
    private static final NativeFunction MALLOC =
        new NativeFunction(POINTER, "OPENSSL_malloc", SIZE);
    private static final NativeFunction FREE = new NativeFunction(VOID, "OPENSSL_free", POINTER);
    private static final NativeFunction SET_KEY =
        new NativeFunction(INT, "AES_set_encrypt_key", IN, INT, POINTER);
    private static final MethodHandle BLOCK = Foreign.critical(VOID, IN, OUT, POINTER);
    private static final Object AES_ENCRYPT = Library.function("AES_encrypt");

    /** The size of AES_KEY in aes.h. */
    private static final int AES_KEY_SIZE = 244;

    /** This is no Java array, as wiping its count of rounds during a call would be fatal. */
    private final NativeObject schedule =
        new NativeObject(MALLOC.require(AES_KEY_SIZE), FREE::call);

    Aes(Secret key) {
      try (Scoped empty = schedule.borrow()) {
        // Unlike the other functions, this one returns 0 for success.
        if (SET_KEY.call(key.exposeSecret(), Byte.SIZE * key.length(), empty.address()) != 0) {
          throw NativeFunction.failure("AES_set_encrypt_key");
        }
      }
      key.requireUnwiped();
    }

    @Override
    public byte[] mask(byte[] sample) {
      checkLength(sample);
      byte[] block = new byte[HeaderSample.LENGTH];
      long key = schedule.acquire();
      try {
        BLOCK.invokeExact(AES_ENCRYPT, segment(sample), segment(block), key);
      } catch (Throwable e) {
        throw Foreign.unchecked(e);
      } finally {
        schedule.release();
      }
      return Arrays.copyOf(block, HeaderSample.MASK_LENGTH);
    }

    @Override
    public void wipe() {
      schedule.close();
    }
  }

  /** RFC 9001 section 5.4.4. */
  record ChaCha20(Secret key) implements HeaderMask {
    private static final MethodHandle STREAM = Foreign.critical(VOID, OUT, IN, SIZE, IN, IN, INT);
    private static final Object CHACHA_20 = Library.function("CRYPTO_chacha_20");

    @Override
    public byte[] mask(byte[] sample) {
      checkLength(sample);
      byte[] mask = new byte[HeaderSample.MASK_LENGTH];
      try {
        STREAM.invokeExact(
            CHACHA_20,
            segment(mask),
            segment(mask),
            (long) mask.length,
            segment(key.exposeSecret()),
            segment(HeaderSample.chaChaNonce(sample)),
            HeaderSample.chaChaCounter(sample));
      } catch (Throwable e) {
        throw Foreign.unchecked(e);
      }
      key.requireUnwiped();
      return mask;
    }

    @Override
    public void wipe() {
      key.wipe();
    }
  }
}
