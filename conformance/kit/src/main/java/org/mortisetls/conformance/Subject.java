package org.mortisetls.conformance;

import java.util.Optional;
import java.util.function.Function;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.api.crypto.CryptoProvider;

/** The provider under test, and what the checks may lean on. */
record Subject(
    CryptoProvider provider,
    CryptoProvider reference,
    Function<KeyAlgorithm, Optional<KeyPairInfo>> keys) {
  KeyPairInfo keyPair(KeyAlgorithm algorithm) {
    return Checklist.need(
        keys.apply(algorithm), "override keyPair to supply " + algorithm + " keys");
  }

  <T> T fromReference(Function<CryptoProvider, Optional<T>> lookUp) {
    return Checklist.need(lookUp.apply(reference), "the reference provider lacks it");
  }
}
