package org.mortisetls.provider.jca;

import java.security.PrivateKey;
import java.security.Provider;
import java.security.PublicKey;
import java.util.List;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.key.PublicKeyInfo;
import org.mortisetls.api.key.SigningKey;
import org.mortisetls.provider.jca.internal.JcaAlgorithms;

/**
 * Builds a {@link CryptoProvider} from JCA providers. Each algorithm comes from the first of them
 * on which it works, and one that works on none is not offered. Log in to a token first, because a
 * provider other than the JDK's own must pass a real operation. Nothing is installed or registered.
 */
public final class Jca {
  private Jca() {}

  /** Uses the providers that are installed now, which by default are the JDK's. */
  public static CryptoProvider provider() {
    return preferring();
  }

  /** Uses {@code providers} where they can serve, and the installed ones for the rest. */
  public static CryptoProvider preferring(Provider... providers) {
    return JcaAlgorithms.beforeInstalled(List.of(providers)).provider();
  }

  /** Uses {@code providers} and no others. */
  public static CryptoProvider only(Provider... providers) {
    return new JcaAlgorithms(List.of(providers)).provider();
  }

  /**
   * Signs with a key that need not be exportable, such as one in a PKCS#11 token. Signing blocks
   * the calling thread.
   *
   * @param publicKey the matching public key, which tells the kind of key
   * @param providers tried before the installed providers; one that is installed need not be given
   * @throws CryptoException if no provider can sign with the key
   */
  public static SigningKey signingKey(PrivateKey key, PublicKey publicKey, Provider... providers)
      throws CryptoException {
    return JcaAlgorithms.beforeInstalled(List.of(providers))
        .signingKey(key, PublicKeyInfo.parse(publicKey.getEncoded()));
  }
}
