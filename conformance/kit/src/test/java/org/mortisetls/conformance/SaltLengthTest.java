package org.mortisetls.conformance;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mortisetls.conformance.HpkeApiTest.refused;
import static org.mortisetls.conformance.KnownAnswers.MESSAGE;

import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyPair;
import java.security.Signature;
import java.security.interfaces.RSAPublicKey;
import java.security.spec.MGF1ParameterSpec;
import java.security.spec.PSSParameterSpec;
import java.security.spec.RSAPublicKeySpec;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.api.SignatureScheme;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.crypto.SignatureFunction;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.key.PublicKeyInfo;
import org.mortisetls.fixtures.TestKeys;

/** RSASSA-PSS with the salt lengths that certificates may have, as the JDK signs it. */
class SaltLengthTest {
  private static final String PROVIDERS = "org.mortisetls.conformance.Providers#ALL";
  private static final KeyPair PAIR = TestKeys.generate(KeyAlgorithm.RSA);
  private static final int LONGEST = 256 - 32 - 2;

  @ParameterizedTest
  @FieldSource(PROVIDERS)
  void onlyTheStatedLengthVerifies(CryptoProvider provider) throws GeneralSecurityException {
    SignatureFunction pss = provider.signature(SignatureScheme.RSA_PSS_RSAE_SHA256).orElseThrow();
    PublicKeyInfo key = PublicKeyInfo.parse(PAIR.getPublic().getEncoded());
    for (int length : new int[] {0, 20, LONGEST}) {
      byte[] signature = sign(length);
      assertTrue(pss.verifyWithSaltLength(key, MESSAGE, signature, length));
      assertFalse(pss.verifyWithSaltLength(key, new byte[1], signature, length));
      assertFalse(pss.verifyWithSaltLength(key, MESSAGE, signature, length + 1));
      assertFalse(pss.verifyWithSaltLength(key, MESSAGE, signature, Integer.MAX_VALUE));
      assertFalse(pss.verify(key, MESSAGE, signature), "TLS takes only the length of a digest");
    }
    refused(
        CryptoException.class,
        "no salt of -1 bytes",
        () -> pss.verifyWithSaltLength(key, MESSAGE, sign(0), -1));
    SignatureFunction pkcs1 = provider.signature(SignatureScheme.RSA_PKCS1_SHA256).orElseThrow();
    refused(
        CryptoException.class,
        "no salt of 0 bytes",
        () -> pkcs1.verifyWithSaltLength(key, MESSAGE, sign(0), 0));
  }

  @ParameterizedTest
  @FieldSource(PROVIDERS)
  void theLeastLengthOfTheKeyHolds(CryptoProvider provider) throws GeneralSecurityException {
    SignatureFunction pss = provider.signature(SignatureScheme.RSA_PSS_PSS_SHA256).orElseThrow();
    RSAPublicKey numbers = (RSAPublicKey) PAIR.getPublic();
    var tied =
        new RSAPublicKeySpec(numbers.getModulus(), numbers.getPublicExponent(), parameters(64));
    PublicKeyInfo key =
        PublicKeyInfo.parse(KeyFactory.getInstance("RSASSA-PSS").generatePublic(tied).getEncoded());
    assertTrue(pss.verifyWithSaltLength(key, MESSAGE, sign(64), 64));
    refused(
        CryptoException.class,
        "with a salt of 63 bytes",
        () -> pss.verifyWithSaltLength(key, MESSAGE, sign(63), 63));
    refused(
        CryptoException.class, "with a salt of 32 bytes", () -> pss.verify(key, MESSAGE, sign(32)));
  }

  private static byte[] sign(int saltLength) throws GeneralSecurityException {
    Signature signer = Signature.getInstance("RSASSA-PSS");
    signer.setParameter(parameters(saltLength));
    signer.initSign(PAIR.getPrivate());
    signer.update(MESSAGE);
    return signer.sign();
  }

  private static PSSParameterSpec parameters(int saltLength) {
    return new PSSParameterSpec("SHA-256", "MGF1", MGF1ParameterSpec.SHA256, saltLength, 1);
  }
}
