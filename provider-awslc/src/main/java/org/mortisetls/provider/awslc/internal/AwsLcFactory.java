package org.mortisetls.provider.awslc.internal;

import java.util.List;
import java.util.Optional;
import org.mortisetls.api.AeadAlgorithm;
import org.mortisetls.api.HashAlgorithm;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.crypto.DiffieHellman;
import org.mortisetls.api.crypto.ProviderFactory;
import org.mortisetls.api.hpke.KemId;
import org.mortisetls.api.internal.algorithm.Curve;
import org.mortisetls.api.internal.algorithm.FiniteField;
import org.mortisetls.api.internal.algorithm.MlKem;
import org.mortisetls.api.internal.algorithm.SchemeRecipe;
import org.mortisetls.api.internal.algorithm.StandardGroups;
import org.mortisetls.hpke.internal.Schedule;
import org.mortisetls.hpke.provider.DhKem;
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

    CryptoProvider.Builder builder = CryptoProvider.builder(NAME).add(new AwsLcRandom());
    for (var hash : List.of(HashAlgorithm.SHA_256, HashAlgorithm.SHA_384, HashAlgorithm.SHA_512)) {
      builder.add(new AwsLcHash(hash));
    }
    builder
        .add(new AwsLcAead(AeadAlgorithm.AES_128_GCM, "EVP_aead_aes_128_gcm"))
        .add(new AwsLcAead(AeadAlgorithm.AES_256_GCM, "EVP_aead_aes_256_gcm"))
        .add(new AwsLcAead(AeadAlgorithm.CHACHA20_POLY1305, "EVP_aead_chacha20_poly1305"));
    addHpke(builder);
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

  /** AWS-LC's own HPKE has X25519 and SHA-256 alone, so RFC 9180 is built on its primitives. */
  private static void addHpke(CryptoProvider.Builder builder) {
    CryptoProvider primitives = builder.build();
    Schedule schedule = Schedule.over(primitives);
    for (Curve curve : List.of(Curve.X25519, Curve.P_256, Curve.P_384, Curve.P_521)) {
      KemId id = KemId.forKey(curve.keyAlgorithm()).orElseThrow();
      builder.add(schedule.hpke(DhKem.of(id, diffieHellman(curve), primitives)));
    }
    for (MlKem sizes : MlKem.values()) {
      builder.add(new MlKemHpke(new AwsLcMlKem(sizes), schedule));
    }
    for (HybridKem kem : HybridKem.standard()) {
      builder.add(schedule.hpke(kem));
    }
  }

  static DiffieHellman diffieHellman(Curve curve) {
    return curve.isNist() ? new AwsLcEcdh(curve) : new AwsLcX25519();
  }
}
