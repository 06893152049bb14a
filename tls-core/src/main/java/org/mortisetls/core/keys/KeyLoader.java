package org.mortisetls.core.keys;

import java.util.Optional;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.key.PrivateKeyHandle;
import org.mortisetls.api.key.PrivateKeyInfo;
import org.mortisetls.core.trust.Credential;

/**
 * The step from a private key as read to a handle that works with it. {@link Identity#load(Path,
 * Path, char[], KeyLoader)} takes one for kinds of key that do not sign.
 */
@FunctionalInterface
public interface KeyLoader {
  /** Returns the loader of keys that sign, for another loader to fall back on. */
  static KeyLoader signing(CryptoProvider provider) {
    return new SigningKeyLoader(provider);
  }

  /**
   * Loads {@code key} and proves that it belongs to {@code credential}, whose key is of the same
   * kind. The caller wipes {@code key} afterwards.
   *
   * @return the handle, or empty if the two keys are not a pair
   * @throws CryptoException if the key is invalid, unsupported, or not allowed this use
   */
  Optional<PrivateKeyHandle> load(Credential credential, PrivateKeyInfo key) throws CryptoException;
}
