package org.mortisetls.core.internal.record;

import java.util.Map;
import org.mortisetls.api.AeadAlgorithm;
import org.mortisetls.core.internal.schedule.Epoch;

/**
 * How many bytes one traffic key may protect.
 *
 * @param configured the limits that the config sets for TLS 1.3, by cipher
 * @param bindsTls12 whether a TLS 1.2 key, which cannot be updated, stops at its cipher's limit
 */
public record KeyLimits(Map<AeadAlgorithm, Long> configured, boolean bindsTls12) {
  static final KeyLimits DEFAULT = new KeyLimits(Map.of(), true);

  /**
   * SunJSSE asks for an update with every record that it reads past 2^37 bytes. If we only write,
   * those requests pile up unread until both sides block. So we update well before that.
   */
  private static final long UPDATE_AFTER = 1L << 36;

  /** Returns how much a key may seal (RFC 8446 section 5.5). */
  long sending(RecordCipher cipher) {
    AeadAlgorithm aead = cipher.suite.id().aead();
    long records = Math.min(aead.recordLimit(), Long.MAX_VALUE / Records.LARGEST_CONTENT);
    long safe = Math.max(2, records) * Records.LARGEST_CONTENT;
    if (cipher instanceof Tls13Cipher) {
      return Math.min(safe, Math.min(UPDATE_AFTER, configured.getOrDefault(aead, safe)));
    }
    return bindsTls12 ? safe : Long.MAX_VALUE;
  }

  /** Returns how much a key may open before we ask the peer to update it. */
  long receiving(RecordCipher cipher) {
    return cipher instanceof Tls13Cipher tls13 && tls13.epoch() == Epoch.APPLICATION
        ? configured.getOrDefault(cipher.suite.id().aead(), Long.MAX_VALUE)
        : Long.MAX_VALUE;
  }
}
