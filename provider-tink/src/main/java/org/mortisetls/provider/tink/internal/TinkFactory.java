package org.mortisetls.provider.tink.internal;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.crypto.DiffieHellman;
import org.mortisetls.api.crypto.Kem;
import org.mortisetls.api.crypto.ProviderFactory;
import org.mortisetls.api.hpke.KdfId;
import org.mortisetls.api.internal.algorithm.Curve;
import org.mortisetls.hpke.internal.LabeledKdf;
import org.mortisetls.hpke.internal.Schedule;
import org.mortisetls.provider.jca.internal.JcaAlgorithms;

/** Assembles the provider: the JDK's algorithms, and over them each that Tink has. */
public final class TinkFactory implements ProviderFactory {
  static final String LIBRARY = "Tink";

  @Override
  public String name() {
    return "tink";
  }

  @Override
  public int priority() {
    return 200;
  }

  @Override
  public CryptoProvider create() {
    TinkVersion.require();
    JcaAlgorithms jdk = JcaAlgorithms.beforeInstalled(List.of());
    CryptoProvider.Builder builder = CryptoProvider.builder(name());
    jdk.addHashesAndCiphers(builder);
    builder.add(TinkInternals.chaCha20Poly1305());
    jdk.addGroups(builder, withTinksX25519(jdk.curves()));
    jdk.addSignatures(builder);
    builder.add(new TinkEd25519());

    Map<Curve, DiffieHellman> curves = withTinksX25519(jdk.hpkeCurves());
    // Tink's HPKE parts call the JCA without naming a provider. Behind a token, each call might go
    // to one that fails, so HPKE is then built from the primitives that were seen to work.
    if (jdk.jdkSoftwareComesFirst()) {
      addTinksHpke(builder, jdk, curves);
    } else {
      jdk.addHpke(builder, curves);
    }
    return builder.build();
  }

  private static Map<Curve, DiffieHellman> withTinksX25519(Map<Curve, DiffieHellman> curves) {
    curves.put(Curve.X25519, new TinkX25519());
    return curves;
  }

  private static void addTinksHpke(
      CryptoProvider.Builder builder, JcaAlgorithms jdk, Map<Curve, DiffieHellman> curves) {
    Map<KdfId, LabeledKdf> kdfs = TinkInternals.hpkeKdfs();
    Schedule schedule = new Schedule(kdfs, TinkInternals.hpkeAeads());
    for (Kem kem : jdk.kems(curves, id -> Optional.ofNullable(kdfs.get(id)))) {
      builder.add(
          schedule.hpke(new TinkKem(kem, TinkInternals.decapsulator(kem.id()).orElse(null))));
    }
  }
}
