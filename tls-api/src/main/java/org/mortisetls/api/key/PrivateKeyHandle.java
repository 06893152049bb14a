package org.mortisetls.api.key;

import org.mortisetls.api.KeyAlgorithm;

/** A private key that need not be exportable: it may live in a token or a remote service. */
public interface PrivateKeyHandle {
  /** Returns the kind of key. */
  KeyAlgorithm algorithm();
}
