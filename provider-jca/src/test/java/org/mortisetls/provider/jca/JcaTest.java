package org.mortisetls.provider.jca;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.security.InvalidKeyException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.KeyPairGeneratorSpi;
import java.security.NoSuchAlgorithmException;
import java.security.PrivateKey;
import java.security.Provider;
import java.security.PublicKey;
import java.security.SecureRandom;
import java.security.Security;
import java.security.Signature;
import java.security.SignatureException;
import java.security.SignatureSpi;
import java.security.interfaces.XECPrivateKey;
import java.security.spec.AlgorithmParameterSpec;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.api.NamedGroup;
import org.mortisetls.api.SignatureScheme;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.crypto.KeyExchange;
import org.mortisetls.api.crypto.KeyShare;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.hpke.KemId;
import org.mortisetls.api.key.PublicKeyInfo;
import org.mortisetls.api.key.SigningKey;
import org.mortisetls.fixtures.TestKeys;

class JcaTest {
  @Test
  void withoutEllipticCurvesNoneIsOffered() {
    CryptoProvider provider =
        Jca.only(Security.getProvider("SunJCE"), Security.getProvider("SunRsaSign"));
    assertEquals(List.of(), provider.groups());
    assertTrue(
        provider.signatureSchemes().stream().allMatch(scheme -> scheme.name().startsWith("rsa_")));
    assertEquals(9, provider.signatureSchemes().size());
    assertEquals(List.of(), provider.hpkeSuites());
  }

  @Test
  void firstProviderThatCanServeWins() {
    CryptoProvider provider = Jca.preferring(new Token(), TestKeys.BC);
    assertEquals(
        "BC", provider.signature(SignatureScheme.ECDSA_SECP256R1_SHA256).orElseThrow().library());
    assertEquals(SignatureScheme.standard(), provider.signatureSchemes());
    assertNull(Security.getProvider("BC"));
  }

  @Test
  void keyThatCannotBeExportedSignsThroughItsToken() throws Exception {
    KeyPair pair = TestKeys.generate(KeyAlgorithm.P_256);
    SigningKey key = Jca.signingKey(new TokenKey(pair.getPrivate()), pair.getPublic(), new Token());
    SignatureScheme scheme = SignatureScheme.ECDSA_SECP256R1_SHA256;
    assertEquals(List.of(scheme), key.schemes());
    byte[] signature = key.sign(scheme, new byte[9]).toCompletableFuture().get();
    PublicKeyInfo publicKey = PublicKeyInfo.parse(pair.getPublic().getEncoded());
    assertTrue(
        Jca.provider().signature(scheme).orElseThrow().verify(publicKey, new byte[9], signature));
  }

  @Test
  void keyWithoutItsTokenIsRefused() {
    KeyPair pair = TestKeys.generate(KeyAlgorithm.P_256);
    var refusal =
        assertThrows(
            CryptoException.class,
            () -> Jca.signingKey(new TokenKey(pair.getPrivate()), pair.getPublic()));
    assertEquals("no JCA provider can sign with this P-256 key", refusal.getMessage());
  }

  @Test
  void withoutEcdsaANistCurveServesTlsButNotHpke() {
    CryptoProvider provider =
        Jca.only(
            new Bent("SunEC").without("Signature"),
            Security.getProvider("SunJCE"),
            Security.getProvider("SUN"));
    assertEquals("Bent", provider.keyExchange(NamedGroup.SECP256R1).orElseThrow().library());
    // Finding the public half of a loaded key takes a signature.
    assertEquals(Optional.empty(), provider.hpke(KemId.P_256));
    assertTrue(provider.hpke(KemId.X25519).isPresent());
  }

  @Test
  void wipingAShareDestroysTheProvidersKey() {
    List<DestroyableKey> made = new ArrayList<>();
    Provider provider =
        new Bent("SunEC")
            .with(
                "KeyPairGenerator",
                "X25519",
                () -> new DestroyableKeys(KeyPairGenerator.getInstance("X25519"), made));
    KeyExchange exchange = Jca.only(provider).keyExchange(NamedGroup.X25519).orElseThrow();
    made.clear();
    KeyShare share = exchange.offer(new SecureRandom());
    assertFalse(made.get(0).isDestroyed());
    share.wipe();
    assertTrue(made.get(0).isDestroyed());
  }

  private static final class DestroyableKeys extends KeyPairGeneratorSpi {
    private final KeyPairGenerator real;
    private final List<DestroyableKey> made;

    DestroyableKeys(KeyPairGenerator real, List<DestroyableKey> made) {
      this.real = real;
      this.made = made;
    }

    @Override
    public void initialize(int size, SecureRandom random) {}

    @Override
    public KeyPair generateKeyPair() {
      KeyPair pair = real.generateKeyPair();
      var key = new DestroyableKey((XECPrivateKey) pair.getPrivate(), new AtomicBoolean());
      made.add(key);
      return new KeyPair(pair.getPublic(), key);
    }
  }

  private record DestroyableKey(XECPrivateKey real, AtomicBoolean destroyed)
      implements XECPrivateKey {
    @Override
    public Optional<byte[]> getScalar() {
      return real.getScalar();
    }

    @Override
    public AlgorithmParameterSpec getParams() {
      return real.getParams();
    }

    @Override
    public String getAlgorithm() {
      return real.getAlgorithm();
    }

    @Override
    public String getFormat() {
      return real.getFormat();
    }

    @Override
    public byte[] getEncoded() {
      return real.getEncoded();
    }

    @Override
    public void destroy() {
      destroyed.set(true);
    }

    @Override
    public boolean isDestroyed() {
      return destroyed.get();
    }
  }

  private record TokenKey(PrivateKey hidden) implements PrivateKey {
    @Override
    public String getAlgorithm() {
      return "EC";
    }

    @Override
    public String getFormat() {
      return null;
    }

    @Override
    public byte[] getEncoded() {
      return null;
    }
  }

  /** Signs with its own keys and does nothing else, as a smart card would. */
  private static final class Token extends Provider {
    Token() {
      super("Token", "1", "A stand-in for PKCS#11");
      putService(
          new Service(
              this, "Signature", "SHA256withECDSA", TokenSignature.class.getName(), null, null) {
            @Override
            public Object newInstance(Object parameter) throws NoSuchAlgorithmException {
              return new TokenSignature(Signature.getInstance("SHA256withECDSA"));
            }
          });
    }
  }

  private static final class TokenSignature extends SignatureSpi {
    private final Signature inside;

    TokenSignature(Signature inside) {
      this.inside = inside;
    }

    @Override
    protected void engineInitSign(PrivateKey key) throws InvalidKeyException {
      inside.initSign(((TokenKey) key).hidden);
    }

    @Override
    protected void engineUpdate(byte next) throws SignatureException {
      inside.update(next);
    }

    @Override
    protected void engineUpdate(byte[] bytes, int offset, int length) throws SignatureException {
      inside.update(bytes, offset, length);
    }

    @Override
    protected byte[] engineSign() throws SignatureException {
      return inside.sign();
    }

    @Override
    protected void engineInitVerify(PublicKey key) {
      throw new UnsupportedOperationException();
    }

    @Override
    protected boolean engineVerify(byte[] signature) {
      throw new UnsupportedOperationException();
    }

    @Override
    @SuppressWarnings("deprecation")
    protected void engineSetParameter(String name, Object value) {
      throw new UnsupportedOperationException();
    }

    @Override
    @SuppressWarnings("deprecation")
    protected Object engineGetParameter(String name) {
      throw new UnsupportedOperationException();
    }
  }
}
