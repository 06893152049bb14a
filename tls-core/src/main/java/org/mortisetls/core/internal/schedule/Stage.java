package org.mortisetls.core.internal.schedule;

import org.mortisetls.api.key.Secret;

/** One secret on the left side of the key schedule's diagram (RFC 8446 section 7.1). */
public abstract sealed class Stage permits EarlySecret, HandshakeSecret, MainSecret {
  final Suite suite;
  final Secret secret;

  /** Runs HKDF-Extract, and wipes {@code salt}. */
  Stage(Suite suite, Secret salt, Secret input) {
    this.suite = suite;
    this.secret = suite.hash().extract(salt, input);
    salt.wipe();
  }

  public final Suite suite() {
    return suite;
  }

  /** Ends this stage: returns the salt of the next, and wipes the secret. */
  final Secret leave() {
    Secret salt = suite.derive(secret, "derived");
    wipe();
    return salt;
  }

  public final void wipe() {
    secret.wipe();
  }
}
