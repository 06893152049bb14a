package org.mortisetls.api.internal.algorithm;

import java.math.BigInteger;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.Optional;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.internal.Bytes;
import org.mortisetls.api.internal.DerReader;
import org.mortisetls.api.internal.DerTag;
import org.mortisetls.api.internal.DerWriter;
import org.mortisetls.api.key.PrivateKeyInfo;
import org.mortisetls.api.key.Secret;

/** The curves for Diffie-Hellman and ECDSA, and the forms of their keys. */
public enum Curve {
  X25519(KeyAlgorithm.X25519, "X25519", 255),
  X448(KeyAlgorithm.X448, "X448", 448),
  P_256(KeyAlgorithm.P_256, "secp256r1", 256),
  P_384(KeyAlgorithm.P_384, "secp384r1", 384),
  P_521(KeyAlgorithm.P_521, "secp521r1", 521);

  @SuppressWarnings("ImmutableEnumChecker") // Immutable, though not annotated.
  private final KeyAlgorithm keyAlgorithm;

  private final String standardName;
  private final int bits;

  Curve(KeyAlgorithm keyAlgorithm, String standardName, int bits) {
    this.keyAlgorithm = keyAlgorithm;
    this.standardName = standardName;
    this.bits = bits;
  }

  public static Curve of(KeyAlgorithm algorithm) throws CryptoException {
    return find(algorithm)
        .orElseThrow(() -> new CryptoException(algorithm + " is not a supported curve"));
  }

  public static Optional<Curve> find(KeyAlgorithm algorithm) {
    for (Curve curve : values()) {
      if (curve.keyAlgorithm.equals(algorithm)) {
        return Optional.of(curve);
      }
    }
    return Optional.empty();
  }

  public KeyAlgorithm keyAlgorithm() {
    return keyAlgorithm;
  }

  public String standardName() {
    return standardName;
  }

  public int bits() {
    return bits;
  }

  public boolean isNist() {
    return keyAlgorithm.curveOid().isPresent();
  }

  /** The size of a scalar, and of a coordinate. */
  public int scalarLength() {
    return (bits + 7) / 8;
  }

  public int publicKeyLength() {
    return isNist() ? 1 + 2 * scalarLength() : scalarLength();
  }

  /** Only uncompressed points are allowed (RFC 8446 section 4.2.8.2, RFC 9180 section 7.1.1). */
  public void checkPublicKeyForm(byte[] publicKey) throws CryptoException {
    Bytes.requireLength(publicKey, publicKeyLength(), this, "public key");
    if (isNist() && publicKey[0] != 4) {
      throw new CryptoException("the " + this + " public key is not an uncompressed point");
    }
  }

  public void checkPrivateKeyLength(Secret privateKey) throws CryptoException {
    Bytes.requireLength(privateKey.exposeSecret(), scalarLength(), this, "private key");
  }

  /** Refuses the all-zero secret of RFC 7748 section 6, in constant time. */
  public Secret nonZero(byte[] sharedSecret) throws CryptoException {
    if (MessageDigest.isEqual(sharedSecret, new byte[sharedSecret.length])) {
      throw invalidPublicKey();
    }
    return Secret.wrap(sharedSecret);
  }

  public CryptoException invalidPublicKey() {
    return new CryptoException(
        "the " + this + " public key is " + (isNist() ? "not on the curve" : "of low order"));
  }

  public CryptoException invalidPublicKey(Exception libraryRefusal) {
    CryptoException refusal = invalidPublicKey();
    refusal.initCause(libraryRefusal);
    return refusal;
  }

  /** Reads a NIST scalar, which must lie between 1 and the group's order. */
  public BigInteger scalar(Secret privateKey, BigInteger order) throws CryptoException {
    checkPrivateKeyLength(privateKey);
    BigInteger scalar = new BigInteger(1, privateKey.exposeSecret());
    if (scalar.signum() == 0 || scalar.compareTo(order) >= 0) {
      throw new CryptoException("the " + this + " private key is out of range");
    }
    return scalar;
  }

  /** Takes the scalar out of PKCS#8 (RFC 5915 section 3, RFC 8410 section 7). */
  public Secret unwrap(PrivateKeyInfo key) throws CryptoException {
    byte[] der = key.keyBytes().exposeSecret();
    if (!isNist()) {
      return Secret.wrap(curvePrivateKey(key, scalarLength()));
    }
    DerReader ecPrivateKey = DerReader.only(DerTag.SEQUENCE, der);
    if (!ecPrivateKey.integer().equals(BigInteger.ONE)) {
      throw new CryptoException("unknown ECPrivateKey version");
    }
    byte[] scalar = ecPrivateKey.contents(DerTag.OCTET_STRING);
    // Some encoders drop leading zeros, and some add one.
    Secret padded = Secret.wrap(fixedLength(new BigInteger(1, scalar)));
    Arrays.fill(scalar, (byte) 0);
    return padded;
  }

  /** Puts a scalar into PKCS#8. */
  public PrivateKeyInfo wrap(Secret scalar) {
    Secret octets = Secret.wrap(DerWriter.element(DerTag.OCTET_STRING, scalar.exposeSecret()));
    Secret contents =
        isNist()
            ? Secret.wrap(
                DerWriter.sequence(DerWriter.integer(BigInteger.ONE), octets.exposeSecret()))
            : octets;
    PrivateKeyInfo key = PrivateKeyInfo.of(keyAlgorithm, contents);
    octets.wipe();
    contents.wipe();
    return key;
  }

  /** Writes a scalar or a coordinate in big-endian order. */
  public byte[] fixedLength(BigInteger value) throws CryptoException {
    if (value.bitLength() > bits) {
      throw new CryptoException("the " + this + " key is out of range");
    }
    byte[] signed = value.toByteArray();
    byte[] fixed = new byte[scalarLength()];
    int length = Math.min(signed.length, fixed.length);
    System.arraycopy(signed, signed.length - length, fixed, fixed.length - length, length);
    Arrays.fill(signed, (byte) 0);
    return fixed;
  }

  /** Reads the CurvePrivateKey of RFC 8410 section 7. */
  public static byte[] curvePrivateKey(PrivateKeyInfo key, int length) throws CryptoException {
    DerReader reader = new DerReader(key.keyBytes().exposeSecret());
    byte[] scalar = reader.contents(DerTag.OCTET_STRING);
    reader.end();
    Bytes.requireLength(scalar, length, key.algorithm(), "private key");
    return scalar;
  }

  @Override
  public String toString() {
    return keyAlgorithm.toString();
  }
}
