package org.mortisetls.core.internal.files;

import java.security.GeneralSecurityException;
import java.security.NoSuchAlgorithmException;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.internal.DerReader;
import org.mortisetls.api.internal.DerTag;
import org.mortisetls.api.key.PrivateKeyInfo;
import org.mortisetls.api.key.Secret;
import org.mortisetls.core.internal.files.Passwords.Attempt;

/** Brings each form of private key into plain PKCS#8. */
final class PrivateKeys {
  private static final Set<String> SUPPORTED =
      Set.of(
          Item.PRIVATE_KEY,
          Item.ENCRYPTED_PRIVATE_KEY,
          Item.RSA_PRIVATE_KEY,
          Item.EC_PRIVATE_KEY,
          // Programs in Go choose their own labels.
          "ECDSA PRIVATE KEY",
          "ED25519 PRIVATE KEY",
          Item.PVK,
          Item.PRIVATE_BLOB);

  private PrivateKeys() {}

  static PrivateKeyInfo decode(Item item, char @Nullable [] password) throws UnusableFileException {
    if (!SUPPORTED.contains(item.label())) {
      throw new UnusableFileException(
          item.label().startsWith("OPENSSH")
              ? "it is an OpenSSH key; `ssh-keygen -p -m PKCS8 -f FILE` converts RSA and ECDSA ones"
              : "its " + item.label() + " is not supported");
    }
    Passwords passwords = new Passwords(password);
    return tryToDecode(item, passwords, "openssl pkcs8 -topk8 -v2 aes256 -in FILE")
        .orElseThrow(passwords::refusedByKey);
  }

  /**
   * Yields nothing if no password fits.
   *
   * @param conversion the command to suggest if the encryption is not supported
   */
  static Optional<PrivateKeyInfo> tryToDecode(Item item, Passwords passwords, String conversion)
      throws UnusableFileException {
    byte[] bytes = item.contents();
    Optional<String> dekInfo = item.dekInfo();
    try {
      if (dekInfo.isPresent()) {
        return decrypt(passwords, each -> KeyDecryption.traditional(dekInfo.get(), bytes, each));
      }
      if (item.label().equals(Item.PVK)) {
        return decrypt(passwords, each -> MicrosoftKeys.pvk(bytes, each));
      }
      if (item.label().equals(Item.PRIVATE_BLOB)) {
        return Optional.of(plain(MicrosoftKeys.privateKey(bytes)));
      }
      return BinaryItems.labelOf(bytes).equals(Optional.of(Item.ENCRYPTED_PRIVATE_KEY))
          ? decrypt(passwords, each -> KeyDecryption.pkcs8(bytes, each))
          : Optional.of(plain(bytes));
    } catch (NoSuchAlgorithmException e) {
      throw KeyDecryption.unsupported(e, conversion);
    } catch (GeneralSecurityException | IllegalArgumentException e) {
      throw item.damaged(e);
    }
  }

  private static Optional<PrivateKeyInfo> decrypt(Passwords passwords, Attempt<byte[]> decryption)
      throws GeneralSecurityException, UnusableFileException {
    return passwords.tryEach(
        password -> {
          Optional<byte[]> decrypted = decryption.with(password);
          try {
            return decrypted.isPresent() ? Optional.of(plain(decrypted.get())) : Optional.empty();
          } catch (CryptoException noise) {
            // One wrong password in 256 gets past the padding check, and is caught here.
            return Optional.empty();
          }
        });
  }

  /** Goes by the shape, because people put the wrong label on keys. Wipes {@code der}. */
  static PrivateKeyInfo plain(byte[] der) throws CryptoException, UnusableFileException {
    Secret key = Secret.wrap(der);
    try {
      DerReader.only(DerTag.SEQUENCE, der);
      return switch (BinaryItems.labelOf(der).orElse("")) {
        case Item.RSA_PRIVATE_KEY -> PrivateKeyInfo.of(KeyAlgorithm.RSA, key);
        case Item.EC_PRIVATE_KEY -> EcKeys.fromSec1(der);
        default -> EcKeys.withNamedCurve(PrivateKeyInfo.parse(der));
      };
    } finally {
      key.wipe();
    }
  }
}
