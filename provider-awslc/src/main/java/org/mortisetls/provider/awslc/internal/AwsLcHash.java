package org.mortisetls.provider.awslc.internal;

import static org.mortisetls.provider.awslc.internal.ffi.CType.IN;
import static org.mortisetls.provider.awslc.internal.ffi.CType.INT;
import static org.mortisetls.provider.awslc.internal.ffi.CType.OUT;
import static org.mortisetls.provider.awslc.internal.ffi.CType.POINTER;
import static org.mortisetls.provider.awslc.internal.ffi.CType.SIZE;
import static org.mortisetls.provider.awslc.internal.ffi.Foreign.segment;
import static org.mortisetls.provider.awslc.internal.ffi.Foreign.word;
import static org.mortisetls.provider.awslc.internal.ffi.FrequentCalls.CALL;
import static org.mortisetls.provider.awslc.internal.ffi.FrequentCalls.NONE;

import java.util.Arrays;
import org.mortisetls.api.HashAlgorithm;
import org.mortisetls.api.crypto.Digest;
import org.mortisetls.api.crypto.HashFunction;
import org.mortisetls.api.internal.Bytes;
import org.mortisetls.api.internal.key.Hkdf;
import org.mortisetls.api.key.Secret;
import org.mortisetls.provider.awslc.internal.ffi.Foreign;
import org.mortisetls.provider.awslc.internal.ffi.Library;
import org.mortisetls.provider.awslc.internal.ffi.NativeFunction;

/**
 * SHA-2, with AWS-LC's own HMAC, HKDF and TLS 1.2 PRF. Nothing here allocates native memory.
 *
 * <p>A keyed HMAC is the default one, which makes one call for each use. A context that is kept
 * takes 1.2 KB, and a key of TLS is used too seldom to repay it.
 */
final class AwsLcHash implements HashFunction {
  private static final Object HMAC = Library.function("HMAC");
  private static final Object HKDF_EXPAND = Library.function("HKDF_expand");
  private static final NativeFunction TLS1_PRF =
      new NativeFunction(
          INT, "CRYPTO_tls1_prf", POINTER, OUT, SIZE, IN, SIZE, IN, SIZE, IN, SIZE, POINTER, SIZE);

  // The sizes of SHA256_CTX and SHA512_CTX in sha.h. They hold no pointer, so an array can be one.
  private static final int SHA256_CTX_SIZE = 112;
  private static final int SHA512_CTX_SIZE = 216;

  private final HashAlgorithm algorithm;
  private final long method;
  private final Object update;
  private final Object finish;
  private final long[] emptyState;

  AwsLcHash(HashAlgorithm algorithm) {
    this.algorithm = algorithm;
    String name = algorithm.name().replace("-", "");
    method = method(algorithm);
    update = Library.function(name + "_Update");
    finish = Library.function(name + "_Final");
    int size = algorithm.equals(HashAlgorithm.SHA_256) ? SHA256_CTX_SIZE : SHA512_CTX_SIZE;
    emptyState = new long[size / Long.BYTES];
    new NativeFunction(INT, name + "_Init", OUT).require((Object) emptyState);
  }

  /** Returns the EVP_MD of a hash. */
  static long method(HashAlgorithm algorithm) {
    return Build.constant("EVP_sha" + Byte.SIZE * algorithm.length());
  }

  @Override
  public HashAlgorithm algorithm() {
    return algorithm;
  }

  @Override
  public String library() {
    return Build.NAME;
  }

  @Override
  public boolean isFips() {
    return Build.IS_FIPS;
  }

  @Override
  public Digest start() {
    return new Running(emptyState.clone());
  }

  @Override
  public byte[] hash(byte[]... parts) {
    long[] state = emptyState.clone();
    for (byte[] part : parts) {
      absorb(state, part, 0, part.length);
    }
    return finish(state);
  }

  private void absorb(long[] state, byte[] input, int offset, int length) {
    try {
      check(
          (int)
              (long)
                  CALL.invokeExact(
                      update,
                      segment(state),
                      segment(input, offset, length),
                      (long) length,
                      NONE,
                      0L,
                      NONE,
                      0L),
          "a hash");
    } catch (Throwable e) {
      throw Foreign.unchecked(e);
    }
  }

  /** Consumes {@code state}. */
  private byte[] finish(long[] state) {
    byte[] digest = new byte[algorithm.length()];
    try {
      check(
          (int)
              (long)
                  CALL.invokeExact(finish, segment(digest), segment(state), 0L, NONE, 0L, NONE, 0L),
          "a hash");
    } catch (Throwable e) {
      throw Foreign.unchecked(e);
    }
    return digest;
  }

  @Override
  public byte[] hmac(Secret key, byte[]... parts) {
    if (parts.length == 1) {
      return mac(key, parts[0]);
    }
    byte[] joined = Bytes.concat(parts);
    try {
      return mac(key, joined);
    } finally {
      Arrays.fill(joined, (byte) 0);
    }
  }

  private byte[] mac(Secret secret, byte[] data) {
    byte[] key = secret.exposeSecret();
    byte[] tag = new byte[algorithm.length()];
    long tagAddress;
    try {
      tagAddress =
          (long)
              CALL.invokeExact(
                  HMAC,
                  word(method),
                  segment(key),
                  (long) key.length,
                  segment(data),
                  (long) data.length,
                  segment(tag),
                  0L);
    } catch (Throwable e) {
      throw Foreign.unchecked(e);
    }
    if (tagAddress == 0) {
      throw NativeFunction.failure("HMAC");
    }
    secret.requireUnwiped(); // A result under a key of zeros must not get out.
    return tag;
  }

  @Override
  public Secret expand(Secret pseudorandomKey, byte[] info, int length) {
    Hkdf.checkLength(algorithm.length(), length);
    byte[] key = pseudorandomKey.exposeSecret();
    byte[] output = new byte[length];
    try {
      check(
          (int)
              (long)
                  CALL.invokeExact(
                      HKDF_EXPAND,
                      segment(output),
                      word(length),
                      method,
                      segment(key),
                      (long) key.length,
                      segment(info),
                      (long) info.length),
          "HKDF_expand");
    } catch (Throwable e) {
      throw Foreign.unchecked(e);
    }
    pseudorandomKey.requireUnwiped();
    return Secret.wrap(output);
  }

  @Override
  public Secret prf(Secret secret, byte[] label, byte[] seed, int length) {
    byte[] key = secret.exposeSecret();
    byte[] output = new byte[length];
    TLS1_PRF.require(
        method, output, length, key, key.length, label, label.length, seed, seed.length, 0, 0);
    secret.requireUnwiped();
    return Secret.wrap(output);
  }

  private static void check(int outcome, String function) {
    if (outcome == 0) {
      throw NativeFunction.failure(function);
    }
  }

  private final class Running implements Digest {
    private final long[] state;
    private boolean wiped;

    Running(long[] state) {
      this.state = state;
    }

    @Override
    public void update(byte[] input) {
      absorb(state(), input, 0, input.length);
    }

    @Override
    public void update(byte[] input, int offset, int length) {
      absorb(state(), input, offset, length);
    }

    @Override
    public byte[] current() {
      return finish(state().clone());
    }

    @Override
    public Digest fork() {
      return new Running(state().clone());
    }

    @Override
    public void wipe() {
      wiped = true;
      // The last word holds the digest's length, on which AWS-LC asserts even if a wipe races it.
      Arrays.fill(state, 0, state.length - 1, 0);
    }

    private long[] state() {
      if (wiped) {
        throw new IllegalStateException("the digest was wiped");
      }
      return state;
    }
  }
}
