package org.mortisetls.core.handshake;

import org.jspecify.annotations.Nullable;
import org.mortisetls.api.key.Secret;

/** Derives keying material from a finished handshake. It does not keep the connection in memory. */
public interface KeyExporter {
  /**
   * Derives keying material that both sides share (RFC 8446 section 7.5, RFC 5705).
   *
   * @param context may be null; only TLS 1.2 tells that from an empty one
   * @throws IllegalStateException if the connection has failed, which wipes the secret
   */
  Secret export(String label, byte @Nullable [] context, int length);
}
