package org.mortisetls.cli.keys;

import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.error.KeyFileException;
import org.mortisetls.api.hpke.KemId;
import org.mortisetls.api.key.PrivateKeyInfo;
import org.mortisetls.api.key.PublicKeyInfo;
import org.mortisetls.api.key.Secret;
import org.mortisetls.cli.io.BinaryFile;
import org.mortisetls.hpke.Hpke;
import org.mortisetls.hpke.HpkePrivateKey;
import org.mortisetls.hpke.HpkePublicKey;

/**
 * Reads HPKE keys: RFC 9180's raw bytes, or else the DER forms, each also as hex, base64 or PEM.
 */
final class HpkeKeyFile {
  static final String PUBLIC = ".pub";
  static final String PRIVATE = ".key";

  private interface Parser<K> {
    K parse(byte[] bytes) throws CryptoException;
  }

  private HpkeKeyFile() {}

  static HpkePublicKey readPublic(Path file, Hpke hpke) throws KeyFileException {
    refuseSuffix(file, PRIVATE, "private key; --to takes the " + PUBLIC);
    KemId kem = hpke.suite().kem();
    HpkePublicKey key =
        read(
            file,
            kem + " public key",
            kem.sizes().publicKey(),
            hpke::publicKey,
            der -> HpkePublicKey.of(PublicKeyInfo.parse(der)));
    requireKem(file, key, kem);
    return key;
  }

  static HpkePrivateKey readPrivate(Path file, Hpke hpke, CryptoProvider provider)
      throws KeyFileException {
    refuseSuffix(file, PUBLIC, "public key; --key takes the " + PRIVATE);
    KemId kem = hpke.suite().kem();
    HpkePrivateKey key =
        read(
            file,
            kem + " private key",
            kem.sizes().privateKey(),
            raw -> hpke.privateKey(Secret.wrap(raw)),
            der -> HpkePrivateKey.of(PrivateKeyInfo.parse(der), provider));
    requireKem(file, key.publicKey(), kem);
    return key;
  }

  /** Both X25519 keys are 32 arbitrary bytes, and what is sealed to the wrong one is lost. */
  private static void refuseSuffix(Path file, String suffix, String meaning)
      throws KeyFileException {
    if (file.toString().endsWith(suffix)) {
      throw new KeyFileException(file, "its name says that it is a " + meaning + " file");
    }
  }

  private static <K> K read(Path file, String what, int length, Parser<K> raw, Parser<K> der)
      throws KeyFileException {
    return BinaryFile.read(file, bytes -> attempt(bytes.length == length ? raw : der, bytes))
        .orElseThrow(
            () ->
                new KeyFileException(
                    file,
                    "it is no valid "
                        + what
                        + " of "
                        + length
                        + " bytes; give the --kem that it was made with"));
  }

  private static <K> Optional<K> attempt(Parser<K> parser, byte[] bytes) {
    try {
      return Optional.of(parser.parse(bytes));
    } catch (CryptoException anotherForm) {
      return Optional.empty();
    }
  }

  private static void requireKem(Path file, HpkePublicKey key, KemId expected)
      throws KeyFileException {
    if (!key.kem().equals(expected)) {
      throw new KeyFileException(
          file,
          "it is not for "
              + expected
              + "; give --kem "
              + key.kem().name().toLowerCase(Locale.ROOT));
    }
  }

  static KeyFileException unusable(Path file, CryptoException cause) {
    return new KeyFileException(file, "the key cannot be used: " + cause.getMessage(), cause);
  }
}
