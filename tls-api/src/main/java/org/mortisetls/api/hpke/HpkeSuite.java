package org.mortisetls.api.hpke;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;

/**
 * The three algorithms of an HPKE exchange.
 *
 * @param kem how the shared secret is agreed
 * @param kdf how keys are derived from it
 * @param aead how messages are sealed
 */
public record HpkeSuite(KemId kem, KdfId kdf, AeadId aead) {
  /** X25519, HKDF-SHA256 and ChaCha20-Poly1305, which every Mortise provider offers. */
  public static final HpkeSuite DEFAULT =
      new HpkeSuite(KemId.X25519, KdfId.HKDF_SHA256, AeadId.CHACHA20_POLY1305);

  /** Returns every pairing of {@code kdfs} and {@code aeads} under one KEM. */
  public static List<HpkeSuite> combinations(
      KemId kem, Collection<KdfId> kdfs, Collection<AeadId> aeads) {
    List<HpkeSuite> suites = new ArrayList<>();
    for (KdfId kdf : kdfs) {
      for (AeadId aead : aeads) {
        suites.add(new HpkeSuite(kem, kdf, aead));
      }
    }
    return List.copyOf(suites);
  }

  @Override
  public String toString() {
    return kem + "/" + kdf + "/" + aead;
  }
}
