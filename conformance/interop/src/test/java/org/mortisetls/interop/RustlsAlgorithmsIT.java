package org.mortisetls.interop;

import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.api.NamedGroup;

class RustlsAlgorithmsIT extends ReportingPeerAlgorithms {

  RustlsAlgorithmsIT() {
    super(Peer.RUSTLS);
  }

  @Override
  boolean shares(Choice choice) {
    return !choice.group().equals(NamedGroup.SECP521R1)
        && !choice.usesMlDsa()
        && !choice.usesKey(KeyAlgorithm.RSA_PSS);
  }
}
