package org.mortisetls.fuzz;

import java.security.Key;
import java.security.SecureRandom;
import java.util.Arrays;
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

/** The HPKE of {@link Transparent}: real keys, and contexts that hide nothing. */
record TransparentHpke(HpkeKem real) implements HpkeKem, Transparent.StandIn {
  @Override
  public KemId id() {
    return real.id();
  }

  @Override
  public List<HpkeSuite> suites() {
    return real.suites();
  }

  @Override
  public Key derive(Secret inputKeyMaterial) throws CryptoException {
    return new ClearKey(real.derive(inputKeyMaterial));
  }

  @Override
  public Key load(Secret privateKey) throws CryptoException {
    return new ClearKey(real.load(privateKey));
  }

  @Override
  public Key loadExpanded(Secret expandedKey) throws CryptoException {
    return new ClearKey(real.loadExpanded(expandedKey));
  }

  @Override
  public HpkeContext.Sealing setupSender(HpkeSetup setup, byte[] receiverKey, SecureRandom random) {
    return new Context(setup.suite());
  }

  private record ClearKey(Key real) implements Key {
    @Override
    public byte[] publicKey() {
      return real.publicKey();
    }

    @Override
    public Optional<Secret> privateKey() {
      return real.privateKey();
    }

    @Override
    public Optional<Secret> expandedKey() {
      return real.expandedKey();
    }

    @Override
    public HpkeContext.Opening setupReceiver(
        HpkeSetup setup, byte[] enc, byte @Nullable [] senderKey) throws CryptoException {
      Transparent.requireZeros(enc);
      return new Context(setup.suite());
    }

    @Override
    public HpkeContext.Sealing setupAuthSender(
        HpkeSetup setup, byte[] receiverKey, SecureRandom random) {
      return new Context(setup.suite());
    }
  }

  private record Context(HpkeSuite suite) implements HpkeContext.Sealing, HpkeContext.Opening {
    @Override
    public byte[] enc() {
      return new byte[suite.kem().sizes().enc()];
    }

    @Override
    public byte[] seal(byte[] aad, byte[] plaintext) {
      return Arrays.copyOf(plaintext, plaintext.length + suite.aead().tagLength());
    }

    @Override
    public byte[] open(byte[] aad, byte[] ciphertext) throws CryptoException {
      return Transparent.withoutTag(ciphertext, suite.aead().tagLength());
    }

    @Override
    public Secret export(byte[] exporterContext, int length) {
      return Secret.wrap(new byte[length]);
    }
  }
}
