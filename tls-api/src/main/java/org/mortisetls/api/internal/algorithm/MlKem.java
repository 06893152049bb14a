package org.mortisetls.api.internal.algorithm;

import java.util.Arrays;
import java.util.Optional;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.api.NamedGroup;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.hpke.KemId;
import org.mortisetls.api.internal.Bytes;

/** The parameter sets of FIPS 203. */
@SuppressWarnings("ImmutableEnumChecker") // The ids are immutable, though not annotated.
public enum MlKem {
  ML_KEM_512(KemId.ML_KEM_512, 0x0200),
  ML_KEM_768(KemId.ML_KEM_768, 0x0201),
  ML_KEM_1024(KemId.ML_KEM_1024, 0x0202);

  public static final int SEED_LENGTH = 64;

  private final KemId id;
  private final NamedGroup group;

  MlKem(KemId id, int groupCode) {
    this.id = id;
    this.group = NamedGroup.ofPostQuantum(groupCode, name().replace("_", ""));
  }

  public static Optional<MlKem> find(KeyAlgorithm algorithm) {
    return Arrays.stream(values()).filter(kem -> kem.keyAlgorithm().equals(algorithm)).findFirst();
  }

  public KeyAlgorithm keyAlgorithm() {
    return id.keyAlgorithm();
  }

  public NamedGroup group() {
    return group;
  }

  public int publicKeyLength() {
    return id.sizes().publicKey();
  }

  public int ciphertextLength() {
    return id.sizes().enc();
  }

  /** The type check of FIPS 203 section 7.2. */
  public void checkPublicKeyLength(byte[] key) throws CryptoException {
    Bytes.requireLength(key, publicKeyLength(), this, "public key");
  }

  /** The ciphertext check of FIPS 203 section 7.3. */
  public void checkCiphertext(byte[] ciphertext) throws CryptoException {
    Bytes.requireLength(ciphertext, ciphertextLength(), this, "ciphertext");
  }

  @Override
  public String toString() {
    return keyAlgorithm().toString();
  }
}
