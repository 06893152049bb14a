package org.mortisetls.core.internal.schedule;

import org.mortisetls.api.internal.Bytes;
import org.mortisetls.api.key.Secret;

/** One secret on the left side of the key schedule's diagram (RFC 8446 section 7.1). */
public abstract sealed class Stage permits EarlySecret, HandshakeSecret, MainSecret {
  final Suite suite;
  final Secret secret;
  private byte[] lastLabel = Bytes.EMPTY;

  Stage(Suite suite, Secret secret) {
    this.suite = suite;
    this.secret = secret;
  }

  public final Suite suite() {
    return suite;
  }

  /** Derive-Secret. The labels of a stage come in pairs of one size, which share an array. */
  final Secret derive(String label, Transcript transcript) {
    lastLabel =
        Suite.hkdfLabel(label, transcript.hash(suite.hash()), suite.hashLength(), lastLabel);
    return Suite.expand(suite.hash(), secret, lastLabel, suite.hashLength());
  }

  /** Ends this stage, and returns the secret of the next, which {@code input} feeds. */
  final Secret leave(Secret input) {
    Secret salt = suite.salt(secret);
    wipe();
    Secret next = suite.hash().extract(salt, input);
    salt.wipe();
    return next;
  }

  public final void wipe() {
    secret.wipe();
  }
}
