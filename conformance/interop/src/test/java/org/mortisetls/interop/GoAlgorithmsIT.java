package org.mortisetls.interop;

import org.mortisetls.api.KeyAlgorithm;

class GoAlgorithmsIT extends ReportingPeerAlgorithms {
  GoAlgorithmsIT() {
    super(Peer.GO);
  }

  @Override
  boolean shares(Choice choice) {
    return !choice.usesMlDsa() && !choice.usesKey(KeyAlgorithm.RSA_PSS);
  }
}
