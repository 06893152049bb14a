package org.mortisetls.provider.jca.internal;

import java.security.KeyPairGenerator;
import java.security.PrivateKey;
import java.security.Provider;
import java.security.spec.NamedParameterSpec;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.internal.algorithm.SchemeRecipe;
import org.mortisetls.api.internal.algorithm.SeededKey;
import org.mortisetls.api.key.PrivateKeyInfo;
import org.mortisetls.api.key.Secret;

/** Loads the three forms of an ML-DSA key into providers that each read only some of them. */
record MlDsaKeyLoader(Provider provider, JcaKeys keys) {
  PrivateKey load(PrivateKeyInfo encoded) throws CryptoException {
    SeededKey key = SeededKey.parse(encoded, SchemeRecipe.ML_DSA_SEED_LENGTH);
    try {
      PrivateKey loaded = loadOneForm(key);
      if (key.seed() != null && key.expanded() != null) {
        key.checkAgainst(expansion(loaded));
      }
      return loaded;
    } finally {
      key.wipe();
    }
  }

  private PrivateKey loadOneForm(SeededKey key) throws CryptoException {
    try {
      return keys.privateKey(key.encode());
    } catch (CryptoException refusal) {
      Secret seed = key.seed();
      if (seed == null) {
        throw refusal;
      }
      return regenerate(key.algorithm().toString(), seed).orElseThrow(() -> refusal);
    }
  }

  private Optional<PrivateKey> regenerate(String algorithm, Secret seed) {
    return new ProviderList(List.of(provider))
        .first(
            candidate -> {
              var replay = new SeedReplay(seed);
              var generator = KeyPairGenerator.getInstance(algorithm, candidate);
              generator.initialize(new NamedParameterSpec(algorithm), replay);
              PrivateKey key = generator.generateKeyPair().getPrivate();
              replay.requireConsumed();
              return key;
            });
  }

  private Secret expansion(PrivateKey loaded) throws CryptoException {
    byte[] der = loaded.getEncoded();
    PrivateKeyInfo info = PrivateKeyInfo.parse(der);
    Arrays.fill(der, (byte) 0);
    Secret expanded = SeededKey.parse(info, SchemeRecipe.ML_DSA_SEED_LENGTH).expanded();
    info.wipe();
    if (expanded == null) {
      throw new CryptoException(
          provider.getName()
              + " cannot check that the two halves of a combined ML-DSA key agree;"
              + " store the key as a seed alone");
    }
    return expanded;
  }
}
