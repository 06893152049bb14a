package org.mortisetls.provider.awslc.internal;

import java.security.SecureRandom;
import java.util.List;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.crypto.HpkeKem;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.hpke.HpkeContext;
import org.mortisetls.api.hpke.HpkeSetup;
import org.mortisetls.api.hpke.HpkeSuite;
import org.mortisetls.api.hpke.KemId;
import org.mortisetls.api.internal.algorithm.Curve;
import org.mortisetls.api.internal.algorithm.MlKem;
import org.mortisetls.api.key.Secret;
import org.mortisetls.hpke.internal.Schedule;
import org.mortisetls.hpke.provider.DhKem;

/**
 * HPKE on one KEM. AWS-LC's own has X25519 and SHA-256 alone, so RFC 9180 is built on its
 * primitives. That happens on first use, as most processes never need HPKE.
 */
record AwsLcHpke(KemId id) implements HpkeKem {
  @Override
  public String library() {
    return Build.NAME;
  }

  @Override
  public List<HpkeSuite> suites() {
    return built().suites();
  }

  @Override
  public Key derive(Secret inputKeyMaterial) throws CryptoException {
    return built().derive(inputKeyMaterial);
  }

  @Override
  public Key load(Secret privateKey) throws CryptoException {
    return built().load(privateKey);
  }

  @Override
  public Key loadExpanded(Secret expandedKey) throws CryptoException {
    return built().loadExpanded(expandedKey);
  }

  @Override
  public HpkeContext.Sealing setupSender(HpkeSetup setup, byte[] receiverKey, SecureRandom random)
      throws CryptoException {
    return built().setupSender(setup, receiverKey, random);
  }

  private HpkeKem built() {
    return Built.KEMS.hpke(id).orElseThrow();
  }

  private static final class Built {
    static final CryptoProvider KEMS = build();

    private static CryptoProvider build() {
      CryptoProvider.Builder builder = AwsLcFactory.hashesAndCiphers();
      CryptoProvider primitives = builder.build();
      Schedule schedule = Schedule.over(primitives);
      for (Curve curve : List.of(Curve.X25519, Curve.P_256, Curve.P_384, Curve.P_521)) {
        KemId id = KemId.forKey(curve.keyAlgorithm()).orElseThrow();
        builder.add(schedule.hpke(DhKem.of(id, AwsLcFactory.diffieHellman(curve), primitives)));
      }
      for (MlKem sizes : MlKem.values()) {
        builder.add(new MlKemHpke(new AwsLcMlKem(sizes), schedule));
      }
      for (HybridKem kem : HybridKem.standard()) {
        builder.add(schedule.hpke(kem));
      }
      return builder.build();
    }
  }
}
