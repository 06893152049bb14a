package org.mortisetls.api.internal.jca;

import java.security.PrivateKey;
import java.util.ServiceLoader;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.key.PrivateKeyInfo;
import org.mortisetls.api.key.PublicKeyInfo;
import org.mortisetls.api.key.SigningKey;

/** Turns a JCA key into one that the engine signs with. */
public final class JcaPrivateKeys {
  private JcaPrivateKeys() {}

  /**
   * Loads a key into {@code provider}. One that cannot be exported, as in a PKCS#11 token, stays
   * where it is and signs through the installed JCA providers, on the calling thread.
   */
  public static SigningKey load(PrivateKey key, PublicKeyInfo publicKey, CryptoProvider provider)
      throws CryptoException {
    byte[] encoded = "PKCS#8".equals(key.getFormat()) ? key.getEncoded() : null;
    if (encoded == null) {
      return opaqueKeys().signingKey(key, publicKey);
    }
    PrivateKeyInfo exported = PrivateKeyInfo.parse(encoded);
    try {
      return provider.signingKey(exported);
    } finally {
      exported.wipe(); // Not the array too: some keys hand out their own.
    }
  }

  private static OpaqueKeys opaqueKeys() throws CryptoException {
    return ServiceLoader.load(OpaqueKeys.class, OpaqueKeys.class.getClassLoader())
        .findFirst()
        .orElseThrow(
            () ->
                new CryptoException(
                    "the key cannot be exported; to sign with it, add the artifact org.mortisetls:provider-jca"));
  }
}
