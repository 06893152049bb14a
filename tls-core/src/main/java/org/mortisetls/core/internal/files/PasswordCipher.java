package org.mortisetls.core.internal.files;

import java.security.GeneralSecurityException;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.Stream;
import javax.crypto.BadPaddingException;
import javax.crypto.Cipher;
import javax.crypto.spec.IvParameterSpec;
import javax.crypto.spec.SecretKeySpec;

/** The JDK's ciphers that key files are encrypted with, under OpenSSL's names. */
enum PasswordCipher {
  AES_128_CBC("AES/CBC/PKCS5Padding", 16, "2.16.840.1.101.3.4.1.2"),
  AES_192_CBC("AES/CBC/PKCS5Padding", 24, "2.16.840.1.101.3.4.1.22"),
  AES_256_CBC("AES/CBC/PKCS5Padding", 32, "2.16.840.1.101.3.4.1.42"),
  AES_128_OFB("AES/OFB/NoPadding", 16, "2.16.840.1.101.3.4.1.3"),
  AES_192_OFB("AES/OFB/NoPadding", 24, "2.16.840.1.101.3.4.1.23"),
  AES_256_OFB("AES/OFB/NoPadding", 32, "2.16.840.1.101.3.4.1.43"),
  AES_128_CFB("AES/CFB/NoPadding", 16, "2.16.840.1.101.3.4.1.4"),
  AES_192_CFB("AES/CFB/NoPadding", 24, "2.16.840.1.101.3.4.1.24"),
  AES_256_CFB("AES/CFB/NoPadding", 32, "2.16.840.1.101.3.4.1.44"),
  AES_128_ECB("AES/ECB/PKCS5Padding", 16, "2.16.840.1.101.3.4.1.1"),
  AES_192_ECB("AES/ECB/PKCS5Padding", 24, "2.16.840.1.101.3.4.1.21"),
  AES_256_ECB("AES/ECB/PKCS5Padding", 32, "2.16.840.1.101.3.4.1.41"),
  AES_128_CFB8("AES/CFB8/NoPadding", 16, ""),
  AES_192_CFB8("AES/CFB8/NoPadding", 24, ""),
  AES_256_CFB8("AES/CFB8/NoPadding", 32, ""),
  AES_128_CTR("AES/CTR/NoPadding", 16, ""),
  AES_192_CTR("AES/CTR/NoPadding", 24, ""),
  AES_256_CTR("AES/CTR/NoPadding", 32, ""),
  DES_EDE3_CBC("DESede/CBC/PKCS5Padding", 24, "1.2.840.113549.3.7"),
  DES_EDE3_CFB("DESede/CFB/NoPadding", 24, ""),
  DES_EDE3_OFB("DESede/OFB/NoPadding", 24, ""),
  DES_EDE_CBC("DESede/CBC/PKCS5Padding", 16, ""),
  DES_CBC("DES/CBC/PKCS5Padding", 8, "1.3.14.3.2.7"),
  BF_CBC("Blowfish/CBC/PKCS5Padding", 16, "1.3.6.1.4.1.3029.1.2"),
  RC2_CBC("RC2/CBC/PKCS5Padding", 16, "1.2.840.113549.3.2"),
  RC2_64_CBC("RC2/CBC/PKCS5Padding", 8, ""),
  RC2_40_CBC("RC2/CBC/PKCS5Padding", 5, ""),
  RC4("ARCFOUR", 16, "1.2.840.113549.3.4"),
  RC4_40("ARCFOUR", 5, "");

  final int keyLength;
  private final String transformation;
  private final String oid;

  PasswordCipher(String transformation, int keyLength, String oid) {
    this.transformation = transformation;
    this.keyLength = keyLength;
    this.oid = oid;
  }

  /** Finds a cipher by its object identifier or its name. */
  static PasswordCipher of(String name) throws NoSuchAlgorithmException {
    return Stream.of(values())
        .filter(cipher -> cipher.oid.equals(name) || cipher.name().replace('_', '-').equals(name))
        .findFirst()
        .orElseThrow(() -> new NoSuchAlgorithmException(name));
  }

  boolean takesIv() {
    return !transformation.equals("ARCFOUR") && !transformation.contains("/ECB/");
  }

  /** Yields nothing if the padding is wrong. Wipes {@code key}, which may be longer than needed. */
  Optional<byte[]> decrypt(byte[] key, byte[] iv, byte[] encrypted)
      throws GeneralSecurityException {
    String algorithm = transformation.replaceFirst("/.*", "");
    // Triple DES with two keys uses the first one again.
    byte[] whole = new byte[this == DES_EDE_CBC ? 24 : keyLength];
    for (int i = 0; i < whole.length; i++) {
      whole[i] = key[i % keyLength];
    }
    try {
      Cipher cipher = Cipher.getInstance(transformation, JdkProviders.sunJce("Cipher", algorithm));
      cipher.init(
          Cipher.DECRYPT_MODE,
          new SecretKeySpec(whole, algorithm),
          takesIv() ? new IvParameterSpec(iv) : null);
      return Optional.of(cipher.doFinal(encrypted));
    } catch (BadPaddingException wrongPassword) {
      return Optional.empty();
    } finally {
      Arrays.fill(key, (byte) 0);
      Arrays.fill(whole, (byte) 0);
    }
  }
}
