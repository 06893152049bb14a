package org.mortisetls.core.internal.schedule;

import org.jspecify.annotations.Nullable;
import org.mortisetls.api.key.Secret;

/** Derives keying material from a finished handshake. */
public interface Exporter {
  Secret export(String label, byte @Nullable [] context, int length);

  /** The exporter of RFC 8446 section 7.5. */
  static Exporter tls13(Suite suite, Secret exporterSecret) {
    return (label, context, length) -> {
      Secret labelled = suite.derive(exporterSecret, label);
      byte[] contextHash = context == null ? suite.hash().hash() : suite.hash().hash(context);
      Secret material = Suite.expandLabel(suite.hash(), labelled, "exporter", contextHash, length);
      labelled.wipe();
      return material;
    };
  }
}
