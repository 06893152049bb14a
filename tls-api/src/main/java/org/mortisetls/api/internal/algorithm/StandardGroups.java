package org.mortisetls.api.internal.algorithm;

import java.util.HashMap;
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
  // Each curve is one object, so that a hybrid knows its half for the one that is offered alone.
  private final Map<NamedGroup, KeyExchange> groups = new HashMap<>();

  public StandardGroups(
      Function<Curve, Optional<DiffieHellman>> curves,
      Function<MlKem, Optional<KeyExchange>> kems) {
    putCurve(NamedGroup.X25519, curves.apply(Curve.X25519));
    putCurve(NamedGroup.SECP256R1, curves.apply(Curve.P_256));
    putCurve(NamedGroup.SECP384R1, curves.apply(Curve.P_384));
    putCurve(NamedGroup.SECP521R1, curves.apply(Curve.P_521));
    putKem(kems.apply(MlKem.ML_KEM_768), NamedGroup.X25519, NamedGroup.SECP256R1);
    putKem(kems.apply(MlKem.ML_KEM_1024), NamedGroup.SECP384R1);
  }

  private void putCurve(NamedGroup group, Optional<DiffieHellman> curve) {
    if (curve.isPresent()) {
      put(curve.get().asKeyExchange(group));
    }
  }

  /** Puts ML-KEM, and its hybrid with each of these curves that is there. */
  private void putKem(Optional<KeyExchange> kem, NamedGroup... curves) {
    if (kem.isEmpty()) {
      return;
    }
    put(kem.get());
    for (NamedGroup curve : curves) {
      KeyExchange classical = groups.get(curve);
      if (classical != null) {
        put(HybridKeyExchange.standard(classical, kem.get()));
      }
    }
  }

  private void put(KeyExchange exchange) {
    groups.put(exchange.group(), exchange);
  }

  /** Adds each group whose parts are there, in the standard order. ML-KEM alone is optional. */
  public void addTo(CryptoProvider.Builder provider) {
    for (NamedGroup group : NamedGroup.known()) {
      KeyExchange exchange = groups.get(group);
      if (exchange == null) {
        continue;
      }
      if (NamedGroup.standard().contains(group)) {
        provider.add(exchange);
      } else {
        provider.addOptional(exchange);
      }
    }
  }
}
