package org.mortisetls.hpke.internal;

import java.security.SecureRandom;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.crypto.DiffieHellman;
import org.mortisetls.api.crypto.Encapsulation;
import org.mortisetls.api.crypto.Kem;
import org.mortisetls.api.error.ConfigException;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.hpke.KdfId;
import org.mortisetls.api.hpke.KemId;
import org.mortisetls.api.internal.Bytes;
import org.mortisetls.api.internal.algorithm.Curve;
import org.mortisetls.api.internal.key.Secrets;
import org.mortisetls.api.key.Secret;

/** DHKEM (RFC 9180 section 4.1) on one of the RFC's five curves. */
public final class CurveKem implements Kem {
  private static final byte[] NOTHING = {};
  private static final Secret NO_SALT = Secret.wrap(NOTHING);
  private static final int CANDIDATES = 256;

  private final KemId id;
  private final Curve curve;
  private final DiffieHellman group;
  private final LabeledKdf kdf;

  /** Builds the KEM from its curve, and the KDF that {@link #kdfOf} names. */
  public CurveKem(KemId id, DiffieHellman group, LabeledKdf kdf) {
    this.id = id;
    this.curve = Curve.find(id.keyAlgorithm()).orElseThrow(() -> notADhKem(id));
    this.group = group;
    this.kdf = kdf;
  }

  /** Returns the KDF inside a DHKEM, whose digest is as long as the shared secret. */
  public static KdfId kdfOf(KemId id) {
    return KdfId.standard().stream()
        .filter(kdf -> kdf.length() == id.sizes().secret())
        .findFirst()
        .orElseThrow(() -> notADhKem(id));
  }

  private static ConfigException notADhKem(KemId id) {
    return new ConfigException(id + " is not a DHKEM");
  }

  /**
   * Builds the KDF inside a DHKEM on a provider's hash.
   *
   * @throws ConfigException if it lacks that hash
   */
  public static LabeledKdf kdfOn(KemId id, CryptoProvider provider) {
    KdfId kdf = kdfOf(id);
    return LabeledKdf.find(kdf, provider)
        .orElseThrow(
            () ->
                new ConfigException(
                    "the provider " + provider + " lacks " + kdf.hash().orElseThrow()));
  }

  /** ExtractAndExpand: turns Diffie-Hellman output, which it wipes, into the shared secret. */
  public static Secret sharedSecret(KemId id, LabeledKdf kdf, Secret dh, byte[] kemContext) {
    Secret key = kdf.extract(suiteId(id), NO_SALT, "eae_prk", dh.exposeSecret());
    dh.wipe();
    Secret secret = kdf.expand(suiteId(id), key, "shared_secret", kemContext, id.sizes().secret());
    key.wipe();
    return secret;
  }

  private static byte[] suiteId(KemId id) {
    return new byte[] {'K', 'E', 'M', (byte) (id.code() >>> 8), (byte) id.code()};
  }

  @Override
  public KemId id() {
    return id;
  }

  @Override
  public String library() {
    return group.library();
  }

  /** RFC 9180 section 7.1.3. */
  @Override
  public Key derive(Secret inputKeyMaterial) throws CryptoException {
    Secret key = kdf.extract(suiteId(id), NO_SALT, "dkp_prk", inputKeyMaterial.exposeSecret());
    try {
      return curve.isNist()
          ? firstCandidateInRange(key)
          : adopt(kdf.expand(suiteId(id), key, "sk", NOTHING, curve.scalarLength()));
    } finally {
      key.wipe();
    }
  }

  private Key firstCandidateInRange(Secret key) throws CryptoException {
    for (int counter = 0; ; counter++) {
      Secret candidate =
          kdf.expand(
              suiteId(id), key, "candidate", new byte[] {(byte) counter}, curve.scalarLength());
      candidate.exposeSecret()[0] &= (byte) (curve == Curve.P_521 ? 0x01 : 0xff);
      try {
        return adopt(candidate);
      } catch (CryptoException outOfRange) {
        if (counter == CANDIDATES - 1) {
          throw new CryptoException("no " + id + " key could be derived", outOfRange);
        }
      }
    }
  }

  @Override
  public Key load(Secret privateKey) throws CryptoException {
    curve.checkPrivateKeyLength(privateKey);
    return adopt(privateKey.copy());
  }

  /** RFC 9180 section 7.1.2 has the keys of RFC 7748 clamped, going in and coming out. */
  private Key adopt(Secret scalar) throws CryptoException {
    byte[] bytes = scalar.exposeSecret();
    if (curve == Curve.X25519) {
      bytes[0] &= (byte) 0xf8;
      bytes[31] = (byte) ((bytes[31] & 0x7f) | 0x40);
    } else if (curve == Curve.X448) {
      bytes[0] &= (byte) 0xfc;
      bytes[55] |= (byte) 0x80;
    }
    return new Pair(scalar, group.load(scalar));
  }

  @Override
  public Encapsulation encapsulate(byte[] receiverKey, SecureRandom random) throws CryptoException {
    return encapsulateFrom(null, receiverKey, random);
  }

  private Encapsulation encapsulateFrom(
      DiffieHellman.@Nullable Key sender, byte[] receiverKey, SecureRandom random)
      throws CryptoException {
    DiffieHellman.Key ephemeral = group.generate(random);
    try {
      Secret dh = ephemeral.agree(receiverKey);
      byte[] enc = ephemeral.publicKey();
      if (sender != null) {
        dh = withAgreement(dh, sender, receiverKey);
      }
      byte[] context =
          Bytes.concat(enc, receiverKey, sender == null ? NOTHING : sender.publicKey());
      return new Encapsulation(enc, sharedSecret(id, kdf, dh, context));
    } finally {
      ephemeral.wipe();
    }
  }

  /** The Auth modes add a second agreement, which may yet be refused. Wipes {@code first}. */
  private static Secret withAgreement(Secret first, DiffieHellman.Key key, byte[] peerKey)
      throws CryptoException {
    try {
      return Secrets.join(first, key.agree(peerKey));
    } finally {
      first.wipe();
    }
  }

  private final class Pair implements Key {
    private final Secret scalar;
    private final DiffieHellman.Key key;

    Pair(Secret scalar, DiffieHellman.Key key) {
      this.scalar = scalar;
      this.key = key;
    }

    @Override
    public byte[] publicKey() {
      return key.publicKey();
    }

    @Override
    public Secret privateKey() {
      return scalar.copy();
    }

    @Override
    public Secret decapsulate(byte[] enc, byte @Nullable [] senderKey) throws CryptoException {
      Secret dh = key.agree(enc);
      if (senderKey != null) {
        dh = withAgreement(dh, key, senderKey);
      }
      return sharedSecret(
          id, kdf, dh, Bytes.concat(enc, key.publicKey(), senderKey == null ? NOTHING : senderKey));
    }

    @Override
    public Encapsulation authEncapsulate(byte[] receiverKey, SecureRandom random)
        throws CryptoException {
      return encapsulateFrom(key, receiverKey, random);
    }

    @Override
    public void wipe() {
      scalar.wipe();
      key.wipe();
    }
  }
}
