package org.mortisetls.core.internal.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.math.BigInteger;
import java.nio.CharBuffer;
import java.security.GeneralSecurityException;
import java.security.Key;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import javax.crypto.BadPaddingException;
import javax.crypto.Cipher;
import javax.crypto.SecretKeyFactory;
import javax.crypto.spec.IvParameterSpec;
import javax.crypto.spec.PBEKeySpec;
import javax.crypto.spec.PBEParameterSpec;
import javax.crypto.spec.SecretKeySpec;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.internal.DerReader;
import org.mortisetls.api.internal.DerTag;

/** Decrypts private keys with the JDK's ciphers. An empty result means a wrong password. */
final class KeyDecryption {
  private static final String PBES2 = "1.2.840.113549.1.5.13";
  private static final String PBKDF2 = "1.2.840.113549.1.5.12";
  private static final String SCRYPT = "1.3.6.1.4.1.11591.4.11";
  private static final String HMAC_SHA1 = "1.2.840.113549.2.7";
  private static final int MOST_ITERATIONS = 10_000_000;

  private static final Map<String, String> PBKDF2_BY_HMAC =
      Map.of(
          HMAC_SHA1,
          "PBKDF2WithHmacSHA1",
          "1.2.840.113549.2.8",
          "PBKDF2WithHmacSHA224",
          "1.2.840.113549.2.9",
          "PBKDF2WithHmacSHA256",
          "1.2.840.113549.2.10",
          "PBKDF2WithHmacSHA384",
          "1.2.840.113549.2.11",
          "PBKDF2WithHmacSHA512");

  private record Cbc(String oid, String opensslName, String algorithm, int keyLength) {
    Optional<byte[]> decrypt(byte[] key, byte[] iv, byte[] encrypted)
        throws GeneralSecurityException {
      Cipher cipher = Cipher.getInstance(algorithm + "/CBC/PKCS5Padding");
      cipher.init(
          Cipher.DECRYPT_MODE,
          new SecretKeySpec(key, 0, keyLength, algorithm),
          new IvParameterSpec(iv));
      Arrays.fill(key, (byte) 0);
      return finish(cipher, encrypted);
    }
  }

  private static final List<Cbc> CIPHERS =
      List.of(
          new Cbc("2.16.840.1.101.3.4.1.2", "AES-128-CBC", "AES", 16),
          new Cbc("2.16.840.1.101.3.4.1.22", "AES-192-CBC", "AES", 24),
          new Cbc("2.16.840.1.101.3.4.1.42", "AES-256-CBC", "AES", 32),
          new Cbc("1.2.840.113549.3.7", "DES-EDE3-CBC", "DESede", 24));

  private KeyDecryption() {}

  /** Decrypts an EncryptedPrivateKeyInfo (RFC 5958 section 3). */
  static Optional<byte[]> pkcs8(byte[] der, char[] password)
      throws GeneralSecurityException, UnusableFileException {
    DerReader info = DerReader.only(DerTag.SEQUENCE, der);
    DerReader algorithm = info.enter(DerTag.SEQUENCE);
    String oid = algorithm.oid();
    DerReader parameters = algorithm.enter(DerTag.SEQUENCE);
    byte[] encrypted = info.contents(DerTag.OCTET_STRING);
    return oid.equals(PBES2)
        ? pbes2(parameters, encrypted, password)
        : pbes1(oid, parameters, encrypted, password);
  }

  /** RFC 8018 appendix A.4. The JDK's own PBES2 knows fewer ciphers, and only ASCII passwords. */
  private static Optional<byte[]> pbes2(DerReader parameters, byte[] encrypted, char[] password)
      throws GeneralSecurityException, UnusableFileException {
    DerReader derivation = parameters.enter(DerTag.SEQUENCE);
    String function = derivation.oid();
    if (!function.equals(PBKDF2)) {
      throw unsupported(function.equals(SCRYPT) ? "scrypt" : function);
    }
    DerReader pbkdf2 = derivation.enter(DerTag.SEQUENCE);
    byte[] salt = pbkdf2.contents(DerTag.OCTET_STRING);
    int iterations = iterations(pbkdf2);
    if (pbkdf2.nextIs(DerTag.INTEGER)) {
      pbkdf2.skip();
    }
    String hmac = pbkdf2.hasMore() ? pbkdf2.enter(DerTag.SEQUENCE).oid() : HMAC_SHA1;
    String factory =
        Optional.ofNullable(PBKDF2_BY_HMAC.get(hmac)).orElseThrow(() -> unsupported(hmac));
    DerReader scheme = parameters.enter(DerTag.SEQUENCE);
    Cbc cipher = cipher(scheme.oid());
    Key key = derive(factory, new PBEKeySpec(password, salt, iterations, 8 * cipher.keyLength));
    return cipher.decrypt(key.getEncoded(), scheme.contents(DerTag.OCTET_STRING), encrypted);
  }

  /** The older schemes of RFC 8018 appendix A.3 and RFC 7292 appendix C. */
  private static Optional<byte[]> pbes1(
      String oid, DerReader parameters, byte[] encrypted, char[] password)
      throws GeneralSecurityException, UnusableFileException {
    try {
      Cipher cipher = Cipher.getInstance(oid);
      var spec =
          new PBEParameterSpec(parameters.contents(DerTag.OCTET_STRING), iterations(parameters));
      cipher.init(Cipher.DECRYPT_MODE, derive(oid, new PBEKeySpec(password)), spec);
      return finish(cipher, encrypted);
    } catch (NoSuchAlgorithmException e) {
      throw unsupported(oid);
    }
  }

  /** Decrypts a block with a DEK-Info header, whose key OpenSSL derives by chaining MD5. */
  static Optional<byte[]> traditional(String dekInfo, byte[] encrypted, char[] password)
      throws GeneralSecurityException, UnusableFileException {
    int comma = dekInfo.indexOf(',');
    Cbc cipher = cipher(dekInfo.substring(0, comma));
    byte[] iv = HexFormat.of().parseHex(dekInfo.substring(comma + 1));
    MessageDigest md5 = MessageDigest.getInstance("MD5");
    byte[] key = new byte[32];
    for (int filled = 0; filled < key.length; filled += 16) {
      md5.update(key, 0, filled);
      md5.update(UTF_8.encode(CharBuffer.wrap(password)));
      md5.update(iv, 0, 8);
      md5.digest(key, filled, 16);
    }
    return cipher.decrypt(key, iv, encrypted);
  }

  private static Key derive(String factory, PBEKeySpec spec) throws GeneralSecurityException {
    try {
      return SecretKeyFactory.getInstance(factory).generateSecret(spec);
    } finally {
      spec.clearPassword();
    }
  }

  private static int iterations(DerReader parameters) throws CryptoException {
    BigInteger count = parameters.integer();
    if (count.signum() <= 0 || count.compareTo(BigInteger.valueOf(MOST_ITERATIONS)) > 0) {
      throw new CryptoException("the iteration count is not from 1 to " + MOST_ITERATIONS);
    }
    return count.intValue();
  }

  private static Cbc cipher(String name) throws UnusableFileException {
    return CIPHERS.stream()
        .filter(cipher -> cipher.oid.equals(name) || cipher.opensslName.equals(name))
        .findFirst()
        .orElseThrow(() -> unsupported(name));
  }

  private static Optional<byte[]> finish(Cipher cipher, byte[] encrypted)
      throws GeneralSecurityException {
    try {
      return Optional.of(cipher.doFinal(encrypted));
    } catch (BadPaddingException wrongPassword) {
      return Optional.empty();
    }
  }

  private static UnusableFileException unsupported(String what) {
    return new UnusableFileException(
        "the key is encrypted with %s, which is not supported; `openssl pkcs8 -topk8 -v2 aes256` converts it"
            .formatted(what));
  }
}
