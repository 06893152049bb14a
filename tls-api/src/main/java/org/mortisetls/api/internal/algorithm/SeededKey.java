package org.mortisetls.api.internal.algorithm;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.internal.Bytes;
import org.mortisetls.api.internal.DerReader;
import org.mortisetls.api.internal.DerTag;
import org.mortisetls.api.internal.DerWriter;
import org.mortisetls.api.key.PrivateKeyInfo;
import org.mortisetls.api.key.Secret;

/**
 * An ML-KEM or ML-DSA private key as a seed, an expanded key, or both (RFC 9935 section 6, RFC 9881
 * section 6).
 */
public record SeededKey(KeyAlgorithm algorithm, @Nullable Secret seed, @Nullable Secret expanded) {
  private static final int SEED_TAG = DerTag.implicit(0);

  public static SeededKey parse(PrivateKeyInfo key, int seedLength) throws CryptoException {
    DerReader choice = new DerReader(key.keyBytes().exposeSecret());
    Secret seed = null;
    Secret expanded = null;
    if (choice.nextIs(SEED_TAG)) {
      seed = Secret.wrap(choice.contents(SEED_TAG));
    } else if (choice.nextIs(DerTag.OCTET_STRING)) {
      expanded = Secret.wrap(choice.contents(DerTag.OCTET_STRING));
    } else {
      DerReader both = choice.enter(DerTag.SEQUENCE);
      seed = Secret.wrap(both.contents(DerTag.OCTET_STRING));
      expanded = Secret.wrap(both.contents(DerTag.OCTET_STRING));
      both.end();
    }
    choice.end();
    if (seed != null) {
      Bytes.requireLength(seed.exposeSecret(), seedLength, key.algorithm(), "seed");
    }
    if (expanded != null && expanded.length() <= seedLength) {
      throw new CryptoException("the expanded " + key.algorithm() + " private key is too short");
    }
    return new SeededKey(key.algorithm(), seed, expanded);
  }

  /** Returns the seed if there is one, and otherwise the expanded key. */
  public Secret preferredForm() {
    return seed != null ? seed : requireNonNull(expanded);
  }

  /** Encodes {@link #preferredForm()} alone. */
  public PrivateKeyInfo encode() {
    int tag = seed != null ? SEED_TAG : DerTag.OCTET_STRING;
    Secret choice = Secret.wrap(DerWriter.element(tag, preferredForm().exposeSecret()));
    PrivateKeyInfo key = PrivateKeyInfo.of(algorithm, choice);
    choice.wipe();
    return key;
  }

  /** Refuses a key whose expanded half is not what its seed gives. Wipes {@code recomputed}. */
  public void checkAgainst(Secret recomputed) throws CryptoException {
    boolean consistent = expanded == null || expanded.equals(recomputed);
    recomputed.wipe();
    if (!consistent) {
      throw new CryptoException(
          "the seed and the expanded form of the " + algorithm + " private key disagree");
    }
  }

  /**
   * Returns the expanded ML-KEM key with the parts put in that the seed is known to give: the
   * public key and z (FIPS 203 algorithm 16). It serves where a library does not reveal the rest,
   * which is then not used either.
   */
  public Secret withKemPartsOfSeed(byte[] publicKey) {
    int half = MlKem.SEED_LENGTH / 2;
    // Secret vector, public key, its hash, z. The vector is the public key less its 32-byte seed.
    byte[] key =
        Arrays.copyOf(requireNonNull(expanded).exposeSecret(), 2 * publicKey.length + half);
    System.arraycopy(publicKey, 0, key, publicKey.length - half, publicKey.length);
    System.arraycopy(requireNonNull(seed).exposeSecret(), half, key, key.length - half, half);
    return Secret.wrap(key);
  }

  public void wipe() {
    if (seed != null) {
      seed.wipe();
    }
    if (expanded != null) {
      expanded.wipe();
    }
  }
}
