package org.mortisetls.jsse.internal;

import org.mortisetls.core.ServerConfig;
import org.mortisetls.core.trust.PeerVerifier;

/** What a server asks of its clients, in rising order. */
enum ClientAuth {
  NONE,
  WANTED,
  NEEDED;

  ClientAuth atLeast(ClientAuth floor) {
    return compareTo(floor) < 0 ? floor : this;
  }

  void ask(ServerConfig.Builder builder, PeerVerifier verifier) {
    if (this == NEEDED) {
      builder.requireClientCertificate(verifier);
    } else if (this == WANTED) {
      builder.requestClientCertificate(verifier);
    }
  }
}
