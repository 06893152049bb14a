package org.mortisetls.cli.keys;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.ASN1Primitive;
import org.bouncycastle.asn1.ASN1Sequence;
import org.bouncycastle.asn1.x9.ECNamedCurveTable;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.error.KeyFileException;
import org.mortisetls.api.hpke.KemId;
import org.mortisetls.api.key.PrivateKeyInfo;
import org.mortisetls.api.key.PublicKeyInfo;
import org.mortisetls.api.key.Secret;
import org.mortisetls.cli.io.BinaryFile;
import org.mortisetls.core.keys.KeyFiles;
import org.mortisetls.hpke.Hpke;
import org.mortisetls.hpke.HpkePrivateKey;
import org.mortisetls.hpke.HpkePublicKey;

/**
 * Reads HPKE keys: RFC 9180's raw bytes, or else the DER forms, each also as hex, base64 or PEM. A
 * point on a NIST curve may be compressed.
 */
final class HpkeKeyFile {
  static final String PUBLIC = ".pub";
  static final String PRIVATE = ".key";

  private interface Parser<K> {
    K parse(byte[] bytes) throws CryptoException;
  }

  private interface Reader<K> {
    K read() throws CryptoException, KeyFileException;
  }

  private HpkeKeyFile() {}

  static HpkePublicKey readPublic(Path file, Hpke hpke) throws KeyFileException {
    refuseSuffix(file, PRIVATE, "private key; --to takes the " + PUBLIC);
    KemId kem = hpke.suite().kem();
    PublicKeyInfo found =
        read(
            file,
            kem + " public key",
            kem.sizes().publicKey(),
            bytes ->
                bytes.length == kem.sizes().publicKey() || isCompressed(bytes, kem)
                    ? PublicKeyInfo.of(kem.keyAlgorithm(), bytes)
                    : PublicKeyInfo.parse(bytes),
            () -> KeyFiles.readPublicKey(file));
    HpkePublicKey key;
    try {
      key = HpkePublicKey.of(decompress(found));
    } catch (CryptoException e) {
      throw unusable(file, e);
    }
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
            bytes ->
                bytes.length == kem.sizes().privateKey()
                    ? hpke.privateKey(Secret.wrap(bytes))
                    : HpkePrivateKey.of(PrivateKeyInfo.parse(bytes), provider),
            () -> HpkePrivateKey.of(KeyFiles.readPrivateKey(file), provider));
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

  /** SEC 1 section 2.3.3: the parity of y, and then x. */
  private static boolean isCompressed(byte[] point, KemId kem) {
    return kem.keyAlgorithm().curveOid().isPresent()
        && point.length == (kem.sizes().publicKey() + 1) / 2
        && (point[0] == 2 || point[0] == 3);
  }

  /** HPKE hashes the uncompressed point, so that is what the receiver expects. */
  private static PublicKeyInfo decompress(PublicKeyInfo key) throws CryptoException {
    if (KemId.forKey(key.algorithm()).filter(kem -> isCompressed(key.keyBytes(), kem)).isEmpty()) {
      return key;
    }
    var oid = new ASN1ObjectIdentifier(key.algorithm().curveOid().orElseThrow());
    try {
      var point = ECNamedCurveTable.getByOID(oid).getCurve().decodePoint(key.keyBytes());
      return PublicKeyInfo.of(key.algorithm(), point.getEncoded(false));
    } catch (IllegalArgumentException e) {
      throw new CryptoException("its compressed point is not on " + key.algorithm(), e);
    }
  }

  /**
   * Tries the forms of HPKE's own, and then those of any key file, such as SEC1. That takes a
   * second reading, which a pipe does not allow.
   */
  private static <K> K read(Path file, String what, int length, Parser<K> own, Reader<K> general)
      throws KeyFileException {
    Optional<K> key = BinaryFile.read(file, bytes -> attempt(own, bytes));
    if (key.isPresent()) {
      return key.get();
    }
    try {
      if (Files.isRegularFile(file) && isPemOrDer(KeyFiles.readBytes(file))) {
        return general.read();
      }
    } catch (CryptoException e) {
      throw unusable(file, e);
    }
    throw new KeyFileException(
        file,
        "it is no valid %s of %d bytes; give the --kem that it was made with"
            .formatted(what, length));
  }

  private static boolean isPemOrDer(byte[] bytes) {
    try {
      return KeyFiles.decodeText(bytes).contains("-----BEGIN")
          || ASN1Primitive.fromByteArray(bytes) instanceof ASN1Sequence;
    } catch (IOException | RuntimeException notDer) {
      return false;
    }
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
