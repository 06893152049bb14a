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
    JcaAlgorithms jdk = JcaAlgorithms.beforeInstalled(List.of());
    Map<Curve, DiffieHellman> curves = jdk.curves();
    curves.put(Curve.X25519, new TinkX25519());
    CryptoProvider.Builder builder = CryptoProvider.builder(name());
    jdk.addHashesAndCiphers(builder);
    builder.add(TinkInternals.chaCha20Poly1305());
    jdk.addGroups(builder, curves);
    jdk.addSignatures(builder);
    builder.add(new TinkEd25519());

    Map<KdfId, LabeledKdf> kdfs = TinkInternals.hpkeKdfs();
    Schedule schedule = new Schedule(kdfs, TinkInternals.hpkeAeads());
    for (Kem kem : jdk.kems(curves, id -> Optional.ofNullable(kdfs.get(id)))) {
      builder.add(
          schedule.hpke(new TinkKem(kem, TinkInternals.decapsulator(kem.id()).orElse(null))));
    }
    return builder.build();
  }
}
