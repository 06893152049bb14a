package org.mortisetls.api.crypto;

import org.mortisetls.api.key.Secret;

/** A shared secret, and the bytes from which the holder of the private key derives it too. */
public final class Encapsulation {
  private final byte[] ciphertext;
  private final Secret secret;

  /** Takes ownership of both arguments. */
  public Encapsulation(byte[] ciphertext, Secret secret) {
    this.ciphertext = ciphertext;
    this.secret = secret;
  }

  /** Returns the bytes to send. */
  public byte[] ciphertext() {
    return ciphertext.clone();
  }

  /** Returns the shared secret. */
  public Secret secret() {
    return secret;
  }
}
