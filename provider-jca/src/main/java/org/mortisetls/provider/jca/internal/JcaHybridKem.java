package org.mortisetls.provider.jca.internal;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.security.Key;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.security.Provider;
import java.security.SecureRandom;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.crypto.DiffieHellman;
import org.mortisetls.api.crypto.Encapsulation;
import org.mortisetls.api.crypto.Kem;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.hpke.KemId;
import org.mortisetls.api.internal.Bytes;
import org.mortisetls.api.internal.algorithm.Curve;
import org.mortisetls.api.internal.algorithm.LabeledDerive;
import org.mortisetls.api.internal.algorithm.MlKem;
import org.mortisetls.api.internal.key.Secrets;
import org.mortisetls.api.key.Secret;

/**
 * ML-KEM and a curve as one HPKE KEM (draft-ietf-hpke-pq). In public keys and in {@code enc},
 * ML-KEM's part comes first. The private key is a seed, from which both keys are expanded.
 */
record JcaHybridKem(Recipe recipe, Kem mlKem, DiffieHellman group, Shake256 shake, Provider sha3)
    implements Kem {
  static final String COMBINER = "SHA3-256";

  /**
   * @param candidates how many scalars the seed gives, of which the first in range is taken
   */
  record Recipe(KemId id, KemId mlKem, Curve curve, int candidates, String label) {}

  static final List<Recipe> RECIPES =
      List.of(
          new Recipe(KemId.MLKEM768_X25519, KemId.ML_KEM_768, Curve.X25519, 1, "\\.//^\\"),
          new Recipe(KemId.MLKEM768_P256, KemId.ML_KEM_768, Curve.P_256, 4, "MLKEM768-P256"),
          new Recipe(KemId.MLKEM1024_P384, KemId.ML_KEM_1024, Curve.P_384, 1, "MLKEM1024-P384"));

  @Override
  public KemId id() {
    return recipe.id();
  }

  @Override
  public String library() {
    return mlKem.library().equals(group.library())
        ? mlKem.library()
        : mlKem.library() + " + " + group.library();
  }

  @Override
  public Key derive(Secret inputKeyMaterial) throws CryptoException {
    return adopt(
        shake.expand(
            id().sizes().privateKey(),
            inputKeyMaterial.exposeSecret(),
            LabeledDerive.keyPairSuffix(id())));
  }

  @Override
  public Key load(Secret privateKey) throws CryptoException {
    return adopt(privateKey.copy());
  }

  private Key adopt(Secret seed) throws CryptoException {
    Secret expanded =
        shake.expand(
            MlKem.SEED_LENGTH + recipe.candidates() * recipe.curve().scalarLength(),
            seed.exposeSecret());
    Secret mlKemSeed = Secret.wrap(Arrays.copyOf(expanded.exposeSecret(), MlKem.SEED_LENGTH));
    try {
      return new Pair(this, seed, mlKem.load(mlKemSeed), firstScalarInRange(expanded));
    } finally {
      mlKemSeed.wipe();
      expanded.wipe();
    }
  }

  private DiffieHellman.Key firstScalarInRange(Secret expanded) throws CryptoException {
    int length = recipe.curve().scalarLength();
    for (int at = MlKem.SEED_LENGTH; ; at += length) {
      Secret candidate = Secret.wrap(Arrays.copyOfRange(expanded.exposeSecret(), at, at + length));
      try {
        return group.load(candidate);
      } catch (CryptoException outOfRange) {
        if (at + length == expanded.length()) {
          throw new CryptoException("the seed gives no " + id() + " key", outOfRange);
        }
      } finally {
        candidate.wipe();
      }
    }
  }

  @Override
  public Encapsulation encapsulate(byte[] receiverKey, SecureRandom random) throws CryptoException {
    Encapsulation postQuantum = mlKem.encapsulate(mlKemPart(receiverKey), random);
    DiffieHellman.Key ephemeral = group.generate(random);
    try {
      byte[] receiverPoint = point(receiverKey);
      return new Encapsulation(
          Bytes.concat(postQuantum.ciphertext(), ephemeral.publicKey()),
          combine(
              postQuantum.secret(),
              ephemeral.agree(receiverPoint),
              ephemeral.publicKey(),
              receiverPoint));
    } finally {
      postQuantum.secret().wipe();
      ephemeral.wipe();
    }
  }

  private byte[] mlKemPart(byte[] both) {
    return Arrays.copyOf(both, both.length - recipe.curve().publicKeyLength());
  }

  private byte[] point(byte[] both) {
    return Arrays.copyOfRange(both, both.length - recipe.curve().publicKeyLength(), both.length);
  }

  /** Wipes both secrets. */
  private Secret combine(
      Secret postQuantum, Secret agreed, byte[] ephemeralPoint, byte[] receiverPoint) {
    Secret both = Secrets.join(postQuantum, agreed);
    try {
      MessageDigest hash = MessageDigest.getInstance(COMBINER, sha3);
      hash.update(both.exposeSecret());
      return Secret.wrap(
          hash.digest(
              Bytes.concat(ephemeralPoint, receiverPoint, recipe.label().getBytes(US_ASCII))));
    } catch (NoSuchAlgorithmException e) {
      throw ProviderList.broken(sha3, e);
    } finally {
      both.wipe();
    }
  }

  private record Pair(JcaHybridKem kem, Secret seed, Key postQuantum, DiffieHellman.Key classical)
      implements Key {
    @Override
    public byte[] publicKey() {
      return Bytes.concat(postQuantum.publicKey(), classical.publicKey());
    }

    @Override
    public Secret privateKey() {
      return seed.copy();
    }

    @Override
    public Secret decapsulate(byte[] enc, byte @Nullable [] senderKey) throws CryptoException {
      byte[] ephemeralPoint = kem.point(enc);
      Secret agreed = classical.agree(ephemeralPoint); // Only this half can be refused.
      return kem.combine(
          postQuantum.decapsulate(kem.mlKemPart(enc), null),
          agreed,
          ephemeralPoint,
          classical.publicKey());
    }

    @Override
    public void wipe() {
      seed.wipe();
      postQuantum.wipe();
      classical.wipe();
    }
  }
}
