package org.mortisetls.provider.bc.internal;

import java.security.SecureRandom;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import javax.security.auth.DestroyFailedException;
import javax.security.auth.Destroyable;
import org.bouncycastle.crypto.AsymmetricCipherKeyPair;
import org.bouncycastle.crypto.digests.SHAKEDigest;
import org.bouncycastle.crypto.hpke.HPKE;
import org.bouncycastle.crypto.hpke.HPKEContextWithEncapsulation;
import org.bouncycastle.crypto.params.AsymmetricKeyParameter;
import org.bouncycastle.crypto.params.ECPrivateKeyParameters;
import org.bouncycastle.crypto.params.MLKEMPrivateKeyParameters;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.crypto.HpkeKem;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.hpke.AeadId;
import org.mortisetls.api.hpke.HpkeContext;
import org.mortisetls.api.hpke.HpkeSetup;
import org.mortisetls.api.hpke.HpkeSuite;
import org.mortisetls.api.hpke.KdfId;
import org.mortisetls.api.hpke.KemId;
import org.mortisetls.api.internal.algorithm.Curve;
import org.mortisetls.api.internal.algorithm.LabeledDerive;
import org.mortisetls.api.internal.algorithm.MlKem;
import org.mortisetls.api.key.Secret;

/** Bouncy Castle's own HPKE. Its objects are not safe for two threads, so each call makes one. */
final class BcHpke implements HpkeKem {
  /** The bytes that each hybrid's deterministic encapsulation consumes. ML-KEM alone takes 32. */
  private static final Map<KemId, Integer> HYBRID_RANDOMNESS =
      Map.of(KemId.MLKEM768_X25519, 64, KemId.MLKEM768_P256, 160, KemId.MLKEM1024_P384, 80);

  static final Map<KemId, Curve> HYBRID_CURVES =
      Map.of(KemId.MLKEM768_P256, Curve.P_256, KemId.MLKEM1024_P384, Curve.P_384);

  private final KemId id;
  private final @Nullable Curve curve;
  private final List<HpkeSuite> suites;

  BcHpke(KemId id) {
    this.id = id;
    curve = Curve.find(id.keyAlgorithm()).orElse(null);
    suites = HpkeSuite.combinations(id, KdfId.standard(), AeadId.standard());
  }

  @Override
  public KemId id() {
    return id;
  }

  @Override
  public String library() {
    return BcFactory.LIBRARY;
  }

  @Override
  public List<HpkeSuite> suites() {
    return suites;
  }

  @Override
  public Key derive(Secret inputKeyMaterial) throws CryptoException {
    if (curve != null) {
      return new Pair(keyCodec().deriveKeyPair(inputKeyMaterial.exposeSecret()));
    }
    // Version 1.86 would take the input itself for the seed, and so derive another key.
    SHAKEDigest shake = new SHAKEDigest(256);
    for (byte[] part : List.of(inputKeyMaterial.exposeSecret(), LabeledDerive.keyPairSuffix(id))) {
      shake.update(part, 0, part.length);
    }
    byte[] seed = new byte[id.sizes().privateKey()];
    shake.doFinal(seed, 0, seed.length);
    try {
      return load(Secret.wrap(seed));
    } finally {
      Arrays.fill(seed, (byte) 0);
    }
  }

  @Override
  public Key load(Secret privateKey) throws CryptoException {
    if (curve != null && curve.isNist()) {
      return new Pair(pairOf(NistKeys.privateKey(curve, privateKey)));
    }
    return new Pair(keyCodec().deserializePrivateKey(privateKey.exposeSecret().clone(), null));
  }

  @Override
  public Key loadExpanded(Secret expandedKey) throws CryptoException {
    MlKem sizes =
        MlKem.find(id.keyAlgorithm())
            .orElseThrow(() -> new CryptoException(id + " has no expanded keys"));
    try {
      var key =
          new MLKEMPrivateKeyParameters(
              new BcMlKem(sizes).parameters(), expandedKey.exposeSecret());
      return new Pair(new AsymmetricCipherKeyPair(key.getPublicKeyParameters(), key));
    } catch (IllegalArgumentException e) {
      throw new CryptoException("the expanded " + id + " private key is invalid", e);
    }
  }

  /** Only the Base mode lets the caller supply the randomness. */
  @Override
  public HpkeContext.Sealing setupSender(HpkeSetup setup, byte[] receiverKey, SecureRandom random)
      throws CryptoException {
    HPKE hpke = engine(setup, false);
    AsymmetricKeyParameter receiver = publicKey(hpke, receiverKey);
    if (setup.hasPsk()) {
      return sealing(
          setup,
          () -> hpke.SetupPSKS(receiver, setup.info(), setup.psk().exposeSecret(), setup.pskId()));
    }
    if (curve != null && curve.isNist()) {
      AsymmetricCipherKeyPair ephemeral = NistKeys.generate(curve, random);
      return sealing(setup, () -> hpke.setupBaseS(receiver, setup.info(), ephemeral));
    }
    Secret drawn =
        Secret.random(
            curve != null ? curve.scalarLength() : HYBRID_RANDOMNESS.getOrDefault(id, 32), random);
    try {
      return sealing(
          setup,
          () ->
              curve != null
                  ? hpke.setupBaseS(
                      receiver,
                      setup.info(),
                      hpke.deserializePrivateKey(drawn.exposeSecret(), null))
                  : hpke.setupBaseS(receiver, setup.info(), drawn.exposeSecret()));
    } finally {
      drawn.wipe();
    }
  }

  private static AsymmetricCipherKeyPair pairOf(ECPrivateKeyParameters key) {
    return new AsymmetricCipherKeyPair(NistKeys.publicHalf(key), key);
  }

  private HPKE keyCodec() {
    return engine(HpkeSetup.of(suites.get(0)), false);
  }

  private static HPKE engine(HpkeSetup setup, boolean auth) {
    HpkeSuite suite = setup.suite();
    return new HPKE(
        setup.mode(auth),
        (short) suite.kem().code(),
        (short) suite.kdf().code(),
        (short) suite.aead().code());
  }

  private AsymmetricKeyParameter publicKey(HPKE hpke, byte[] serialized) throws CryptoException {
    checkPointForm(serialized);
    return refusingBadKeys(() -> hpke.deserializePublicKey(serialized));
  }

  /** A NIST point ends a key or an enc. In a hybrid, Bouncy Castle takes other forms of it too. */
  private void checkPointForm(byte[] value) throws CryptoException {
    Curve last = HYBRID_CURVES.getOrDefault(id, curve);
    if (last != null) {
      last.checkPublicKeyForm(
          Arrays.copyOfRange(value, value.length - last.publicKeyLength(), value.length));
    }
  }

  private HpkeContext.Sealing sealing(HpkeSetup setup, Supplier<HPKEContextWithEncapsulation> step)
      throws CryptoException {
    return new BcHpkeContext.SenderSide(setup.suite(), refusingBadKeys(step));
  }

  /** Bouncy Castle reports a point off the curve, or of low order, with unchecked exceptions. */
  private <T> T refusingBadKeys(Supplier<T> step) throws CryptoException {
    try {
      return step.get();
    } catch (IllegalArgumentException | IllegalStateException e) {
      throw curve != null
          ? curve.invalidPublicKey(e)
          : new CryptoException("the " + id + " public key or enc is invalid", e);
    }
  }

  private final class Pair implements Key {
    private final AsymmetricCipherKeyPair pair;

    Pair(AsymmetricCipherKeyPair pair) {
      this.pair = pair;
    }

    @Override
    public byte[] publicKey() {
      return keyCodec().serializePublicKey(pair.getPublic());
    }

    @Override
    public Optional<Secret> privateKey() {
      if (pair.getPrivate() instanceof MLKEMPrivateKeyParameters key) {
        return Optional.ofNullable(key.getSeed()).map(Secret::wrap);
      }
      return Optional.of(Secret.wrap(keyCodec().serializePrivateKey(pair.getPrivate())));
    }

    @Override
    public Optional<Secret> expandedKey() {
      return pair.getPrivate() instanceof MLKEMPrivateKeyParameters key
          ? Optional.of(Secret.wrap(key.getEncoded()))
          : Optional.empty();
    }

    @Override
    public HpkeContext.Opening setupReceiver(
        HpkeSetup setup, byte[] enc, byte @Nullable [] senderKey) throws CryptoException {
      checkPointForm(enc);
      HPKE hpke = engine(setup, senderKey != null);
      AsymmetricKeyParameter sender =
          senderKey == null ? null : BcHpke.this.publicKey(hpke, senderKey);
      byte[] psk = setup.psk().exposeSecret();
      return new BcHpkeContext.ReceiverSide(
          setup.suite(),
          refusingBadKeys(
              () -> {
                if (sender == null) {
                  return setup.hasPsk()
                      ? hpke.setupPSKR(enc, pair, setup.info(), psk, setup.pskId())
                      : hpke.setupBaseR(enc, pair, setup.info());
                }
                return setup.hasPsk()
                    ? hpke.setupAuthPSKR(enc, pair, setup.info(), psk, setup.pskId(), sender)
                    : hpke.setupAuthR(enc, pair, setup.info(), sender);
              }));
    }

    @Override
    public HpkeContext.Sealing setupAuthSender(
        HpkeSetup setup, byte[] receiverKey, SecureRandom random) throws CryptoException {
      HPKE hpke = engine(setup, true);
      AsymmetricKeyParameter receiver = BcHpke.this.publicKey(hpke, receiverKey);
      byte[] psk = setup.psk().exposeSecret();
      return sealing(
          setup,
          () ->
              setup.hasPsk()
                  ? hpke.setupAuthPSKS(receiver, setup.info(), psk, setup.pskId(), pair)
                  : hpke.setupAuthS(receiver, setup.info(), pair));
    }

    @Override
    public void wipe() {
      if (pair.getPrivate() instanceof Destroyable key) {
        try {
          key.destroy();
        } catch (DestroyFailedException e) {
          throw new IllegalStateException("the " + id + " key could not be wiped", e);
        }
      }
    }
  }
}
