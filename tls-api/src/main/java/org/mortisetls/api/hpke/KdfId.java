package org.mortisetls.api.hpke;

import java.util.List;
import java.util.Optional;
import org.mortisetls.api.CodePoint;
import org.mortisetls.api.HashAlgorithm;

/** An HPKE key derivation function (RFC 9180 section 7.2). */
public final class KdfId extends CodePoint {
  public static final KdfId HKDF_SHA256 = of(0x0001, "HKDF-SHA256", HashAlgorithm.SHA_256);
  public static final KdfId HKDF_SHA384 = of(0x0002, "HKDF-SHA384", HashAlgorithm.SHA_384);
  public static final KdfId HKDF_SHA512 = of(0x0003, "HKDF-SHA512", HashAlgorithm.SHA_512);

  private final HashAlgorithm hash;

  private KdfId(int code, String name, HashAlgorithm hash) {
    super(code, name);
    this.hash = hash;
  }

  /** Defines HKDF over {@code hash}. */
  public static KdfId of(int code, String name, HashAlgorithm hash) {
    return new KdfId(code, name, hash);
  }

  /** Returns the KDFs named here. The list may change between versions. */
  public static List<KdfId> standard() {
    return List.of(HKDF_SHA256, HKDF_SHA384, HKDF_SHA512);
  }

  /** Returns the hash, if the KDF is HKDF over one. A later version may name KDFs that are not. */
  public Optional<HashAlgorithm> hash() {
    return Optional.of(hash);
  }

  /** Returns Nh, the size in bytes of what the KDF extracts. */
  public int length() {
    return hash.length();
  }
}
