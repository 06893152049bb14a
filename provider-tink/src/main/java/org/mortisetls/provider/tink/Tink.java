package org.mortisetls.provider.tink;

import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.provider.tink.internal.TinkFactory;

/** Builds a {@link CryptoProvider} on Tink. Nothing is registered with Tink or the JCA. */
public final class Tink {
  private Tink() {}

  /**
   * Takes HPKE, X25519, Ed25519 and ChaCha20-Poly1305 from Tink, and the rest from the JDK. {@link
   * CryptoProvider#offers()} says which is which.
   *
   * @throws org.mortisetls.api.error.ConfigException if Tink is older than 1.16.0
   */
  public static CryptoProvider provider() {
    return new TinkFactory().create();
  }
}
