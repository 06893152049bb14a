package org.mortisetls.core.internal.files;

import java.math.BigInteger;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.Optional;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.internal.DerReader;
import org.mortisetls.api.internal.DerTag;
import org.mortisetls.core.internal.files.Passwords.Password;

/** Checks the MacData of a PKCS#12 file (RFC 7292 section 4), which may be PBMAC1 (RFC 9579). */
final class Pkcs12Mac {
  private static final String PBMAC1 = "1.2.840.113549.1.5.14";

  /** With a shorter key, a wrong password would too often pass (RFC 9579 section 9). */
  private static final int SHORTEST_KEY = 20;

  private static final int LONGEST_KEY = 128;

  private Pkcs12Mac() {}

  static boolean verify(byte[] macData, byte[] content, Passwords passwords)
      throws GeneralSecurityException, UnusableFileException {
    return passwords
        .tryEach(each -> verify(macData, content, each) ? Optional.of(each) : Optional.empty())
        .isPresent();
  }

  private static boolean verify(byte[] macData, byte[] content, Password password)
      throws GeneralSecurityException, UnusableFileException {
    DerReader fields = DerReader.only(DerTag.SEQUENCE, macData);
    DerReader digestInfo = fields.enter(DerTag.SEQUENCE);
    DerReader algorithm = digestInfo.enter(DerTag.SEQUENCE);
    byte[] stated = digestInfo.contents(DerTag.OCTET_STRING);
    String oid = algorithm.oid();
    if (oid.equals(PBMAC1)) {
      return MessageDigest.isEqual(
          stated, pbmac1(algorithm.enter(DerTag.SEQUENCE), content, password));
    }
    PasswordHash hash = PasswordHash.of(oid);
    byte[] salt = fields.contents(DerTag.OCTET_STRING);
    int iterations = password.spend(fields.hasMore() ? fields.integer() : BigInteger.ONE);
    int length = hash.digest().getDigestLength();
    byte[] key = hash.pkcs12(password, salt, iterations, PasswordHash.FOR_MAC, length);
    return MessageDigest.isEqual(stated, hash.hmac(key, content));
  }

  private static byte[] pbmac1(DerReader parameters, byte[] content, Password password)
      throws GeneralSecurityException, UnusableFileException {
    var derivation = new PasswordHash.Pbkdf2(parameters);
    PasswordHash hash = PasswordHash.of(parameters.enter(DerTag.SEQUENCE).oid());
    int length = derivation.keyLength.bitLength() > 8 ? 0 : derivation.keyLength.intValue();
    if (length < SHORTEST_KEY || length > LONGEST_KEY) {
      throw new CryptoException(
          "its PBMAC1 states no key length from %d to %d".formatted(SHORTEST_KEY, LONGEST_KEY));
    }
    return hash.hmac(derivation.derive(password, length), content);
  }
}
