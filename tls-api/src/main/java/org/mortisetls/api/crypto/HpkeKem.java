package org.mortisetls.api.crypto;

import java.security.SecureRandom;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.hpke.HpkeContext;
import org.mortisetls.api.hpke.HpkeSetup;
import org.mortisetls.api.hpke.HpkeSuite;
import org.mortisetls.api.hpke.KemId;
import org.mortisetls.api.key.Secret;

/**
 * RFC 9180 on one KEM, with every KDF and cipher that the library can pair with it. The caller has
 * checked that the suite is declared, that the KEM has the mode, and that lengths are the KEM's.
 */
public interface HpkeKem extends Primitive {
  /** A loaded key pair, used from many threads at once. */
  interface Key {
    /** Returns the serialised public key. */
    byte[] publicKey();

    /** Returns the serialised private key, unless the key was loaded in its expanded form. */
    Optional<Secret> privateKey();

    /** Returns ML-KEM's expanded private key (FIPS 203), if the library reveals it. */
    default Optional<Secret> expandedKey() {
      return Optional.empty();
    }

    /**
     * Sets up as the receiver, in an Auth mode if {@code senderKey} is given.
     *
     * @throws CryptoException if {@code enc} or the sender's key is invalid
     */
    HpkeContext.Opening setupReceiver(HpkeSetup setup, byte[] enc, byte @Nullable [] senderKey)
        throws CryptoException;

    /**
     * Sets up as the sender in an Auth mode.
     *
     * @throws CryptoException if the receiver's key is invalid
     */
    HpkeContext.Sealing setupAuthSender(HpkeSetup setup, byte[] receiverKey, SecureRandom random)
        throws CryptoException;

    /** Overwrites the private key, as far as the library allows. */
    default void wipe() {}
  }

  /** Returns which KEM this is. */
  KemId id();

  /** Returns the suites on this KEM. */
  List<HpkeSuite> suites();

  /** DeriveKeyPair (RFC 9180 section 7.1.3). */
  Key derive(Secret inputKeyMaterial) throws CryptoException;

  /**
   * DeserializePrivateKey. The caller may wipe {@code privateKey} once this returns.
   *
   * @throws CryptoException if the key is invalid
   */
  Key load(Secret privateKey) throws CryptoException;

  /**
   * Loads ML-KEM's expanded private key, of any length.
   *
   * @throws CryptoException if the key is invalid, or the library takes only seeds
   */
  default Key loadExpanded(Secret expandedKey) throws CryptoException {
    throw new CryptoException(library() + " takes " + id() + " private keys only as seeds");
  }

  /**
   * Sets up as the sender in the Base or PSK mode.
   *
   * @throws CryptoException if the receiver's key is invalid
   */
  HpkeContext.Sealing setupSender(HpkeSetup setup, byte[] receiverKey, SecureRandom random)
      throws CryptoException;
}
