package org.mortisetls.core.internal.files;

import java.math.BigInteger;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.stream.Stream;
import javax.crypto.Mac;
import javax.crypto.SecretKeyFactory;
import javax.crypto.spec.PBEKeySpec;
import javax.crypto.spec.SecretKeySpec;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.internal.DerReader;
import org.mortisetls.api.internal.DerTag;
import org.mortisetls.core.internal.files.Passwords.Password;

/** The JDK's hashes, and the ways in which key files turn a password into a key with them. */
enum PasswordHash {
  MD2("MD2", 16, "1.2.840.113549.2.2", ""),
  MD5("MD5", 64, "1.2.840.113549.2.5", "1.2.840.113549.2.6"),
  SHA_1("SHA-1", 64, "1.3.14.3.2.26", "1.2.840.113549.2.7"),
  SHA_224("SHA-224", 64, "2.16.840.1.101.3.4.2.4", "1.2.840.113549.2.8"),
  SHA_256("SHA-256", 64, "2.16.840.1.101.3.4.2.1", "1.2.840.113549.2.9"),
  SHA_384("SHA-384", 128, "2.16.840.1.101.3.4.2.2", "1.2.840.113549.2.10"),
  SHA_512("SHA-512", 128, "2.16.840.1.101.3.4.2.3", "1.2.840.113549.2.11"),
  SHA_512_224("SHA-512/224", 128, "2.16.840.1.101.3.4.2.5", "1.2.840.113549.2.12"),
  SHA_512_256("SHA-512/256", 128, "2.16.840.1.101.3.4.2.6", "1.2.840.113549.2.13"),
  SHA3_224("SHA3-224", 144, "2.16.840.1.101.3.4.2.7", "2.16.840.1.101.3.4.2.13"),
  SHA3_256("SHA3-256", 136, "2.16.840.1.101.3.4.2.8", "2.16.840.1.101.3.4.2.14"),
  SHA3_384("SHA3-384", 104, "2.16.840.1.101.3.4.2.9", "2.16.840.1.101.3.4.2.15"),
  SHA3_512("SHA3-512", 72, "2.16.840.1.101.3.4.2.10", "2.16.840.1.101.3.4.2.16");

  /** What a PKCS#12 derivation is for (RFC 7292 appendix B.3). */
  static final int FOR_KEY = 1;

  static final int FOR_IV = 2;
  static final int FOR_MAC = 3;

  private static final String PBKDF2 = "1.2.840.113549.1.5.12";

  private final String standardName;
  private final int blockLength;
  private final String oid;
  private final String hmacOid;

  PasswordHash(String standardName, int blockLength, String oid, String hmacOid) {
    this.standardName = standardName;
    this.blockLength = blockLength;
    this.oid = oid;
    this.hmacOid = hmacOid;
  }

  /** Finds a hash by its own object identifier or by that of its HMAC. */
  static PasswordHash of(String oid) throws NoSuchAlgorithmException {
    return Stream.of(values())
        .filter(hash -> hash.oid.equals(oid) || hash.hmacOid.equals(oid))
        .findFirst()
        .orElseThrow(() -> new NoSuchAlgorithmException(oid));
  }

  MessageDigest digest() throws NoSuchAlgorithmException {
    return MessageDigest.getInstance(standardName, JdkProviders.sun("MessageDigest", standardName));
  }

  private String hmacName() {
    return "Hmac" + standardName.replace("SHA-", "SHA");
  }

  /** Wipes {@code key}. */
  byte[] hmac(byte[] key, byte[] data) throws GeneralSecurityException {
    Mac mac = Mac.getInstance(hmacName(), JdkProviders.sunJce("Mac", hmacName()));
    mac.init(new SecretKeySpec(key, hmacName()));
    Arrays.fill(key, (byte) 0);
    return mac.doFinal(data);
  }

  /** The parameters of PBKDF2 (RFC 8018 appendix A.2). A key length that is left out is zero. */
  static final class Pbkdf2 {
    final BigInteger keyLength;
    private final byte[] salt;
    private final BigInteger iterations;
    private final PasswordHash hash;

    /** Consumes the AlgorithmIdentifier of a key derivation function. */
    Pbkdf2(DerReader outer) throws CryptoException, NoSuchAlgorithmException {
      DerReader identifier = outer.enter(DerTag.SEQUENCE);
      String function = identifier.oid();
      if (!function.equals(PBKDF2)) {
        throw new NoSuchAlgorithmException(function);
      }
      DerReader fields = identifier.enter(DerTag.SEQUENCE);
      salt = fields.contents(DerTag.OCTET_STRING);
      iterations = fields.integer();
      keyLength = fields.nextIs(DerTag.INTEGER) ? fields.integer() : BigInteger.ZERO;
      hash = fields.hasMore() ? of(fields.enter(DerTag.SEQUENCE).oid()) : SHA_1;
    }

    byte[] derive(Password password, int length)
        throws GeneralSecurityException, UnusableFileException {
      String name = "PBKDF2With" + hash.hmacName();
      var factory =
          SecretKeyFactory.getInstance(name, JdkProviders.sunJce("SecretKeyFactory", name));
      var spec =
          new PBEKeySpec(password.characters(), salt, password.spend(iterations), 8 * length);
      try {
        return factory.generateSecret(spec).getEncoded();
      } finally {
        spec.clearPassword();
      }
    }
  }

  /** Derives as OpenSSL's EVP_BytesToKey does. Its first block is PBKDF1 (RFC 8018 section 5.1). */
  byte[] pbkdf1(Password password, byte[] salt, int iterations, int length)
      throws GeneralSecurityException {
    MessageDigest digest = digest();
    int size = digest.getDigestLength();
    byte[] utf8 = password.utf8();
    byte[] derived = new byte[roundUp(length, size)];
    for (int filled = 0; filled < length; filled += size) {
      digest.update(derived, Math.max(0, filled - size), Math.min(filled, size));
      digest.update(utf8);
      digest.update(salt);
      iterate(digest, iterations, derived, filled);
    }
    Arrays.fill(utf8, (byte) 0);
    return cut(derived, length);
  }

  /** RFC 7292 appendix B.2. The JDK keeps its own to a few ciphers, and on 17 to ASCII. */
  byte[] pkcs12(Password password, byte[] salt, int iterations, int purpose, int length)
      throws GeneralSecurityException {
    MessageDigest digest = digest();
    int size = digest.getDigestLength();
    byte[] diversifier = new byte[blockLength];
    Arrays.fill(diversifier, (byte) purpose);
    byte[] text = password.bmpString();
    int saltEnd = roundUp(salt.length, blockLength);
    byte[] input = new byte[saltEnd + roundUp(text.length, blockLength)];
    for (int i = 0; i < input.length; i++) {
      input[i] = i < saltEnd ? salt[i % salt.length] : text[(i - saltEnd) % text.length];
    }
    byte[] derived = new byte[roundUp(length, size)];
    for (int filled = 0; filled < length; filled += size) {
      digest.update(diversifier);
      digest.update(input);
      iterate(digest, iterations, derived, filled);
      // Step 6C: each block of the input grows by the repeated output, plus one.
      for (int block = 0; block < input.length; block += blockLength) {
        for (int i = blockLength - 1, sum = 1; i >= 0; i--, sum >>= 8) {
          sum += (input[block + i] & 0xff) + (derived[filled + i % size] & 0xff);
          input[block + i] = (byte) sum;
        }
      }
    }
    Arrays.fill(text, (byte) 0);
    Arrays.fill(input, (byte) 0);
    return cut(derived, length);
  }

  /** Finishes the digest into {@code output}, and then hashes that again and again. */
  private static void iterate(MessageDigest digest, int iterations, byte[] output, int offset)
      throws GeneralSecurityException {
    int size = digest.digest(output, offset, digest.getDigestLength());
    for (int done = 1; done < iterations; done++) {
      digest.update(output, offset, size);
      digest.digest(output, offset, size);
    }
  }

  private static int roundUp(int length, int unit) {
    return (length + unit - 1) / unit * unit;
  }

  private static byte[] cut(byte[] derived, int length) {
    byte[] key = Arrays.copyOf(derived, length);
    Arrays.fill(derived, (byte) 0);
    return key;
  }
}
