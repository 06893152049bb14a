package org.mortisetls.api;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The kind of an asymmetric key, as X.509 and PKCS#8 identify it. Two are equal when their object
 * identifiers are.
 */
public final class KeyAlgorithm {
  private static final String EC_OID = "1.2.840.10045.2.1";

  public static final KeyAlgorithm RSA = of("RSA", "1.2.840.113549.1.1.1");
  public static final KeyAlgorithm RSA_PSS = of("RSASSA-PSS", "1.2.840.113549.1.1.10");
  public static final KeyAlgorithm P_256 = ellipticCurve("P-256", "1.2.840.10045.3.1.7");
  public static final KeyAlgorithm P_384 = ellipticCurve("P-384", "1.3.132.0.34");
  public static final KeyAlgorithm P_521 = ellipticCurve("P-521", "1.3.132.0.35");
  public static final KeyAlgorithm ED25519 = of("Ed25519", "1.3.101.112");
  public static final KeyAlgorithm X25519 = of("X25519", "1.3.101.110");
  public static final KeyAlgorithm X448 = of("X448", "1.3.101.111");
  public static final KeyAlgorithm ML_DSA_44 = of("ML-DSA-44", "2.16.840.1.101.3.4.3.17");
  public static final KeyAlgorithm ML_DSA_65 = of("ML-DSA-65", "2.16.840.1.101.3.4.3.18");
  public static final KeyAlgorithm ML_DSA_87 = of("ML-DSA-87", "2.16.840.1.101.3.4.3.19");
  public static final KeyAlgorithm ML_KEM_512 = of("ML-KEM-512", "2.16.840.1.101.3.4.4.1");
  public static final KeyAlgorithm ML_KEM_768 = of("ML-KEM-768", "2.16.840.1.101.3.4.4.2");
  public static final KeyAlgorithm ML_KEM_1024 = of("ML-KEM-1024", "2.16.840.1.101.3.4.4.3");

  /** X-Wing, under the identifier of draft-connolly-cfrg-xwing-kem. */
  public static final KeyAlgorithm MLKEM768_X25519 =
      of("MLKEM768-X25519", "1.3.6.1.4.1.62253.25722");

  private static final List<KeyAlgorithm> STANDARD =
      List.of(
          RSA,
          RSA_PSS,
          P_256,
          P_384,
          P_521,
          ED25519,
          X25519,
          X448,
          ML_DSA_44,
          ML_DSA_65,
          ML_DSA_87,
          ML_KEM_512,
          ML_KEM_768,
          ML_KEM_1024,
          MLKEM768_X25519);

  private final String name;
  private final String oid;
  private final @Nullable String curveOid;

  private KeyAlgorithm(String name, String oid, @Nullable String curveOid) {
    this.name = name;
    this.oid = oid;
    this.curveOid = curveOid;
  }

  /** Defines a kind of key by its dotted object identifier. */
  public static KeyAlgorithm of(String name, String oid) {
    return new KeyAlgorithm(name, oid, null);
  }

  /** Defines an {@code id-ecPublicKey} key on the curve with the given object identifier. */
  public static KeyAlgorithm ellipticCurve(String name, String curveOid) {
    return new KeyAlgorithm(name, EC_OID, curveOid);
  }

  /** Returns the kinds of key named here. The list may change between versions. */
  public static List<KeyAlgorithm> standard() {
    return STANDARD;
  }

  /** Returns the dotted object identifier of the algorithm. */
  public String oid() {
    return oid;
  }

  /** Returns the dotted object identifier of the curve, for {@code id-ecPublicKey} keys. */
  public Optional<String> curveOid() {
    return Optional.ofNullable(curveOid);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof KeyAlgorithm that
        && oid.equals(that.oid)
        && Objects.equals(curveOid, that.curveOid);
  }

  @Override
  public int hashCode() {
    return Objects.hash(oid, curveOid);
  }

  @Override
  public String toString() {
    return name;
  }
}
