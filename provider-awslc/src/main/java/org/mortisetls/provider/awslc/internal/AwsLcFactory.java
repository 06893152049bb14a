package org.mortisetls.provider.awslc.internal;

import java.util.Optional;
import org.mortisetls.api.AeadAlgorithm;
import org.mortisetls.api.HashAlgorithm;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.crypto.DiffieHellman;
import org.mortisetls.api.crypto.ProviderFactory;
import org.mortisetls.api.hpke.KemId;
import org.mortisetls.api.internal.algorithm.Curve;
import org.mortisetls.api.internal.algorithm.FiniteField;
import org.mortisetls.api.internal.algorithm.SchemeRecipe;
import org.mortisetls.api.internal.algorithm.StandardGroups;
import org.mortisetls.provider.awslc.internal.ffi.Library;

/** Assembles the provider. */
public final class AwsLcFactory implements ProviderFactory {
  private static final String NAME = "awslc";

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public int priority() {
    return 400;
  }

  @Override
  public boolean isOptional() {
    return true;
  }

  @Override
  public CryptoProvider create() {
    // No other class can be initialised until the library is there.
    Library.get();
    // This is the newest function that any algorithm needs.
    Library.function("EVP_PKEY_pqdsa_new_raw_private_key");

    CryptoProvider.Builder builder = hashesAndCiphers().add(new AwsLcRandom());
    for (KemId kem : KemId.standard()) {
      if (!kem.equals(KemId.X448)) {
        builder.add(new AwsLcHpke(kem));
      }
    }
    new StandardGroups(
            curve -> Optional.of(diffieHellman(curve)), sizes -> Optional.of(new AwsLcMlKem(sizes)))
        .addTo(builder);
    for (FiniteField field : FiniteField.values()) {
      builder.addOptional(new AwsLcFiniteField(field));
    }
    for (SchemeRecipe recipe : SchemeRecipe.standard()) {
      builder.add(new AwsLcSignature(recipe));
    }
    return builder.build();
  }

  static CryptoProvider.Builder hashesAndCiphers() {
    return CryptoProvider.builder(NAME)
        .add(new AwsLcHash(HashAlgorithm.SHA_256))
        .add(new AwsLcHash(HashAlgorithm.SHA_384))
        .add(new AwsLcHash(HashAlgorithm.SHA_512))
        .add(new AwsLcAead(AeadAlgorithm.AES_128_GCM, "EVP_aead_aes_128_gcm"))
        .add(new AwsLcAead(AeadAlgorithm.AES_256_GCM, "EVP_aead_aes_256_gcm"))
        .add(new AwsLcAead(AeadAlgorithm.CHACHA20_POLY1305, "EVP_aead_chacha20_poly1305"));
  }

  static DiffieHellman diffieHellman(Curve curve) {
    return curve.isNist() ? new AwsLcEcdh(curve) : new AwsLcX25519();
  }
}
