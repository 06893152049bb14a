package org.mortisetls.provider.awslc.internal;

import static org.mortisetls.provider.awslc.internal.ffi.Foreign.word;
import static org.mortisetls.provider.awslc.internal.ffi.FrequentCalls.CALL;
import static org.mortisetls.provider.awslc.internal.ffi.FrequentCalls.NONE;

import java.security.SecureRandom;
import java.security.SecureRandomSpi;
import org.mortisetls.api.crypto.RandomSource;
import org.mortisetls.provider.awslc.internal.ffi.Foreign;
import org.mortisetls.provider.awslc.internal.ffi.Library;
import org.mortisetls.provider.awslc.internal.ffi.NativeFunction;

/** AWS-LC's CTR-DRBG, of which each thread has its own. */
final class AwsLcRandom implements RandomSource {
  private static final Object RAND_BYTES = Library.function("RAND_bytes");
  private static final SecureRandom RANDOM = new Generator();

  @Override
  public String library() {
    return Build.NAME;
  }

  @Override
  public boolean isFips() {
    return Build.IS_FIPS;
  }

  @Override
  public SecureRandom random() {
    return RANDOM;
  }

  private static void fill(byte[] bytes) {
    int outcome;
    try {
      outcome =
          (int)
              (long)
                  CALL.invokeExact(
                      RAND_BYTES,
                      Foreign.segment(bytes),
                      word(bytes.length),
                      0L,
                      NONE,
                      0L,
                      NONE,
                      0L);
    } catch (Throwable e) {
      throw Foreign.unchecked(e);
    }
    if (outcome != 1) {
      throw NativeFunction.failure("RAND_bytes");
    }
  }

  private static final class Generator extends SecureRandom {
    private static final long serialVersionUID = 1L;

    Generator() {
      super(new Engine(), null);
    }

    /** The inherited method would take a lock. */
    @Override
    public void nextBytes(byte[] bytes) {
      fill(bytes);
    }

    @Override
    public String getAlgorithm() {
      return "AWS-LC CTR-DRBG";
    }
  }

  private static final class Engine extends SecureRandomSpi {
    private static final long serialVersionUID = 1L;

    @Override
    protected void engineSetSeed(byte[] seed) {
      // A seed may only supplement a generator's own, and AWS-LC takes none from outside.
    }

    @Override
    protected void engineNextBytes(byte[] bytes) {
      fill(bytes);
    }

    @Override
    protected byte[] engineGenerateSeed(int length) {
      byte[] seed = new byte[length];
      fill(seed);
      return seed;
    }
  }
}
