package org.mortisetls.hpke;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.hpke.KemId;
import org.mortisetls.api.internal.Bytes;
import org.mortisetls.api.key.PublicKeyInfo;

/** A public key of one KEM. Immutable. Its length is checked here, and the rest when it is used. */
public final class HpkePublicKey {
  private final KemId kem;
  private final byte[] bytes;

  HpkePublicKey(KemId kem, byte[] bytes) {
    this.kem = kem;
    this.bytes = bytes;
  }

  /**
   * Reads the serialised form of RFC 9180 section 7.1.1.
   *
   * @throws CryptoException if the length is wrong
   */
  public static HpkePublicKey of(KemId kem, byte[] serialized) throws CryptoException {
    Bytes.requireLength(serialized, kem.sizes().publicKey(), kem, "public key");
    return new HpkePublicKey(kem, serialized.clone());
  }

  /**
   * Reads a SubjectPublicKeyInfo.
   *
   * @throws CryptoException if no standard KEM takes the key, or the length is wrong
   */
  public static HpkePublicKey of(PublicKeyInfo key) throws CryptoException {
    KemId kem =
        KemId.forKey(key.algorithm())
            .orElseThrow(
                () -> new CryptoException("no HPKE KEM takes " + key.algorithm() + " keys"));
    return of(kem, key.keyBytes());
  }

  /** Returns the KEM. */
  public KemId kem() {
    return kem;
  }

  /** Returns the serialised form. */
  public byte[] serialize() {
    return bytes.clone();
  }

  /** Returns the key as a SubjectPublicKeyInfo. */
  public PublicKeyInfo toPublicKeyInfo() {
    return PublicKeyInfo.of(kem.keyAlgorithm(), bytes);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof HpkePublicKey that
        && kem.equals(that.kem)
        && Arrays.equals(bytes, that.bytes);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(bytes);
  }

  @Override
  public String toString() {
    return kem + " public key";
  }
}
