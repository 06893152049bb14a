package org.mortisetls.core.trust;

import org.mortisetls.core.internal.x509.Usage;

/**
 * What a handshake does with a leaf's key, as a key usage bit (RFC 5280 section 4.2.1.3). It may
 * gain constants.
 */
public enum KeyUse {
  /** The key signs the handshake. */
  DIGITAL_SIGNATURE(Usage.DIGITAL_SIGNATURE, "digitalSignature"),
  /** A secret is encapsulated to the key, as with ML-KEM. */
  KEY_ENCIPHERMENT(Usage.KEY_ENCIPHERMENT, "keyEncipherment"),
  /** The key takes part in Diffie-Hellman. */
  KEY_AGREEMENT(Usage.KEY_AGREEMENT, "keyAgreement");

  private final int bit;
  private final String bitName;

  KeyUse(int bit, String bitName) {
    this.bit = bit;
    this.bitName = bitName;
  }

  /** Tells whether the use is allowed. A raw key, or a leaf without the extension, allows all. */
  public boolean allowedBy(Credential credential) {
    return credential.chain().isEmpty() || Usage.allows(credential.chain().get(0), bit);
  }

  String bitName() {
    return bitName;
  }
}
