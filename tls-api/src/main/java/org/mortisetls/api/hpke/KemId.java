package org.mortisetls.api.hpke;

import java.util.List;
import java.util.Optional;
import org.mortisetls.api.CodePoint;
import org.mortisetls.api.KeyAlgorithm;

/**
 * An HPKE KEM (RFC 9180 section 7.1, draft-ietf-hpke-pq). A provider may define more. What comes
 * from a draft may change with it, as may the object identifiers of two hybrids.
 */
public final class KemId extends CodePoint {
  /**
   * The sizes of a KEM's values, in bytes.
   *
   * @param secret the shared secret
   * @param enc the encapsulated key
   * @param publicKey a serialised public key
   * @param privateKey a serialised private key
   */
  public record Sizes(int secret, int enc, int publicKey, int privateKey) {}

  /** No identifier is registered for the keys of two hybrids, so they get ours (X.667). */
  private static final String OWN_ARC = "2.25.188616609981401580956344679633588727259";

  public static final KemId X25519 =
      withAuth(0x0020, KeyAlgorithm.X25519, new Sizes(32, 32, 32, 32));
  public static final KemId X448 = withAuth(0x0021, KeyAlgorithm.X448, new Sizes(64, 56, 56, 56));
  public static final KemId P_256 = withAuth(0x0010, KeyAlgorithm.P_256, new Sizes(32, 65, 65, 32));
  public static final KemId P_384 = withAuth(0x0011, KeyAlgorithm.P_384, new Sizes(48, 97, 97, 48));
  public static final KemId P_521 =
      withAuth(0x0012, KeyAlgorithm.P_521, new Sizes(64, 133, 133, 66));
  public static final KemId ML_KEM_512 =
      of(0x0040, KeyAlgorithm.ML_KEM_512, new Sizes(32, 768, 800, 64));
  public static final KemId ML_KEM_768 =
      of(0x0041, KeyAlgorithm.ML_KEM_768, new Sizes(32, 1088, 1184, 64));
  public static final KemId ML_KEM_1024 =
      of(0x0042, KeyAlgorithm.ML_KEM_1024, new Sizes(32, 1568, 1568, 64));
  public static final KemId MLKEM768_X25519 =
      of(0x647a, KeyAlgorithm.MLKEM768_X25519, new Sizes(32, 1120, 1216, 32));
  public static final KemId MLKEM768_P256 =
      of(0x0050, KeyAlgorithm.of("MLKEM768-P256", OWN_ARC + ".80"), new Sizes(32, 1153, 1249, 32));
  public static final KemId MLKEM1024_P384 =
      of(0x0051, KeyAlgorithm.of("MLKEM1024-P384", OWN_ARC + ".81"), new Sizes(32, 1665, 1665, 32));

  private static final List<KemId> STANDARD =
      List.of(
          X25519,
          X448,
          P_256,
          P_384,
          P_521,
          ML_KEM_512,
          ML_KEM_768,
          ML_KEM_1024,
          MLKEM768_X25519,
          MLKEM768_P256,
          MLKEM1024_P384);

  private final KeyAlgorithm keyAlgorithm;
  private final Sizes sizes;
  private final boolean authenticates;

  private KemId(int code, KeyAlgorithm keyAlgorithm, Sizes sizes, boolean authenticates) {
    super(code, keyAlgorithm.toString());
    this.keyAlgorithm = keyAlgorithm;
    this.sizes = sizes;
    this.authenticates = authenticates;
  }

  /** Defines a KEM for the Base and PSK modes. It takes the name of its keys. */
  public static KemId of(int code, KeyAlgorithm keyAlgorithm, Sizes sizes) {
    return new KemId(code, keyAlgorithm, sizes, false);
  }

  /** Defines a KEM for all four modes. */
  public static KemId withAuth(int code, KeyAlgorithm keyAlgorithm, Sizes sizes) {
    return new KemId(code, keyAlgorithm, sizes, true);
  }

  /** Returns the KEMs named here. The list may change between versions. */
  public static List<KemId> standard() {
    return STANDARD;
  }

  /** Finds the KEM named here that takes a kind of key. */
  public static Optional<KemId> forKey(KeyAlgorithm key) {
    return STANDARD.stream().filter(kem -> kem.keyAlgorithm.equals(key)).findFirst();
  }

  /** Returns the kind of key, as X.509 and PKCS#8 identify it. */
  public KeyAlgorithm keyAlgorithm() {
    return keyAlgorithm;
  }

  /** Returns the sizes of keys, {@code enc} and the shared secret. */
  public Sizes sizes() {
    return sizes;
  }

  /** Tells whether the KEM can serve the Auth and AuthPSK modes. */
  public boolean authenticates() {
    return authenticates;
  }
}
