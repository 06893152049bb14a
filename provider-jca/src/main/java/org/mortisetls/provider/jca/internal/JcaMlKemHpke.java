package org.mortisetls.provider.jca.internal;

import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.security.Provider;
import java.security.SecureRandom;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.crypto.Encapsulation;
import org.mortisetls.api.crypto.Kem;
import org.mortisetls.api.crypto.KeyShare;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.hpke.KemId;
import org.mortisetls.api.internal.algorithm.LabeledDerive;
import org.mortisetls.api.key.Secret;

/** ML-KEM as an HPKE KEM (draft-ietf-hpke-pq). Its private keys are seeds. */
record JcaMlKemHpke(KemId id, JcaMlKem mlKem, Provider shakeProvider) implements Kem {
  /** SHAKE256 with 64 bytes of output, which is the length of a seed. */
  static final String SHAKE = "SHAKE256-512";

  @Override
  public String library() {
    return mlKem.library();
  }

  /** {@code SHAKE256.LabeledDerive(ikm, "DeriveKeyPair", "", 64)}. */
  @Override
  public Key derive(Secret inputKeyMaterial) throws CryptoException {
    MessageDigest shake;
    try {
      shake = MessageDigest.getInstance(SHAKE, shakeProvider);
    } catch (GeneralSecurityException e) {
      throw ProviderList.broken(shakeProvider, e);
    }
    shake.update(inputKeyMaterial.exposeSecret());
    return adopt(Secret.wrap(shake.digest(LabeledDerive.keyPairSuffix(id))));
  }

  @Override
  public Key load(Secret privateKey) throws CryptoException {
    return adopt(privateKey.copy());
  }

  private Key adopt(Secret seed) throws CryptoException {
    SeedReplay replay = new SeedReplay(seed);
    KeyShare pair = mlKem.offer(replay);
    replay.requireConsumed();
    return new Pair(seed, pair);
  }

  @Override
  public Encapsulation encapsulate(byte[] receiverKey, SecureRandom random) throws CryptoException {
    return mlKem.answer(receiverKey, random);
  }

  /** The share of {@link JcaMlKem} keeps no state, so it can decapsulate any number of times. */
  private record Pair(Secret seed, KeyShare share) implements Key {
    @Override
    public byte[] publicKey() {
      return share.publicShare();
    }

    @Override
    public Secret privateKey() {
      return seed.copy();
    }

    @Override
    public Secret decapsulate(byte[] enc, byte @Nullable [] senderKey) throws CryptoException {
      return share.complete(enc);
    }

    @Override
    public void wipe() {
      seed.wipe();
      share.wipe();
    }
  }
}
