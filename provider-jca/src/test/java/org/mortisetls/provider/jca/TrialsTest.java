package org.mortisetls.provider.jca;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.security.Key;
import java.security.MessageDigestSpi;
import java.security.Provider;
import java.security.ProviderException;
import java.security.SecureRandom;
import java.security.Security;
import java.security.spec.AlgorithmParameterSpec;
import java.util.List;
import javax.crypto.KeyAgreementSpi;
import javax.crypto.SecretKey;
import org.junit.jupiter.api.Test;
import org.mortisetls.api.HashAlgorithm;
import org.mortisetls.api.NamedGroup;
import org.mortisetls.api.SignatureScheme;

/** A JCA provider that lists an algorithm and then fails at it is passed over. */
class TrialsTest {
  @Test
  void aHashThatCannotBeReadWhileItGrows() {
    Provider token = new Bent("SunJCE").with("MessageDigest", "SHA-256", FragileDigest::new);
    assertEquals(List.of(), Jca.only(token).hashes());
    assertEquals(
        "JDK (SUN)", Jca.preferring(token).hash(HashAlgorithm.SHA_256).orElseThrow().library());
  }

  @Test
  void anAgreementThatKeepsItsResult() {
    Provider token = new Bent("SunEC").with("KeyAgreement", "ECDH", SecretiveAgreement::new);
    assertEquals(List.of(NamedGroup.X25519), Jca.only(token).groups());
  }

  @Test
  void aSignatureThatRefusesTheProvidersOwnKeys() {
    Provider.Service ecdsa =
        Security.getProvider("SunEC").getService("Signature", "SHA256withECDSA");
    Provider token =
        new Bent("SunRsaSign").with("Signature", "SHA256withRSA", () -> ecdsa.newInstance(null));
    List<SignatureScheme> all = Jca.only(new Bent("SunRsaSign")).signatureSchemes();
    assertEquals(9, all.size());
    assertEquals(
        all.stream().filter(scheme -> !scheme.equals(SignatureScheme.RSA_PKCS1_SHA256)).toList(),
        Jca.only(token).signatureSchemes());
  }

  /** As in a token that cannot save an operation's state, it is cloned only while it is empty. */
  private static final class FragileDigest extends MessageDigestSpi implements Cloneable {
    private boolean started;

    @Override
    protected void engineUpdate(byte input) {
      started = true;
    }

    @Override
    protected void engineUpdate(byte[] input, int offset, int length) {
      started = true;
    }

    @Override
    protected byte[] engineDigest() {
      return new byte[32];
    }

    @Override
    protected void engineReset() {
      started = false;
    }

    @Override
    public Object clone() throws CloneNotSupportedException {
      if (started) {
        throw new CloneNotSupportedException();
      }
      return super.clone();
    }
  }

  private static final class SecretiveAgreement extends KeyAgreementSpi {
    @Override
    protected void engineInit(Key key, SecureRandom random) {}

    @Override
    protected void engineInit(Key key, AlgorithmParameterSpec parameters, SecureRandom random) {}

    @Override
    protected Key engineDoPhase(Key key, boolean last) {
      return null;
    }

    @Override
    protected byte[] engineGenerateSecret() {
      throw new ProviderException("the secret stays in the token");
    }

    @Override
    protected int engineGenerateSecret(byte[] secret, int offset) {
      return engineGenerateSecret().length;
    }

    @Override
    protected SecretKey engineGenerateSecret(String algorithm) {
      throw new UnsupportedOperationException();
    }
  }
}
