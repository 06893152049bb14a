package org.mortisetls.api;

import java.util.Comparator;
import java.util.List;
import java.util.Set;

/** A way to sign a handshake or a certificate (RFC 8446 section 4.2.3). */
public final class SignatureScheme extends CodePoint {
  public static final SignatureScheme ECDSA_SECP256R1_SHA256 =
      both(0x0403, "ecdsa_secp256r1_sha256", KeyAlgorithm.P_256);
  public static final SignatureScheme ECDSA_SECP384R1_SHA384 =
      both(0x0503, "ecdsa_secp384r1_sha384", KeyAlgorithm.P_384);
  public static final SignatureScheme ECDSA_SECP521R1_SHA512 =
      both(0x0603, "ecdsa_secp521r1_sha512", KeyAlgorithm.P_521);
  public static final SignatureScheme ED25519 = both(0x0807, "ed25519", KeyAlgorithm.ED25519);
  public static final SignatureScheme RSA_PSS_RSAE_SHA256 =
      both(0x0804, "rsa_pss_rsae_sha256", KeyAlgorithm.RSA);
  public static final SignatureScheme RSA_PSS_RSAE_SHA384 =
      both(0x0805, "rsa_pss_rsae_sha384", KeyAlgorithm.RSA);
  public static final SignatureScheme RSA_PSS_RSAE_SHA512 =
      both(0x0806, "rsa_pss_rsae_sha512", KeyAlgorithm.RSA);
  public static final SignatureScheme RSA_PSS_PSS_SHA256 =
      both(0x0809, "rsa_pss_pss_sha256", KeyAlgorithm.RSA_PSS);
  public static final SignatureScheme RSA_PSS_PSS_SHA384 =
      both(0x080a, "rsa_pss_pss_sha384", KeyAlgorithm.RSA_PSS);
  public static final SignatureScheme RSA_PSS_PSS_SHA512 =
      both(0x080b, "rsa_pss_pss_sha512", KeyAlgorithm.RSA_PSS);
  public static final SignatureScheme MLDSA44 = of(0x0904, "mldsa44", KeyAlgorithm.ML_DSA_44);
  public static final SignatureScheme MLDSA65 = of(0x0905, "mldsa65", KeyAlgorithm.ML_DSA_65);
  public static final SignatureScheme MLDSA87 = of(0x0906, "mldsa87", KeyAlgorithm.ML_DSA_87);
  public static final SignatureScheme RSA_PKCS1_SHA256 = pkcs1(0x0401, "rsa_pkcs1_sha256");
  public static final SignatureScheme RSA_PKCS1_SHA384 = pkcs1(0x0501, "rsa_pkcs1_sha384");
  public static final SignatureScheme RSA_PKCS1_SHA512 = pkcs1(0x0601, "rsa_pkcs1_sha512");

  private static final List<SignatureScheme> STANDARD =
      List.of(
          ECDSA_SECP256R1_SHA256,
          ECDSA_SECP384R1_SHA384,
          ECDSA_SECP521R1_SHA512,
          ED25519,
          RSA_PSS_RSAE_SHA256,
          RSA_PSS_RSAE_SHA384,
          RSA_PSS_RSAE_SHA512,
          RSA_PSS_PSS_SHA256,
          RSA_PSS_PSS_SHA384,
          RSA_PSS_PSS_SHA512,
          MLDSA44,
          MLDSA65,
          MLDSA87,
          RSA_PKCS1_SHA256,
          RSA_PKCS1_SHA384,
          RSA_PKCS1_SHA512);

  private final KeyAlgorithm keyAlgorithm;
  private final Set<ProtocolVersion> versions;

  private SignatureScheme(
      int code, String name, KeyAlgorithm keyAlgorithm, ProtocolVersion... versions) {
    super(code, name);
    this.keyAlgorithm = keyAlgorithm;
    this.versions = Set.of(versions);
  }

  /** Defines a scheme for TLS 1.3. */
  public static SignatureScheme of(int code, String name, KeyAlgorithm keyAlgorithm) {
    return new SignatureScheme(code, name, keyAlgorithm, ProtocolVersion.TLS_1_3);
  }

  private static SignatureScheme both(int code, String name, KeyAlgorithm keyAlgorithm) {
    return new SignatureScheme(code, name, keyAlgorithm, ProtocolVersion.values());
  }

  private static SignatureScheme pkcs1(int code, String name) {
    return new SignatureScheme(code, name, KeyAlgorithm.RSA, ProtocolVersion.TLS_1_2);
  }

  /** Returns the schemes named here, most preferred first. The list may change between versions. */
  public static List<SignatureScheme> standard() {
    return STANDARD;
  }

  /**
   * Picks the {@code candidates} that take a kind of key. An ECDSA key's own scheme comes first,
   * and then the other hashes, which only TLS 1.2 allows.
   */
  public static List<SignatureScheme> forKey(KeyAlgorithm key, List<SignatureScheme> candidates) {
    return candidates.stream()
        .filter(
            scheme -> scheme.keyAlgorithm.equals(key) || scheme.fits(key, ProtocolVersion.TLS_1_2))
        .sorted(Comparator.comparing(scheme -> !scheme.keyAlgorithm.equals(key)))
        .toList();
  }

  /** Returns the kind of key that the scheme takes under TLS 1.3. */
  public KeyAlgorithm keyAlgorithm() {
    return keyAlgorithm;
  }

  /** Tells whether the scheme may sign a handshake of {@code version}. */
  public boolean usableIn(ProtocolVersion version) {
    return versions.contains(version);
  }

  /**
   * Tells whether {@code key} may sign a handshake of {@code version} with this scheme. Only TLS
   * 1.3 ties an ECDSA scheme to one curve.
   */
  public boolean fits(KeyAlgorithm key, ProtocolVersion version) {
    return usableIn(version)
        && (version == ProtocolVersion.TLS_1_3
            ? keyAlgorithm.equals(key)
            : keyAlgorithm.oid().equals(key.oid()));
  }
}
