package org.mortisetls.core.handshake;

/**
 * A protection of TLS 1.2 that a config can give up for the sake of an old peer. None affects TLS
 * 1.3. It may gain constants.
 */
public enum LegacyTls12 {
  /**
   * Accepts peers without the extended master secret, and so the attacks that RFC 7627 describes.
   * Such a connection has no exporter.
   */
  NO_EXTENDED_MASTER_SECRET,
  /** Resumes sessions that were made without the extended master secret (RFC 7627 section 5.3). */
  RESUMPTION_WITHOUT_EXTENDED_MASTER_SECRET,
  /**
   * Neither offers the extended master secret nor agrees to it, for peers that get it wrong. This
   * implies {@link #NO_EXTENDED_MASTER_SECRET}.
   */
  OMIT_EXTENDED_MASTER_SECRET,
  /** Accepts servers without renegotiation_info, and so the attack that RFC 5746 describes. */
  NO_RENEGOTIATION_INFO,
  /**
   * Goes on sending when a key reaches its cipher's usage limit, which is 256 GiB for AES-GCM (RFC
   * 9325 section 4.4). TLS 1.2 could change the key only by renegotiation.
   */
  KEY_USE_BEYOND_LIMIT
}
