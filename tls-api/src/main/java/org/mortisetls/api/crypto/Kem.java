package org.mortisetls.api.crypto;

import java.security.SecureRandom;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.hpke.KemId;
import org.mortisetls.api.key.Secret;

/**
 * The bare KEM of RFC 9180 section 4, of which tls-hpke makes an {@link HpkeKem}. The caller has
 * checked that lengths are the KEM's.
 */
public interface Kem extends Primitive {
  /** A key pair, used from many threads at once. */
  interface Key {
    /** SerializePublicKey. */
    byte[] publicKey();

    /** SerializePrivateKey. */
    Secret privateKey();

    /** Decap, or AuthDecap if {@code senderKey} is given. */
    Secret decapsulate(byte[] enc, byte @Nullable [] senderKey) throws CryptoException;

    /** AuthEncap, which is called only if the KEM's id declares it. */
    default Encapsulation authEncapsulate(byte[] receiverKey, SecureRandom random)
        throws CryptoException {
      throw new CryptoException("this KEM has no Auth mode");
    }

    /** Overwrites the private key, as far as the library allows. */
    void wipe();
  }

  /** Returns which KEM this is. */
  KemId id();

  /** DeriveKeyPair. */
  Key derive(Secret inputKeyMaterial) throws CryptoException;

  /** DeserializePrivateKey. The caller may wipe {@code privateKey} once this returns. */
  Key load(Secret privateKey) throws CryptoException;

  /** Encap. */
  Encapsulation encapsulate(byte[] receiverKey, SecureRandom random) throws CryptoException;
}
