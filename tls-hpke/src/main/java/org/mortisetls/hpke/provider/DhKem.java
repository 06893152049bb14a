package org.mortisetls.hpke.provider;

import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.crypto.DiffieHellman;
import org.mortisetls.api.crypto.Kem;
import org.mortisetls.api.error.ConfigException;
import org.mortisetls.api.hpke.KemId;
import org.mortisetls.hpke.internal.CurveKem;

/** DHKEM (RFC 9180 section 4.1) on one of the RFC's five curves. */
public final class DhKem {
  private DhKem() {}

  /**
   * Builds the KEM {@code id} from its curve, and its hash from {@code provider}.
   *
   * @throws ConfigException if {@code id} is no DHKEM, or the provider lacks the hash
   */
  public static Kem of(KemId id, DiffieHellman curve, CryptoProvider provider) {
    return new CurveKem(id, curve, CurveKem.kdfOn(id, provider));
  }
}
