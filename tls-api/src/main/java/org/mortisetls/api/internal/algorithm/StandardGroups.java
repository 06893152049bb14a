package org.mortisetls.api.internal.algorithm;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.mortisetls.api.NamedGroup;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.crypto.DiffieHellman;
import org.mortisetls.api.crypto.HybridKeyExchange;
import org.mortisetls.api.crypto.KeyExchange;

/** Builds the standard TLS groups from the curves and the ML-KEM that a library has. */
public final class StandardGroups {
  private static final Map<Curve, NamedGroup> CURVE_GROUPS =
      Map.of(
          Curve.X25519, NamedGroup.X25519,
          Curve.P_256, NamedGroup.SECP256R1,
          Curve.P_384, NamedGroup.SECP384R1,
          Curve.P_521, NamedGroup.SECP521R1);

  // Each curve is one object, so that a hybrid knows its half for the one that is offered alone.
  private final Map<Curve, KeyExchange> curves = new EnumMap<>(Curve.class);
  private final Map<MlKem, Optional<KeyExchange>> kems = new EnumMap<>(MlKem.class);

  public StandardGroups(
      Function<Curve, Optional<DiffieHellman>> curves,
      Function<MlKem, Optional<KeyExchange>> kems) {
    CURVE_GROUPS.forEach(
        (curve, group) ->
            curves
                .apply(curve)
                .ifPresent(found -> this.curves.put(curve, found.asKeyExchange(group))));
    for (MlKem kem : List.of(MlKem.ML_KEM_768, MlKem.ML_KEM_1024)) {
      this.kems.put(kem, kems.apply(kem));
    }
  }

  /** Adds each group whose parts are there, in the standard order. ML-KEM alone is optional. */
  public void addTo(CryptoProvider.Builder provider) {
    hybrid(Curve.X25519, MlKem.ML_KEM_768).ifPresent(provider::add);
    for (Curve curve : List.of(Curve.X25519, Curve.P_256, Curve.P_384, Curve.P_521)) {
      plain(curve).ifPresent(provider::add);
    }
    hybrid(Curve.P_256, MlKem.ML_KEM_768).ifPresent(provider::add);
    hybrid(Curve.P_384, MlKem.ML_KEM_1024).ifPresent(provider::add);
    kem(MlKem.ML_KEM_768).ifPresent(provider::addOptional);
    kem(MlKem.ML_KEM_1024).ifPresent(provider::addOptional);
  }

  private Optional<KeyExchange> kem(MlKem kem) {
    return kems.getOrDefault(kem, Optional.empty());
  }

  private Optional<KeyExchange> plain(Curve curve) {
    return Optional.ofNullable(curves.get(curve));
  }

  private Optional<KeyExchange> hybrid(Curve curve, MlKem kem) {
    return plain(curve)
        .flatMap(
            classical ->
                kem(kem).map(postQuantum -> HybridKeyExchange.standard(classical, postQuantum)));
  }
}
