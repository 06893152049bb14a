package org.mortisetls.conformance;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.math.BigInteger;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.interfaces.ECPrivateKey;
import java.security.interfaces.EdECPrivateKey;
import java.security.interfaces.RSAPrivateCrtKey;
import java.security.spec.ECGenParameterSpec;
import java.util.HexFormat;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.api.SignatureScheme;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.key.PrivateKeyInfo;
import org.mortisetls.api.key.PublicKeyInfo;
import org.mortisetls.api.key.Secret;
import org.mortisetls.api.provider.KeyContents;
import org.mortisetls.fixtures.TestKeys;

/** What a provider's author reads out of a key is what the JDK put in. */
class KeyContentsTest {
  private static PrivateKeyInfo info(KeyPair pair) throws CryptoException {
    return PrivateKeyInfo.parse(pair.getPrivate().getEncoded());
  }

  @Test
  void scalars() throws GeneralSecurityException {
    var generator = KeyPairGenerator.getInstance("EC");
    generator.initialize(new ECGenParameterSpec("secp521r1"));
    KeyPair nist = generator.generateKeyPair();
    Secret scalar = KeyContents.scalar(info(nist));
    assertEquals(66, scalar.length());
    assertEquals(
        ((ECPrivateKey) nist.getPrivate()).getS(), new BigInteger(1, scalar.exposeSecret()));
    KeyPair edwards = KeyPairGenerator.getInstance("Ed25519").generateKeyPair();
    assertArrayEquals(
        ((EdECPrivateKey) edwards.getPrivate()).getBytes().orElseThrow(),
        KeyContents.scalar(info(edwards)).exposeSecret());
  }

  @Test
  void rsaNumbersIfTheKeyFitsTheScheme() throws CryptoException {
    KeyPair pair = TestKeys.rsa(KeyAlgorithm.RSA, 1024);
    var expected = (RSAPrivateCrtKey) pair.getPrivate();
    PublicKeyInfo publicKey = PublicKeyInfo.parse(pair.getPublic().getEncoded());
    assertEquals(
        expected.getPrimeP(),
        KeyContents.rsa(info(pair), SignatureScheme.RSA_PKCS1_SHA256).getPrimeP());
    assertEquals(
        expected.getModulus(),
        KeyContents.rsa(publicKey, SignatureScheme.RSA_PSS_RSAE_SHA256).getModulus());
    assertThrows(
        CryptoException.class,
        () -> KeyContents.rsa(publicKey, SignatureScheme.RSA_PSS_RSAE_SHA512));
    assertThrows(
        CryptoException.class,
        () -> KeyContents.rsa(publicKey, SignatureScheme.RSA_PSS_PSS_SHA256));
    assertThrows(CryptoException.class, () -> KeyContents.scalar(info(pair)));
  }

  /** RFC 9881 section 6 tags a seed with [0], and leaves an expanded key an octet string. */
  @Test
  void mlDsaForms() throws CryptoException {
    PrivateKeyInfo seeded = mlDsa("8020" + "07".repeat(32));
    assertEquals(
        Optional.of(Secret.wrap(HexFormat.of().parseHex("07".repeat(32)))),
        KeyContents.mlDsaSeed(seeded));
    assertEquals(Optional.empty(), KeyContents.mlDsaExpandedKey(seeded));
    PrivateKeyInfo expanded = mlDsa("04820a00" + "07".repeat(2560));
    assertEquals(Optional.empty(), KeyContents.mlDsaSeed(expanded));
    assertEquals(2560, KeyContents.mlDsaExpandedKey(expanded).orElseThrow().length());
  }

  private static PrivateKeyInfo mlDsa(String hex) {
    return PrivateKeyInfo.of(KeyAlgorithm.ML_DSA_44, Secret.wrap(HexFormat.of().parseHex(hex)));
  }
}
