package org.mortisetls.core.internal.files;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.Stream;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.internal.DerWriter;
import org.mortisetls.core.internal.files.Passwords.Password;

/** Turns the RSA key blobs of Windows's CryptoAPI, and the PVK files around them, into PKCS#1. */
final class MicrosoftKeys {
  private static final int PVK_HEADER = 24;
  private static final int BLOB_HEADER = 8;
  private static final int RSA1 = 0x31415352;
  private static final int RSA2 = 0x32415352;

  private MicrosoftKeys() {}

  static byte[] publicKey(byte[] blob) throws CryptoException {
    ByteBuffer fields = from(blob, BLOB_HEADER);
    if (word(fields) != RSA1) {
      throw new CryptoException("it is no RSA public key");
    }
    int size = (word(fields) + 7) / 8;
    byte[] exponent = integer(fields, Integer.BYTES);
    return DerWriter.sequence(integer(fields, size), exponent);
  }

  /** Converts a PRIVATEKEYBLOB. */
  static byte[] privateKey(byte[] blob) throws CryptoException {
    return rsaPrivateKey(from(blob, BLOB_HEADER))
        .orElseThrow(() -> new CryptoException("it is no RSA private key"));
  }

  /** Converts a PVK file, or yields nothing if the password is wrong. */
  static Optional<byte[]> pvk(byte[] file, Password password) throws GeneralSecurityException {
    ByteBuffer header = from(file, 16);
    int saltLength = word(header);
    if (saltLength < 0 || saltLength > file.length - PVK_HEADER - BLOB_HEADER) {
      throw new CryptoException("it is cut short");
    }
    int blob = PVK_HEADER + saltLength;
    if (saltLength == 0) {
      return Optional.of(privateKey(Arrays.copyOfRange(file, blob, file.length)));
    }
    byte[] encrypted = Arrays.copyOfRange(file, blob + BLOB_HEADER, file.length);
    // The "weak" variant keeps five bytes of the RC4 key, and nothing in the file says which it is.
    for (int kept : new int[] {16, 5}) {
      MessageDigest sha1 = PasswordHash.SHA_1.digest();
      byte[] utf8 = password.utf8();
      sha1.update(file, PVK_HEADER, saltLength);
      byte[] key = sha1.digest(utf8);
      Arrays.fill(utf8, (byte) 0);
      Arrays.fill(key, kept, key.length, (byte) 0);
      byte[] decrypted = PasswordCipher.RC4.decrypt(key, new byte[0], encrypted).orElseThrow();
      Optional<byte[]> pkcs1 = rsaPrivateKey(from(decrypted, 0));
      Arrays.fill(decrypted, (byte) 0);
      if (pkcs1.isPresent()) {
        return pkcs1;
      }
    }
    return Optional.empty();
  }

  private static Optional<byte[]> rsaPrivateKey(ByteBuffer fields) throws CryptoException {
    if (word(fields) != RSA2) {
      return Optional.empty();
    }
    int size = (word(fields) + 7) / 8;
    // PKCS#1 has the version, n, e and d, and then the same five numbers of half the size.
    byte[][] numbers = new byte[9][];
    numbers[0] = DerWriter.integer(BigInteger.ZERO);
    numbers[2] = integer(fields, Integer.BYTES);
    numbers[1] = integer(fields, size);
    for (int i = 4; i < numbers.length; i++) {
      numbers[i] = integer(fields, (size + 1) / 2);
    }
    numbers[3] = integer(fields, size);
    byte[] pkcs1 = DerWriter.sequence(numbers);
    Stream.of(numbers).forEach(number -> Arrays.fill(number, (byte) 0));
    return Optional.of(pkcs1);
  }

  private static ByteBuffer from(byte[] bytes, int offset) {
    return ByteBuffer.wrap(bytes).order(LITTLE_ENDIAN).position(Math.min(offset, bytes.length));
  }

  private static int word(ByteBuffer fields) throws CryptoException {
    require(fields, Integer.BYTES);
    return fields.getInt();
  }

  private static byte[] integer(ByteBuffer fields, int size) throws CryptoException {
    require(fields, size);
    byte[] bigEndian = new byte[size];
    for (int i = size - 1; i >= 0; i--) {
      bigEndian[i] = fields.get();
    }
    byte[] der = DerWriter.integer(new BigInteger(1, bigEndian));
    Arrays.fill(bigEndian, (byte) 0);
    return der;
  }

  private static void require(ByteBuffer fields, int size) throws CryptoException {
    if (size < 0 || size > fields.remaining()) {
      throw new CryptoException("it is cut short");
    }
  }
}
