package org.mortisetls.core.internal.files;

import static java.util.Map.entry;

import java.security.GeneralSecurityException;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Map;
import java.util.Optional;
import org.mortisetls.api.internal.DerReader;
import org.mortisetls.api.internal.DerTag;
import org.mortisetls.core.internal.files.Passwords.Password;

/**
 * The schemes of password-based encryption. An empty result means a wrong password, and a {@link
 * NoSuchAlgorithmException} has the name or object identifier of what the JDK lacks.
 */
final class KeyDecryption {
  private static final String PBES2 = "1.2.840.113549.1.5.13";
  private static final int DES_BLOCK = 8;

  private record Pbes1(PasswordHash hash, PasswordCipher cipher) {}

  /** RFC 8018 appendix A.3. */
  private static final Map<String, Pbes1> PBES1 =
      Map.of(
          "1.2.840.113549.1.5.1", new Pbes1(PasswordHash.MD2, PasswordCipher.DES_CBC),
          "1.2.840.113549.1.5.3", new Pbes1(PasswordHash.MD5, PasswordCipher.DES_CBC),
          "1.2.840.113549.1.5.4", new Pbes1(PasswordHash.MD2, PasswordCipher.RC2_64_CBC),
          "1.2.840.113549.1.5.6", new Pbes1(PasswordHash.MD5, PasswordCipher.RC2_64_CBC),
          "1.2.840.113549.1.5.10", new Pbes1(PasswordHash.SHA_1, PasswordCipher.DES_CBC),
          "1.2.840.113549.1.5.11", new Pbes1(PasswordHash.SHA_1, PasswordCipher.RC2_64_CBC));

  /** RFC 7292 appendix C. */
  private static final Map<String, PasswordCipher> PKCS12 =
      Map.of(
          "1.2.840.113549.1.12.1.1", PasswordCipher.RC4,
          "1.2.840.113549.1.12.1.2", PasswordCipher.RC4_40,
          "1.2.840.113549.1.12.1.3", PasswordCipher.DES_EDE3_CBC,
          "1.2.840.113549.1.12.1.4", PasswordCipher.DES_EDE_CBC,
          "1.2.840.113549.1.12.1.5", PasswordCipher.RC2_CBC,
          "1.2.840.113549.1.12.1.6", PasswordCipher.RC2_40_CBC);

  /** The version in RC2's parameters stands for its strength (RFC 8018 appendix B.2.3). */
  private static final Map<Integer, PasswordCipher> RC2_BY_VERSION =
      Map.of(
          160, PasswordCipher.RC2_40_CBC,
          120, PasswordCipher.RC2_64_CBC,
          58, PasswordCipher.RC2_CBC);

  /** What OpenSSL or GnuTLS can write and the JDK lacks, by the arc of its object identifiers. */
  private static final Map<String, String> LACKING =
      Map.ofEntries(
          entry("1.3.6.1.4.1.11591.4.11", "scrypt"),
          entry("1.2.392.200011.61.1.1.1", "Camellia"),
          entry("0.3.4401.5.3.1.9", "Camellia"),
          entry("1.2.410.200046.1.1", "ARIA"),
          entry("1.2.410.200004.1", "SEED"),
          entry("1.2.156.10197.1.104", "SM4"),
          entry("1.2.156.10197.1.401", "SM3"),
          entry("1.2.840.113533.7.66.10", "CAST5"),
          entry("1.3.6.1.4.1.188.7.1.1.2", "IDEA"),
          entry("1.2.840.113549.2.4", "MD4"),
          entry("1.3.36.3.2.1", "RIPEMD-160"),
          entry("1.3.6.1.4.1.1722.12.2", "BLAKE2"),
          entry("1.2.643", "GOST"));

  private KeyDecryption() {}

  /** Decrypts an EncryptedPrivateKeyInfo (RFC 5958 section 3). */
  static Optional<byte[]> pkcs8(byte[] der, Password password)
      throws GeneralSecurityException, UnusableFileException {
    DerReader info = DerReader.only(DerTag.SEQUENCE, der);
    return decrypt(info.element(), info.contents(DerTag.OCTET_STRING), password);
  }

  /** Decrypts by the scheme that an AlgorithmIdentifier names. */
  static Optional<byte[]> decrypt(byte[] algorithm, byte[] encrypted, Password password)
      throws GeneralSecurityException, UnusableFileException {
    DerReader identifier = DerReader.only(DerTag.SEQUENCE, algorithm);
    String oid = identifier.oid();
    if (oid.equals(PBES2)) {
      return pbes2(identifier.enter(DerTag.SEQUENCE), encrypted, password);
    }
    Pbes1 pbes1 = PBES1.get(oid);
    PasswordCipher cipher = pbes1 != null ? pbes1.cipher : PKCS12.get(oid);
    if (cipher == null) {
      throw new NoSuchAlgorithmException(oid);
    }
    DerReader parameters = identifier.enter(DerTag.SEQUENCE);
    byte[] salt = parameters.contents(DerTag.OCTET_STRING);
    int iterations = password.spend(parameters.integer());
    if (pbes1 != null) {
      byte[] both = pbes1.hash.pbkdf1(password, salt, iterations, 2 * DES_BLOCK);
      return cipher.decrypt(both, Arrays.copyOfRange(both, DES_BLOCK, both.length), encrypted);
    }
    PasswordHash hash = PasswordHash.SHA_1;
    return cipher.decrypt(
        hash.pkcs12(password, salt, iterations, PasswordHash.FOR_KEY, cipher.keyLength),
        hash.pkcs12(password, salt, iterations, PasswordHash.FOR_IV, DES_BLOCK),
        encrypted);
  }

  /** RFC 8018 appendix A.4. The JDK's own PBES2 knows fewer ciphers, and only ASCII passwords. */
  private static Optional<byte[]> pbes2(DerReader parameters, byte[] encrypted, Password password)
      throws GeneralSecurityException, UnusableFileException {
    var derivation = new PasswordHash.Pbkdf2(parameters);
    DerReader scheme = parameters.enter(DerTag.SEQUENCE);
    PasswordCipher cipher = PasswordCipher.of(scheme.oid());
    if (cipher == PasswordCipher.RC2_CBC) {
      scheme = scheme.enter(DerTag.SEQUENCE);
      cipher = RC2_BY_VERSION.get(scheme.integer().intValue());
      if (cipher == null) {
        throw new NoSuchAlgorithmException("RC2 of an unusual strength");
      }
    }
    byte[] iv = cipher.takesIv() ? scheme.contents(DerTag.OCTET_STRING) : new byte[0];
    return cipher.decrypt(derivation.derive(password, cipher.keyLength), iv, encrypted);
  }

  /** Decrypts a block with a DEK-Info header, whose salt is the start of its IV. */
  static Optional<byte[]> traditional(String dekInfo, byte[] encrypted, Password password)
      throws GeneralSecurityException {
    int comma = dekInfo.indexOf(',');
    PasswordCipher cipher = PasswordCipher.of(dekInfo.substring(0, comma));
    byte[] iv = HexFormat.of().parseHex(dekInfo.substring(comma + 1));
    byte[] key = PasswordHash.MD5.pbkdf1(password, Arrays.copyOf(iv, 8), 1, cipher.keyLength);
    return cipher.decrypt(key, iv, encrypted);
  }

  /** Names the algorithm that stands in the way, and the command that converts the file. */
  static UnusableFileException unsupported(NoSuchAlgorithmException lack, String command) {
    String found = String.valueOf(lack.getMessage());
    String name =
        LACKING.entrySet().stream()
            .filter(arc -> (found + ".").startsWith(arc.getKey() + "."))
            .map(Map.Entry::getValue)
            .findFirst()
            .orElse(found);
    return new UnusableFileException(
        "it is protected with %s, which is not supported; `%s` converts it"
            .formatted(name, command),
        lack);
  }
}
