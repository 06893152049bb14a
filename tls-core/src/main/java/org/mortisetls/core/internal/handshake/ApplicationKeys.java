package org.mortisetls.core.internal.handshake;

import org.mortisetls.api.key.Secret;
import org.mortisetls.core.internal.schedule.Derivation;
import org.mortisetls.core.internal.schedule.Epoch;
import org.mortisetls.core.internal.schedule.Exporter;
import org.mortisetls.core.internal.schedule.MainSecret;
import org.mortisetls.core.internal.schedule.TrafficSecret;
import org.mortisetls.core.internal.spi.Role;

/** The main secret of TLS 1.3 with what is derived from it, as one side sees them. */
public record ApplicationKeys(
    MainSecret stage, TrafficSecret own, TrafficSecret peer, Secret exporterSecret) {
  /** Derives the secrets over the transcript so far, which ends in the server's Finished. */
  public static ApplicationKeys derive(Handshake handshake, MainSecret stage) {
    return derive(handshake, stage, clientSecret(handshake, handshake.wipeAtEnd(stage)));
  }

  /** The same, where the client's secret had to be derived earlier. */
  static ApplicationKeys derive(Handshake handshake, MainSecret stage, TrafficSecret clients) {
    TrafficSecret servers =
        handshake.traffic(stage, Derivation.SERVER_APPLICATION, Epoch.APPLICATION);
    Role role = handshake.role();
    return new ApplicationKeys(
        stage,
        role.pick(clients, servers),
        role.pick(servers, clients),
        handshake.derive(stage, Derivation.EXPORTER));
  }

  static TrafficSecret clientSecret(Handshake handshake, MainSecret stage) {
    return handshake.traffic(stage, Derivation.CLIENT_APPLICATION, Epoch.APPLICATION);
  }

  public Exporter exporter(Engine engine) {
    return Exporter.tls13(stage.suite(), engine.secrets().keepUntilFailure(exporterSecret.copy()));
  }
}
