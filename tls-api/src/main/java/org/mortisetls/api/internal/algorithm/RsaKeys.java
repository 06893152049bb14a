package org.mortisetls.api.internal.algorithm;

import java.math.BigInteger;
import java.security.spec.RSAPrivateCrtKeySpec;
import java.security.spec.RSAPublicKeySpec;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.internal.DerReader;
import org.mortisetls.api.internal.DerTag;
import org.mortisetls.api.internal.PssParameters;
import org.mortisetls.api.key.PrivateKeyInfo;
import org.mortisetls.api.key.PublicKeyInfo;

/** Reads RSA keys (RFC 8017 appendix A.1), and judges whether they can serve a scheme. */
public final class RsaKeys {
  // These bound the work that a peer's key can cause.
  private static final int LONGEST_MODULUS = 16384;
  private static final int LONGEST_EXPONENT = 64;

  /** Eleven bytes of padding and nineteen of DigestInfo (RFC 8017 section 9.2). */
  private static final int PKCS1_OVERHEAD = 30;

  private RsaKeys() {}

  /** FIPS 186-5 section 5.1. */
  public static boolean isFipsSize(int modulusBits) {
    return modulusBits >= 2048 && modulusBits % 2 == 0;
  }

  public static RSAPublicKeySpec readPublic(PublicKeyInfo key, SchemeRecipe recipe)
      throws CryptoException {
    checkRestriction(DerReader.only(DerTag.SEQUENCE, key.encoded()), recipe);
    DerReader numbers = DerReader.only(DerTag.SEQUENCE, key.keyBytes());
    var spec = new RSAPublicKeySpec(numbers.integer(), numbers.integer());
    numbers.end();
    checkNumbers(spec.getModulus(), spec.getPublicExponent(), recipe);
    return spec;
  }

  /** Tells whether the key is long enough for the recipe's salt (RFC 8017 section 9.1.2). */
  public static boolean hasRoomForSalt(PublicKeyInfo key, SchemeRecipe recipe)
      throws CryptoException {
    recipe.checkKind(key.algorithm());
    return longestSalt(readPublic(key, recipe).getModulus(), recipe) >= recipe.saltLength();
  }

  /** RFC 8017 section 9.1.1. */
  private static int longestSalt(BigInteger modulus, SchemeRecipe recipe) {
    return (modulus.bitLength() + 6) / 8 - recipe.hash().length() - 2;
  }

  public static RSAPrivateCrtKeySpec readPrivate(PrivateKeyInfo key, SchemeRecipe recipe)
      throws CryptoException {
    DerReader info = DerReader.only(DerTag.SEQUENCE, key.encoded().exposeSecret());
    info.skip();
    checkRestriction(info, recipe);
    DerReader numbers = DerReader.only(DerTag.SEQUENCE, key.keyBytes().exposeSecret());
    if (numbers.integer().signum() != 0) {
      throw new CryptoException("RSA keys with more than two primes are not supported");
    }
    var spec =
        new RSAPrivateCrtKeySpec(
            numbers.integer(),
            numbers.integer(),
            numbers.integer(),
            numbers.integer(),
            numbers.integer(),
            numbers.integer(),
            numbers.integer(),
            numbers.integer());
    numbers.end();
    checkNumbers(spec.getModulus(), spec.getPublicExponent(), recipe);
    if (!isConsistent(spec)) {
      throw new CryptoException("the numbers of the RSA private key do not belong together");
    }
    return spec;
  }

  private static boolean isConsistent(RSAPrivateCrtKeySpec key) {
    BigInteger p = key.getPrimeP();
    BigInteger q = key.getPrimeQ();
    BigInteger e = key.getPublicExponent();
    return p.multiply(q).equals(key.getModulus())
        && areInverses(e, key.getPrimeExponentP(), p.subtract(BigInteger.ONE))
        && areInverses(e, key.getPrimeExponentQ(), q.subtract(BigInteger.ONE))
        && areInverses(q, key.getCrtCoefficient(), p);
  }

  private static boolean areInverses(BigInteger left, BigInteger right, BigInteger modulus) {
    return modulus.signum() > 0 && left.multiply(right).mod(modulus).equals(BigInteger.ONE);
  }

  private static void checkNumbers(BigInteger modulus, BigInteger exponent, SchemeRecipe recipe)
      throws CryptoException {
    int bits = modulus.bitLength();
    if (modulus.signum() <= 0 || !modulus.testBit(0) || bits > LONGEST_MODULUS) {
      throw new CryptoException("the RSA modulus is even, negative or over 16384 bits long");
    }
    if (exponent.compareTo(BigInteger.TWO) <= 0
        || !exponent.testBit(0)
        || exponent.bitLength() > LONGEST_EXPONENT) {
      throw new CryptoException("the RSA exponent is even, below 3 or over 64 bits long");
    }
    int digest = recipe.hash().length();
    boolean fits =
        recipe.family() == SchemeRecipe.Family.RSA_PSS
            ? longestSalt(modulus, recipe) >= Math.min(digest, recipe.saltLength())
            : (bits + 7) / 8 >= digest + PKCS1_OVERHEAD;
    if (!fits) {
      throw new CryptoException("a " + bits + "-bit RSA key is too small for " + recipe.scheme());
    }
  }

  /** An RSASSA-PSS key may be tied to one hash and a least salt length (RFC 4055 section 3.3). */
  private static void checkRestriction(DerReader key, SchemeRecipe recipe) throws CryptoException {
    DerReader identifier = key.enter(DerTag.SEQUENCE);
    identifier.skip();
    if (identifier.nextIs(DerTag.SEQUENCE)
        && !PssParameters.read(identifier.enter(DerTag.SEQUENCE))
            .permit(recipe.hash(), recipe.saltLength())) {
      throw new CryptoException(
          "the parameters of the RSA key forbid %s with a salt of %d bytes"
              .formatted(recipe.scheme(), recipe.saltLength()));
    }
  }
}
