package org.mortisetls.conformance;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.mortisetls.conformance.KnownAnswers.MESSAGE;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.mortisetls.api.SignatureScheme;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.crypto.SignatureFunction;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.key.PublicKeyInfo;

/** A peer chooses the key and the signature, so no damage to them may raise an unchecked error. */
class DamagedSignatureInputTest {
  private static final List<SignatureScheme> SCHEMES =
      List.of(
          SignatureScheme.ECDSA_SECP256R1_SHA256,
          SignatureScheme.ED25519,
          SignatureScheme.RSA_PSS_RSAE_SHA256,
          SignatureScheme.RSA_PKCS1_SHA256,
          SignatureScheme.MLDSA44);

  static List<CryptoProvider> providers() {
    return Providers.ALL;
  }

  @ParameterizedTest
  @MethodSource("providers")
  void isRefusedOrInvalid(CryptoProvider provider) throws CryptoException {
    Random random = new Random(9180);
    for (SignatureScheme scheme :
        SCHEMES.stream().filter(provider.signatureSchemes()::contains).toList()) {
      SignatureFunction algorithm = provider.signature(scheme).orElseThrow();
      byte[] signature = KnownAnswers.of(scheme, "signature");
      byte[] encodedKey = KnownAnswers.of(scheme.keyAlgorithm(), "public");
      PublicKeyInfo key = PublicKeyInfo.parse(encodedKey);
      for (int round = 0; round < 60; round++) {
        assertFalse(algorithm.verify(key, MESSAGE, damage(signature, random)), scheme::toString);
        assertFalse(
            accepts(
                algorithm,
                PublicKeyInfo.of(key.algorithm(), damage(key.keyBytes(), random)),
                signature),
            scheme::toString);
      }
      assertFalse(
          algorithm.verify(key, MESSAGE, HexFormat.of().parseHex("3080".repeat(30_000))),
          "deep nesting");
      byte[] ones = new byte[signature.length];
      Arrays.fill(ones, (byte) 0xff);
      assertFalse(algorithm.verify(key, MESSAGE, ones), "a value beyond the modulus");
    }
  }

  @Test
  void isRefusedOrInvalidInNativeLibraries() throws CryptoException {
    isRefusedOrInvalid(Providers.nativeJca());
  }

  private static boolean accepts(SignatureFunction algorithm, PublicKeyInfo key, byte[] signature) {
    try {
      return algorithm.verify(key, MESSAGE, signature);
    } catch (CryptoException refusal) {
      return false;
    }
  }

  /** Changes one byte, most often in the headers at the front or the fields at the end. */
  private static byte[] damage(byte[] good, Random random) {
    int at =
        switch (random.nextInt(3)) {
          case 0 -> random.nextInt(8);
          case 1 -> good.length - 1 - random.nextInt(8);
          default -> random.nextInt(good.length);
        };
    byte[] damaged = good.clone();
    damaged[at] ^= (byte) (1 + random.nextInt(255));
    return damaged;
  }
}
