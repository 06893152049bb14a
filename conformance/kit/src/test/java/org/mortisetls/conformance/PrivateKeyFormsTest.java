package org.mortisetls.conformance;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.mortisetls.conformance.HpkeApiTest.refused;
import static org.mortisetls.conformance.KnownAnswers.MESSAGE;

import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.spec.MGF1ParameterSpec;
import java.security.spec.PSSParameterSpec;
import java.security.spec.RSAKeyGenParameterSpec;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.ExecutionException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.api.SignatureScheme;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.hpke.AeadId;
import org.mortisetls.api.hpke.HpkeSuite;
import org.mortisetls.api.hpke.KdfId;
import org.mortisetls.api.hpke.KemId;
import org.mortisetls.api.internal.DerWriter;
import org.mortisetls.api.internal.algorithm.Curve;
import org.mortisetls.api.key.PrivateKeyInfo;
import org.mortisetls.api.key.PublicKeyInfo;
import org.mortisetls.api.key.Secret;
import org.mortisetls.api.key.SigningKey;
import org.mortisetls.fixtures.TestKeys;
import org.mortisetls.fixtures.Vectors;
import org.mortisetls.hpke.Hpke;
import org.mortisetls.hpke.HpkePrivateKey;
import org.mortisetls.hpke.HpkePublicKey;

/** Private keys as other software writes them. */
class PrivateKeyFormsTest {
  private static final List<String> FORMS = List.of("seed", "expanded", "both");

  @ParameterizedTest
  @ValueSource(strings = {"ML-DSA-44", "ML-DSA-65", "ML-DSA-87"})
  void publishedMlDsaKeysSignInEveryForm(String name) throws Exception {
    PublicKeyInfo publicKey = PublicKeyInfo.parse(pem("ml-dsa-x509/" + name + ".pub"));
    for (String form : FORMS) {
      SigningKey key =
          Providers.BC.signingKey(
              PrivateKeyInfo.parse(pem("ml-dsa-x509/" + name + "-" + form + ".priv")));
      SignatureScheme scheme = key.schemes().get(0);
      byte[] signature = key.sign(scheme, MESSAGE).toCompletableFuture().get();
      assertTrue(
          Providers.BC.signature(scheme).orElseThrow().verify(publicKey, MESSAGE, signature), form);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"ML-KEM-512", "ML-KEM-768", "ML-KEM-1024"})
  void publishedMlKemKeysOpenInEveryForm(String name) throws Exception {
    HpkePublicKey publicKey =
        HpkePublicKey.of(PublicKeyInfo.parse(pem("ml-kem-x509/" + name + ".pub")));
    Hpke hpke =
        Hpke.create(
            new HpkeSuite(publicKey.kem(), KdfId.HKDF_SHA256, AeadId.AES_128_GCM), Providers.BC);
    String prefix = "ml-kem-x509/" + name + "-";
    for (String form : FORMS) {
      HpkePrivateKey key =
          HpkePrivateKey.of(PrivateKeyInfo.parse(pem(prefix + form + ".priv")), Providers.BC);
      assertArrayEquals(MESSAGE, hpke.open(key, hpke.seal(publicKey, MESSAGE)), form);
      assertArrayEquals(
          pem(prefix + form.replace("both", "seed") + ".priv"),
          key.toPrivateKeyInfo().encoded().exposeSecret(),
          form);
    }
    byte[] both = pem(prefix + "both.priv");
    refused(
        CryptoException.class,
        "disagree",
        () ->
            HpkePrivateKey.of(
                PrivateKeyInfo.parse(KnownAnswers.flipped(both, both.length - 1)), Providers.BC));
    byte[] expanded = pem(prefix + "expanded.priv");
    refused(
        CryptoException.class,
        "is invalid",
        () ->
            HpkePrivateKey.of(
                PrivateKeyInfo.parse(KnownAnswers.flipped(expanded, expanded.length - 40)),
                Providers.BC));
  }

  @Test
  void aCombinedMlKemKeyLoadsWhereTheLibraryTakesOnlySeeds() throws Exception {
    CryptoProvider jdk = CryptoProvider.find("jca");
    assumeTrue(jdk.hpke(KemId.ML_KEM_768).isPresent(), "this JDK has no ML-KEM");
    byte[] both = pem("ml-kem-x509/ML-KEM-768-both.priv");
    assertEquals(
        PublicKeyInfo.parse(pem("ml-kem-x509/ML-KEM-768.pub")),
        HpkePrivateKey.of(PrivateKeyInfo.parse(both), jdk).publicKey().toPublicKeyInfo());
    for (int fromEnd : new int[] {1, 100}) { // z, and the public key
      byte[] inconsistent = KnownAnswers.flipped(both, both.length - fromEnd);
      refused(
          CryptoException.class,
          "disagree",
          () -> HpkePrivateKey.of(PrivateKeyInfo.parse(inconsistent), jdk));
    }
  }

  @Test
  void ecdsaKeyOffersItsOwnSchemeFirst() throws CryptoException {
    assertEquals(
        "[ecdsa_secp384r1_sha384, ecdsa_secp256r1_sha256, ecdsa_secp521r1_sha512]",
        Providers.BC
            .signingKey(StandardKeys.of(KeyAlgorithm.P_384).orElseThrow().privateKey())
            .schemes()
            .toString());
  }

  @Test
  void smallRsaKeyLeavesOutPssWithSha512() throws CryptoException {
    for (CryptoProvider provider : Providers.ALL) {
      SigningKey key = provider.signingKey(privateHalf(TestKeys.rsa(KeyAlgorithm.RSA, 1024)));
      assertEquals(
          "[rsa_pss_rsae_sha256, rsa_pss_rsae_sha384, rsa_pkcs1_sha256, rsa_pkcs1_sha384, rsa_pkcs1_sha512]",
          key.schemes().toString());
      refused(
          ExecutionException.class,
          "cannot sign with rsa_pss_rsae_sha512",
          () -> key.sign(SignatureScheme.RSA_PSS_RSAE_SHA512, MESSAGE).toCompletableFuture().get());
    }
  }

  @Test
  void pssKeyKeepsToItsParameters() throws GeneralSecurityException {
    KeyPair tied = pssKey(MGF1ParameterSpec.SHA384, 48);
    for (CryptoProvider provider : Providers.ALL) {
      assertEquals(
          List.of(SignatureScheme.RSA_PSS_PSS_SHA384),
          provider.signingKey(privateHalf(tied)).schemes());
      PublicKeyInfo publicKey = PublicKeyInfo.parse(tied.getPublic().getEncoded());
      refused(
          CryptoException.class,
          "forbid",
          () ->
              provider
                  .signature(SignatureScheme.RSA_PSS_PSS_SHA256)
                  .orElseThrow()
                  .verify(publicKey, MESSAGE, new byte[128]));
    }
    for (KeyPair unfit :
        List.of(pssKey(MGF1ParameterSpec.SHA256, 48), pssKey(MGF1ParameterSpec.SHA384, 49))) {
      refused(CryptoException.class, "forbid", () -> Providers.BC.signingKey(privateHalf(unfit)));
    }
  }

  @Test
  void unusableKeysAreRefusedWithTheirCause() {
    byte[] rsa =
        StandardKeys.of(KeyAlgorithm.RSA).orElseThrow().privateKey().encoded().exposeSecret();
    for (CryptoProvider provider : Providers.ALL) {
      refused(
          CryptoException.class,
          "do not belong together",
          () ->
              provider.signingKey(PrivateKeyInfo.parse(KnownAnswers.flipped(rsa, rsa.length - 1))));
      refused(
          CryptoException.class,
          "cannot sign with X25519 keys",
          () -> provider.signingKey(Hpke.create().generateKey().toPrivateKeyInfo()));
      refused(
          CryptoException.class,
          "",
          () -> provider.signingKey(Curve.P_256.wrap(Secret.wrap(new byte[32]))));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "2047, 2, 3, modulus",
    "16384, 1, 3, modulus",
    "2047, 1, 1, exponent",
    "2047, 1, 4, exponent",
    "2047, 1, 18446744073709551617, exponent",
    "255, 1, 3, too small"
  })
  void unsoundRsaPublicKeysAreRefused(int topBit, int low, BigInteger exponent, String cause) {
    BigInteger modulus = BigInteger.valueOf(low).setBit(topBit);
    PublicKeyInfo key =
        PublicKeyInfo.of(
            KeyAlgorithm.RSA,
            DerWriter.sequence(DerWriter.integer(modulus), DerWriter.integer(exponent)));
    for (CryptoProvider provider : Providers.ALL) {
      refused(
          CryptoException.class,
          cause,
          () ->
              provider
                  .signature(SignatureScheme.RSA_PKCS1_SHA256)
                  .orElseThrow()
                  .verify(key, MESSAGE, new byte[256]));
    }
  }

  private static KeyPair pssKey(MGF1ParameterSpec mask, int saltLength)
      throws GeneralSecurityException {
    KeyPairGenerator generator = KeyPairGenerator.getInstance("RSASSA-PSS");
    generator.initialize(
        new RSAKeyGenParameterSpec(
            1024,
            RSAKeyGenParameterSpec.F4,
            new PSSParameterSpec("SHA-384", "MGF1", mask, saltLength, 1)));
    return generator.generateKeyPair();
  }

  private static PrivateKeyInfo privateHalf(KeyPair pair) throws CryptoException {
    return PrivateKeyInfo.parse(pair.getPrivate().getEncoded());
  }

  private static byte[] pem(String vector) throws IOException {
    return Base64.getMimeDecoder()
        .decode(Files.readString(Vectors.path(vector)).replaceAll("-----[A-Z ]+-----", ""));
  }
}
