package org.mortisetls.api;

import static org.mortisetls.api.AeadAlgorithm.AES_128_GCM;
import static org.mortisetls.api.AeadAlgorithm.AES_256_GCM;
import static org.mortisetls.api.AeadAlgorithm.CHACHA20_POLY1305;
import static org.mortisetls.api.HashAlgorithm.SHA_256;
import static org.mortisetls.api.HashAlgorithm.SHA_384;

import java.util.List;

/** A cipher suite: the record cipher, the hash, and under TLS 1.2 the kind of server key. */
public final class CipherSuite extends CodePoint {
  /** The kind of server key that a suite demands. */
  public enum ServerKey {
    /** TLS 1.3 suites leave the choice to the signature scheme. */
    ANY,
    /** An ECDSA or EdDSA key. */
    ECDSA,
    /** An RSA key. */
    RSA
  }

  public static final CipherSuite TLS_AES_128_GCM_SHA256 =
      tls13(0x1301, "TLS_AES_128_GCM_SHA256", AES_128_GCM, SHA_256);
  public static final CipherSuite TLS_AES_256_GCM_SHA384 =
      tls13(0x1302, "TLS_AES_256_GCM_SHA384", AES_256_GCM, SHA_384);
  public static final CipherSuite TLS_CHACHA20_POLY1305_SHA256 =
      tls13(0x1303, "TLS_CHACHA20_POLY1305_SHA256", CHACHA20_POLY1305, SHA_256);
  public static final CipherSuite TLS_ECDHE_ECDSA_WITH_AES_128_GCM_SHA256 =
      new CipherSuite(
          0xc02b, "TLS_ECDHE_ECDSA_WITH_AES_128_GCM_SHA256", ServerKey.ECDSA, AES_128_GCM, SHA_256);
  public static final CipherSuite TLS_ECDHE_ECDSA_WITH_AES_256_GCM_SHA384 =
      new CipherSuite(
          0xc02c, "TLS_ECDHE_ECDSA_WITH_AES_256_GCM_SHA384", ServerKey.ECDSA, AES_256_GCM, SHA_384);
  public static final CipherSuite TLS_ECDHE_ECDSA_WITH_CHACHA20_POLY1305_SHA256 =
      new CipherSuite(
          0xcca9,
          "TLS_ECDHE_ECDSA_WITH_CHACHA20_POLY1305_SHA256",
          ServerKey.ECDSA,
          CHACHA20_POLY1305,
          SHA_256);
  public static final CipherSuite TLS_ECDHE_RSA_WITH_AES_128_GCM_SHA256 =
      new CipherSuite(
          0xc02f, "TLS_ECDHE_RSA_WITH_AES_128_GCM_SHA256", ServerKey.RSA, AES_128_GCM, SHA_256);
  public static final CipherSuite TLS_ECDHE_RSA_WITH_AES_256_GCM_SHA384 =
      new CipherSuite(
          0xc030, "TLS_ECDHE_RSA_WITH_AES_256_GCM_SHA384", ServerKey.RSA, AES_256_GCM, SHA_384);
  public static final CipherSuite TLS_ECDHE_RSA_WITH_CHACHA20_POLY1305_SHA256 =
      new CipherSuite(
          0xcca8,
          "TLS_ECDHE_RSA_WITH_CHACHA20_POLY1305_SHA256",
          ServerKey.RSA,
          CHACHA20_POLY1305,
          SHA_256);

  private static final List<CipherSuite> STANDARD =
      List.of(
          TLS_AES_128_GCM_SHA256,
          TLS_AES_256_GCM_SHA384,
          TLS_CHACHA20_POLY1305_SHA256,
          TLS_ECDHE_ECDSA_WITH_AES_128_GCM_SHA256,
          TLS_ECDHE_ECDSA_WITH_AES_256_GCM_SHA384,
          TLS_ECDHE_ECDSA_WITH_CHACHA20_POLY1305_SHA256,
          TLS_ECDHE_RSA_WITH_AES_128_GCM_SHA256,
          TLS_ECDHE_RSA_WITH_AES_256_GCM_SHA384,
          TLS_ECDHE_RSA_WITH_CHACHA20_POLY1305_SHA256);

  private final ServerKey serverKey;
  private final AeadAlgorithm aead;
  private final HashAlgorithm hash;

  private CipherSuite(
      int code, String name, ServerKey serverKey, AeadAlgorithm aead, HashAlgorithm hash) {
    super(code, name);
    this.serverKey = serverKey;
    this.aead = aead;
    this.hash = hash;
  }

  /** Defines a TLS 1.3 suite. */
  public static CipherSuite tls13(int code, String name, AeadAlgorithm aead, HashAlgorithm hash) {
    return new CipherSuite(code, name, ServerKey.ANY, aead, hash);
  }

  /** Returns the suites named here, most preferred first. The list may change between versions. */
  public static List<CipherSuite> standard() {
    return STANDARD;
  }

  /** Returns the one version that can use this suite. */
  public ProtocolVersion version() {
    return serverKey == ServerKey.ANY ? ProtocolVersion.TLS_1_3 : ProtocolVersion.TLS_1_2;
  }

  /** Returns the kind of key that the server must hold. */
  public ServerKey serverKey() {
    return serverKey;
  }

  /** Returns the cipher that protects records. */
  public AeadAlgorithm aead() {
    return aead;
  }

  /** Returns the hash of the transcript and the key schedule. */
  public HashAlgorithm hash() {
    return hash;
  }
}
