package org.mortisetls.provider.awslc.internal;

import java.security.SecureRandom;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.crypto.HpkeKem;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.hpke.HpkeContext;
import org.mortisetls.api.hpke.HpkeSetup;
import org.mortisetls.api.hpke.HpkeSuite;
import org.mortisetls.api.hpke.KemId;
import org.mortisetls.api.key.Secret;
import org.mortisetls.hpke.internal.Schedule;

/** HPKE on ML-KEM (draft-ietf-hpke-pq), with private keys as seeds or in their expanded form. */
record MlKemHpke(AwsLcMlKem kem, Schedule schedule) implements HpkeKem {
  @Override
  public KemId id() {
    return KemId.forKey(kem.sizes().keyAlgorithm()).orElseThrow();
  }

  @Override
  public String library() {
    return Build.NAME;
  }

  @Override
  public List<HpkeSuite> suites() {
    return schedule.suites(id());
  }

  @Override
  public Key derive(Secret inputKeyMaterial) throws CryptoException {
    Secret seed = Sha3.deriveSeed(id(), inputKeyMaterial);
    return new Pair(kem.fromSeed(seed), seed, schedule);
  }

  @Override
  public Key load(Secret privateKey) throws CryptoException {
    return new Pair(kem.fromSeed(privateKey), privateKey.copy(), schedule);
  }

  @Override
  public Key loadExpanded(Secret expandedKey) throws CryptoException {
    return new Pair(kem.fromExpanded(expandedKey), null, schedule);
  }

  @Override
  public HpkeContext.Sealing setupSender(HpkeSetup setup, byte[] receiverKey, SecureRandom random)
      throws CryptoException {
    return schedule.sender(setup, false, kem.answer(receiverKey, random));
  }

  private record Pair(AwsLcMlKem.Pair pair, @Nullable Secret seed, Schedule schedule)
      implements Key {
    @Override
    public byte[] publicKey() {
      return pair.publicShare();
    }

    @Override
    public Optional<Secret> privateKey() {
      return Optional.ofNullable(seed).map(Secret::copy);
    }

    @Override
    public Optional<Secret> expandedKey() {
      return Optional.of(EvpKeys.rawPrivateKey(pair.key()));
    }

    @Override
    public HpkeContext.Opening setupReceiver(
        HpkeSetup setup, byte[] enc, byte @Nullable [] senderKey) throws CryptoException {
      return schedule.receiver(setup, false, pair.complete(enc));
    }

    @Override
    public HpkeContext.Sealing setupAuthSender(
        HpkeSetup setup, byte[] receiverKey, SecureRandom random) throws CryptoException {
      throw new CryptoException(pair.sizes() + " has no Auth mode");
    }

    @Override
    public void wipe() {
      if (seed != null) {
        seed.wipe();
      }
      pair.wipe();
    }
  }
}
