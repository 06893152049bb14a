package org.mortisetls.api.crypto;

import java.util.Optional;
import org.mortisetls.api.AeadAlgorithm;
import org.mortisetls.api.ProtocolVersion;
import org.mortisetls.api.key.Secret;

/** An authenticated cipher. */
public interface Aead extends Primitive {
  /** Returns which cipher this is. */
  AeadAlgorithm algorithm();

  /** Keys the cipher for one direction. The caller may wipe {@code key} once this returns. */
  AeadKey key(Secret key);

  /**
   * Keys the cipher for one direction of TLS records, whose nonces count up as {@code version}
   * prescribes. A FIPS module seals with GCM only where it can check that for itself.
   */
  default AeadKey recordKey(Secret key, ProtocolVersion version) {
    return key(key);
  }

  /** Keys this cipher's QUIC header protection (RFC 9001 section 5.4), if it has one. */
  default Optional<HeaderMask> headerMask(Secret key) {
    return Optional.empty();
  }
}
