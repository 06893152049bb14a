package org.mortisetls.provider.bc.internal;

import java.security.Provider;
import java.security.Security;
import java.util.List;
import java.util.Optional;
import org.mortisetls.api.AeadAlgorithm;
import org.mortisetls.api.HashAlgorithm;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.crypto.ProviderFactory;
import org.mortisetls.api.hpke.KemId;
import org.mortisetls.api.internal.algorithm.FiniteField;
import org.mortisetls.api.internal.algorithm.SchemeRecipe;
import org.mortisetls.api.internal.algorithm.StandardGroups;
import org.mortisetls.provider.jca.internal.JcaAlgorithms;

/** Assembles the provider. No class of Bouncy Castle's does any work until an algorithm is used. */
public final class BcFactory implements ProviderFactory {
  static final String LIBRARY = "Bouncy Castle";

  private static final String NAME = "bc";

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public int priority() {
    return 300;
  }

  @Override
  public CryptoProvider create() {
    CryptoProvider.Builder builder = allAlgorithms();
    Provider jdk = Security.getProvider("SunJCE");
    if (jdk != null) {
      new JcaAlgorithms(List.of(jdk)).addHashesAndCiphers(builder);
    }
    return builder.build();
  }

  public static CryptoProvider.Builder allAlgorithms() {
    BcVersion.require();
    CryptoProvider.Builder builder =
        CryptoProvider.builder(NAME)
            .add(new BcHash(HashAlgorithm.SHA_256))
            .add(new BcHash(HashAlgorithm.SHA_384))
            .add(new BcHash(HashAlgorithm.SHA_512))
            .add(new BcAead(AeadAlgorithm.AES_128_GCM))
            .add(new BcAead(AeadAlgorithm.AES_256_GCM))
            .add(new BcAead(AeadAlgorithm.CHACHA20_POLY1305));
    new StandardGroups(
            curve -> Optional.of(curve.isNist() ? new BcEcdh(curve) : new BcX25519()),
            parameters -> Optional.of(new BcMlKem(parameters)))
        .addTo(builder);
    for (FiniteField field : FiniteField.values()) {
      builder.addOptional(new BcFiniteField(field));
    }
    for (SchemeRecipe recipe : SchemeRecipe.standard()) {
      builder.add(new BcSignature(recipe));
    }
    for (KemId kem : BcVersion.hpkeKems()) {
      builder.add(new BcHpke(kem));
    }
    return builder;
  }
}
