package org.mortisetls.bench;

import java.util.Optional;
import org.mortisetls.api.NamedGroup;

/** The handshakes that are compared. In the first two, every stack does the same work. */
enum Kind implements Case {
  /** Each server in turn shows a certificate that the client does not remember. */
  AFRESH("Full, new certificate"),
  RESUMED("Resumed"),
  /** The server shows a certificate that the client has verified before, and may remember. */
  FULL("Full, known certificate"),
  HYBRID("Hybrid"),
  RSA("RSA-2048"),
  MUTUAL("Mutual TLS");

  private final String title;

  Kind(String title) {
    this.title = title;
  }

  @Override
  public String title() {
    return title;
  }

  @Override
  public Work prepare(Stack stack, Pki pki) throws Exception {
    return stack.isFloor()
        ? new Floor.OfHandshake(stack.provider(), this, pki)
        : new Handshakes(new Network(stack, this, pki), stack.isBoringSsl());
  }

  @Override
  public Optional<Kind> handshake() {
    return Optional.of(this);
  }

  NamedGroup group() {
    return this == HYBRID ? NamedGroup.X25519MLKEM768 : NamedGroup.X25519;
  }
}
