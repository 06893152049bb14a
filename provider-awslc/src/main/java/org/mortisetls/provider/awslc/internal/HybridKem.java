package org.mortisetls.provider.awslc.internal;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.security.SecureRandom;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.crypto.DiffieHellman;
import org.mortisetls.api.crypto.Encapsulation;
import org.mortisetls.api.crypto.Kem;
import org.mortisetls.api.crypto.KeyShare;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.hpke.KemId;
import org.mortisetls.api.internal.Bytes;
import org.mortisetls.api.internal.algorithm.Curve;
import org.mortisetls.api.internal.algorithm.MlKem;
import org.mortisetls.api.key.Secret;

/**
 * ML-KEM and a curve as one KEM for HPKE (draft-irtf-cfrg-concrete-hybrid-kems). In keys and in enc
 * the part of ML-KEM comes first.
 */
final class HybridKem implements Kem {
  private final KemId id;
  private final AwsLcMlKem mlKem;
  private final Curve curve;
  private final DiffieHellman group;
  private final int candidates;
  private final byte[] label;

  /** The seed gives {@code candidates} scalars, of which the first one in range is the key. */
  private HybridKem(KemId id, MlKem sizes, Curve curve, int candidates, String label) {
    this.id = id;
    this.mlKem = new AwsLcMlKem(sizes);
    this.curve = curve;
    this.group = AwsLcFactory.diffieHellman(curve);
    this.candidates = candidates;
    this.label = label.getBytes(US_ASCII);
  }

  static List<HybridKem> standard() {
    return List.of(
        new HybridKem(KemId.MLKEM768_X25519, MlKem.ML_KEM_768, Curve.X25519, 1, "\\.//^\\"),
        new HybridKem(KemId.MLKEM768_P256, MlKem.ML_KEM_768, Curve.P_256, 4, "MLKEM768-P256"),
        new HybridKem(KemId.MLKEM1024_P384, MlKem.ML_KEM_1024, Curve.P_384, 1, "MLKEM1024-P384"));
  }

  @Override
  public KemId id() {
    return id;
  }

  @Override
  public String library() {
    return Build.NAME;
  }

  @Override
  public Key derive(Secret inputKeyMaterial) throws CryptoException {
    return adopt(Sha3.deriveSeed(id, inputKeyMaterial));
  }

  @Override
  public Key load(Secret privateKey) throws CryptoException {
    Bytes.requireLength(privateKey.exposeSecret(), id.sizes().privateKey(), id, "private key");
    return adopt(privateKey.copy());
  }

  private Key adopt(Secret seed) throws CryptoException {
    Secret expanded =
        Sha3.shake256(MlKem.SEED_LENGTH + candidates * curve.scalarLength(), seed.exposeSecret());
    Secret mlKemSeed = part(expanded, 0, MlKem.SEED_LENGTH);
    try {
      return new Pair(seed, mlKem.fromSeed(mlKemSeed), firstScalarInRange(expanded));
    } finally {
      mlKemSeed.wipe();
      expanded.wipe();
    }
  }

  private DiffieHellman.Key firstScalarInRange(Secret expanded) throws CryptoException {
    for (int at = MlKem.SEED_LENGTH; ; at += curve.scalarLength()) {
      Secret scalar = part(expanded, at, curve.scalarLength());
      try {
        return group.load(scalar);
      } catch (CryptoException outOfRange) {
        if (at + curve.scalarLength() == expanded.length()) {
          throw new CryptoException("the seed gives no " + id + " key", outOfRange);
        }
      } finally {
        scalar.wipe();
      }
    }
  }

  private static Secret part(Secret whole, int offset, int length) {
    return Secret.wrap(Arrays.copyOfRange(whole.exposeSecret(), offset, offset + length));
  }

  @Override
  public Encapsulation encapsulate(byte[] receiverKey, SecureRandom random) throws CryptoException {
    Bytes.requireLength(receiverKey, id.sizes().publicKey(), id, "public key");
    byte[] receiverPoint = point(receiverKey);
    Encapsulation postQuantum = mlKem.answer(withoutPoint(receiverKey), random);
    DiffieHellman.Key ephemeral = group.generate(random);
    try {
      byte[] point = ephemeral.publicKey();
      return new Encapsulation(
          Bytes.concat(postQuantum.ciphertext(), point),
          combine(postQuantum.secret(), ephemeral.agree(receiverPoint), point, receiverPoint));
    } finally {
      postQuantum.secret().wipe();
      ephemeral.wipe();
    }
  }

  /** Wipes {@code agreed}. */
  private Secret combine(
      Secret postQuantum, Secret agreed, byte[] sentPoint, byte[] receiverPoint) {
    Secret secret =
        Sha3.sha3Of256Bits(
            postQuantum.exposeSecret(), agreed.exposeSecret(), sentPoint, receiverPoint, label);
    agreed.wipe();
    return secret;
  }

  private byte[] point(byte[] both) {
    return Arrays.copyOfRange(both, both.length - curve.publicKeyLength(), both.length);
  }

  private byte[] withoutPoint(byte[] both) {
    return Arrays.copyOf(both, both.length - curve.publicKeyLength());
  }

  private final class Pair implements Key {
    private final Secret seed;
    private final KeyShare mlKemKey;
    private final DiffieHellman.Key curveKey;

    Pair(Secret seed, KeyShare mlKemKey, DiffieHellman.Key curveKey) {
      this.seed = seed;
      this.mlKemKey = mlKemKey;
      this.curveKey = curveKey;
    }

    @Override
    public byte[] publicKey() {
      return Bytes.concat(mlKemKey.publicShare(), curveKey.publicKey());
    }

    @Override
    public Secret privateKey() {
      return seed.copy();
    }

    @Override
    public Secret decapsulate(byte[] enc, byte @Nullable [] senderKey) throws CryptoException {
      Bytes.requireLength(enc, id.sizes().enc(), id, "enc");
      byte[] point = point(enc);
      Secret postQuantum = mlKemKey.complete(withoutPoint(enc));
      try {
        return combine(postQuantum, curveKey.agree(point), point, curveKey.publicKey());
      } finally {
        postQuantum.wipe();
      }
    }

    @Override
    public void wipe() {
      seed.wipe();
      mlKemKey.wipe();
      curveKey.wipe();
    }
  }
}
