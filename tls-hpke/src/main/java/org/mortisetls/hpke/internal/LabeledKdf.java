package org.mortisetls.hpke.internal;

import java.util.Optional;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.crypto.Primitive;
import org.mortisetls.api.hpke.KdfId;
import org.mortisetls.api.key.Secret;

/** The two labelled functions of RFC 9180 section 4. It is used from many threads at once. */
public interface LabeledKdf extends Primitive {
  /** Builds the KDF on a provider's hash, if it has that hash. */
  static Optional<LabeledKdf> find(KdfId id, CryptoProvider provider) {
    return id.hash().flatMap(provider::hash).map(Hkdf::new);
  }

  /** LabeledExtract. */
  Secret extract(byte[] suiteId, Secret salt, String label, byte[] inputKeyMaterial);

  /** LabeledExpand, for a length of 1 to 255 digests. */
  Secret expand(byte[] suiteId, Secret key, String label, byte[] info, int length);
}
