package org.mortisetls.api.internal.algorithm;

import java.math.BigInteger;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.NamedGroup;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.internal.Bytes;

/** The groups of RFC 7919 appendix A, and the form that TLS 1.3 gives their values. */
@SuppressWarnings("ImmutableEnumChecker") // The ids are immutable, though not annotated.
public enum FiniteField {
  FFDHE2048(NamedGroup.FFDHE2048, 2048, 560_316, 225),
  FFDHE3072(NamedGroup.FFDHE3072, 3072, 2_625_351, 275),
  FFDHE4096(NamedGroup.FFDHE4096, 4096, 5_736_041, 325);

  public static final BigInteger GENERATOR = BigInteger.TWO;

  private final NamedGroup group;
  private final int bits;
  private final int offset;
  private final int exponentBits;

  /** It is computed on first use, as most programs never list these groups. */
  private volatile @Nullable BigInteger prime;

  FiniteField(NamedGroup group, int bits, int offset, int exponentBits) {
    this.group = group;
    this.bits = bits;
    this.offset = offset;
    this.exponentBits = exponentBits;
  }

  public NamedGroup group() {
    return group;
  }

  public int bits() {
    return bits;
  }

  /** Returns the length of a private exponent that is as strong as the group (section 5.2). */
  public int exponentBits() {
    return exponentBits;
  }

  /** Returns 2^b - 2^(b-64) + (floor(2^(b-130) e) + offset) 2^64 - 1, for a group of b bits. */
  public BigInteger prime() {
    BigInteger known = prime;
    if (known == null) {
      BigInteger middle = scaledE(bits - 130).add(BigInteger.valueOf(offset));
      known =
          BigInteger.TWO
              .pow(bits)
              .subtract(BigInteger.TWO.pow(bits - 64))
              .add(middle.shiftLeft(64))
              .subtract(BigInteger.ONE);
      prime = known;
    }
    return known;
  }

  /** Sums 1/k! for floor(2^shift e). The spare bits take up the rounding of each term. */
  private static BigInteger scaledE(int shift) {
    int spare = 64;
    BigInteger sum = BigInteger.ZERO;
    BigInteger term = BigInteger.TWO.pow(shift + spare);
    for (int k = 1; term.signum() > 0; k++) {
      sum = sum.add(term);
      term = term.divide(BigInteger.valueOf(k));
    }
    return sum.shiftRight(spare);
  }

  /**
   * Reads a share, which is as long as the prime and has 1 &lt; Y &lt; p-1 (RFC 8446 section
   * 4.2.8.1).
   */
  BigInteger readShare(byte[] share) throws CryptoException {
    Bytes.requireLength(share, bits / Byte.SIZE, group, "public key");
    BigInteger value = new BigInteger(1, share);
    if (value.compareTo(BigInteger.ONE) <= 0
        || value.compareTo(prime().subtract(BigInteger.ONE)) >= 0) {
      throw new CryptoException("the " + group + " public key is out of range");
    }
    return value;
  }

  /**
   * Brings a big-endian number to the length of the prime, and wipes the argument. A secret keeps
   * its leading zeros too (RFC 8446 section 7.4.1).
   */
  byte[] padded(byte[] number) {
    byte[] padded = new byte[bits / Byte.SIZE];
    int length = Math.min(number.length, padded.length);
    System.arraycopy(number, number.length - length, padded, padded.length - length, length);
    Arrays.fill(number, (byte) 0);
    return padded;
  }
}
