package org.mortisetls.core.internal.spi;

import org.mortisetls.api.key.Secret;

/**
 * Derives a short signal from the transcript so far, which only a holder of some secret can check.
 */
public interface TranscriptSignal {
  /**
   * Returns HKDF-Expand-Label(HKDF-Extract(0, secret), label, hash, length) under the negotiated
   * suite. The hash covers the transcript followed by {@code next}, which does not join it.
   */
  byte[] derive(Secret secret, String label, Message next, int length);
}
