package org.mortisetls.api.crypto;

import java.security.PrivateKey;
import java.util.Optional;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.key.PublicKeyInfo;
import org.mortisetls.api.key.SigningKey;

/**
 * The service through which {@link CryptoProvider#find()} discovers a provider. Declare it with
 * {@code provides} for the module path, and in {@code META-INF/services} for the class path.
 */
public interface ProviderFactory {
  /** Returns the name that chooses this provider, such as {@code bc}. */
  String name();

  /** Ranks this provider when none is named. The highest wins: bc has 300, tink 200, jca 100. */
  default int priority() {
    return 0;
  }

  /** Builds the provider. Discovery calls this when the provider is first wanted. */
  CryptoProvider create();

  /**
   * Returns a way to sign with a JCA key that cannot be exported, if this module has one.
   *
   * @throws CryptoException if it has one, and that does not take this key
   */
  default Optional<SigningKey> opaqueKey(PrivateKey key, PublicKeyInfo publicKey)
      throws CryptoException {
    return Optional.empty();
  }
}
