package org.mortisetls.api.internal.algorithm;

import java.util.Arrays;
import java.util.Optional;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.api.NamedGroup;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.internal.Bytes;

/** The parameter sets of FIPS 203. */
@SuppressWarnings("ImmutableEnumChecker") // The ids are immutable, though not annotated.
public enum MlKem {
  ML_KEM_512(KeyAlgorithm.ML_KEM_512, 0x0200, 800, 768),
  ML_KEM_768(KeyAlgorithm.ML_KEM_768, 0x0201, 1184, 1088),
  ML_KEM_1024(KeyAlgorithm.ML_KEM_1024, 0x0202, 1568, 1568);

  public static final int SEED_LENGTH = 64;

  private static final int MODULUS = 3329;
  private static final int RHO_LENGTH = 32;

  private final KeyAlgorithm keyAlgorithm;
  private final NamedGroup group;
  private final int publicKeyLength;
  private final int ciphertextLength;

  MlKem(KeyAlgorithm keyAlgorithm, int groupCode, int publicKeyLength, int ciphertextLength) {
    this.keyAlgorithm = keyAlgorithm;
    this.group = NamedGroup.of(groupCode, name().replace("_", ""));
    this.publicKeyLength = publicKeyLength;
    this.ciphertextLength = ciphertextLength;
  }

  public static Optional<MlKem> find(KeyAlgorithm algorithm) {
    return Arrays.stream(values()).filter(kem -> kem.keyAlgorithm.equals(algorithm)).findFirst();
  }

  public KeyAlgorithm keyAlgorithm() {
    return keyAlgorithm;
  }

  public NamedGroup group() {
    return group;
  }

  public int publicKeyLength() {
    return publicKeyLength;
  }

  public int ciphertextLength() {
    return ciphertextLength;
  }

  /** The encapsulation key check of FIPS 203 section 7.2. */
  public void checkPublicKey(byte[] key) throws CryptoException {
    Bytes.requireLength(key, publicKeyLength, this, "public key");
    for (int at = 0; at < key.length - RHO_LENGTH; at += 3) {
      int pair = (key[at] & 0xff) | (key[at + 1] & 0xff) << 8 | (key[at + 2] & 0xff) << 16;
      if ((pair & 0xfff) >= MODULUS || pair >>> 12 >= MODULUS) {
        throw new CryptoException("the " + this + " public key has a coefficient out of range");
      }
    }
  }

  /** The ciphertext check of FIPS 203 section 7.3. */
  public void checkCiphertext(byte[] ciphertext) throws CryptoException {
    Bytes.requireLength(ciphertext, ciphertextLength, this, "ciphertext");
  }

  @Override
  public String toString() {
    return keyAlgorithm.toString();
  }
}
