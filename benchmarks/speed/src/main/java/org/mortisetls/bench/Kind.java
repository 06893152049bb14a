package org.mortisetls.bench;

import org.mortisetls.api.NamedGroup;

/** The handshakes that are compared. */
public enum Kind {
  /** The server shows a certificate that the client has verified before, and may remember. */
  FULL("full handshake", "Full, known certificate"),
  /** Each server in turn shows a certificate that the client does not remember. */
  AFRESH("full handshake, chain verified afresh", "Full, new certificate"),
  RESUMED("resumed handshake", "Resumed"),
  HYBRID("hybrid handshake", "Hybrid, known certificate");

  final String label;
  final String title;

  Kind(String label, String title) {
    this.label = label;
    this.title = title;
  }

  NamedGroup group() {
    return this == HYBRID ? NamedGroup.X25519MLKEM768 : NamedGroup.X25519;
  }
}
