package org.mortisetls.hpke.internal;

import java.security.SecureRandom;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.crypto.HpkeKem;
import org.mortisetls.api.crypto.Kem;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.hpke.HpkeContext;
import org.mortisetls.api.hpke.HpkeSetup;
import org.mortisetls.api.hpke.HpkeSuite;
import org.mortisetls.api.hpke.KemId;
import org.mortisetls.api.key.Secret;

/** HPKE as a bare KEM followed by the key schedule. */
record ComposedHpke(Kem kem, Schedule schedule, List<HpkeSuite> suites) implements HpkeKem {
  @Override
  public KemId id() {
    return kem.id();
  }

  /** Names the KEM's library, and then any other that computes a KDF or a cipher. */
  @Override
  public String library() {
    List<String> others =
        schedule.libraries().stream().filter(other -> !kem.library().contains(other)).toList();
    return others.isEmpty()
        ? kem.library()
        : kem.library() + " with " + String.join(" and ", others);
  }

  @Override
  public Key derive(Secret inputKeyMaterial) throws CryptoException {
    return new Pair(kem.derive(inputKeyMaterial), schedule);
  }

  @Override
  public Key load(Secret privateKey) throws CryptoException {
    return new Pair(kem.load(privateKey), schedule);
  }

  @Override
  public HpkeContext.Sealing setupSender(HpkeSetup setup, byte[] receiverKey, SecureRandom random)
      throws CryptoException {
    return schedule.sender(setup, false, kem.encapsulate(receiverKey, random));
  }

  private record Pair(Kem.Key key, Schedule schedule) implements Key {
    @Override
    public byte[] publicKey() {
      return key.publicKey();
    }

    @Override
    public Optional<Secret> privateKey() {
      return Optional.of(key.privateKey());
    }

    @Override
    public HpkeContext.Opening setupReceiver(
        HpkeSetup setup, byte[] enc, byte @Nullable [] senderKey) throws CryptoException {
      return schedule.receiver(setup, senderKey != null, key.decapsulate(enc, senderKey));
    }

    @Override
    public HpkeContext.Sealing setupAuthSender(
        HpkeSetup setup, byte[] receiverKey, SecureRandom random) throws CryptoException {
      return schedule.sender(setup, true, key.authEncapsulate(receiverKey, random));
    }

    @Override
    public void wipe() {
      key.wipe();
    }
  }
}
