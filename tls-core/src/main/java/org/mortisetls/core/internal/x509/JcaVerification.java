package org.mortisetls.core.internal.x509;

import java.io.IOException;
import java.security.AlgorithmParameters;
import java.security.InvalidAlgorithmParameterException;
import java.security.InvalidKeyException;
import java.security.NoSuchAlgorithmException;
import java.security.NoSuchProviderException;
import java.security.Provider;
import java.security.PublicKey;
import java.security.Security;
import java.security.Signature;
import java.security.SignatureException;
import java.security.spec.InvalidParameterSpecException;
import java.security.spec.PSSParameterSpec;
import org.jspecify.annotations.Nullable;

/**
 * The {@code verify} methods that the JDK's types promise to an application which holds one of our
 * certificates or CRLs. No verdict of ours comes through here.
 */
final class JcaVerification {
  private static final String PSS = "RSASSA-PSS";

  private final Signature engine;

  JcaVerification(String algorithm, byte @Nullable [] parameters, @Nullable Provider provider)
      throws NoSuchAlgorithmException, SignatureException {
    engine =
        provider == null
            ? Signature.getInstance(algorithm)
            : Signature.getInstance(algorithm, provider);
    if (algorithm.equals(PSS) && parameters != null) {
      try {
        AlgorithmParameters pss = AlgorithmParameters.getInstance(PSS);
        pss.init(parameters);
        engine.setParameter(pss.getParameterSpec(PSSParameterSpec.class));
      } catch (IOException | InvalidParameterSpecException | InvalidAlgorithmParameterException e) {
        throw new SignatureException("the parameters of the signature are unusable", e);
      }
    }
  }

  static @Nullable Provider provider(@Nullable String name) throws NoSuchProviderException {
    if (name == null || name.isEmpty()) {
      return null;
    }
    Provider provider = Security.getProvider(name);
    if (provider == null) {
      throw new NoSuchProviderException("no such provider: " + name);
    }
    return provider;
  }

  void verify(PublicKey key, byte[] data, byte[] signature)
      throws InvalidKeyException, SignatureException {
    engine.initVerify(key);
    engine.update(data);
    if (!engine.verify(signature)) {
      throw new SignatureException("the signature does not match");
    }
  }
}
