package org.mortisetls.core.internal.schedule;

import org.mortisetls.api.key.Secret;
import org.mortisetls.core.internal.spi.Step;

/**
 * A secret on the right side of the key schedule's diagram. Its type names the only stage that it
 * can be derived from.
 *
 * @param label the label of Derive-Secret
 * @param logName its name in a key log
 */
public record Derivation<S extends Stage>(String label, String logName) {
  public static final Derivation<EarlySecret> CLIENT_EARLY =
      new Derivation<>("c e traffic", "CLIENT_EARLY_TRAFFIC_SECRET");
  public static final Derivation<EarlySecret> EARLY_EXPORTER =
      new Derivation<>("e exp master", "EARLY_EXPORTER_SECRET");
  public static final Derivation<HandshakeSecret> CLIENT_HANDSHAKE =
      new Derivation<>("c hs traffic", "CLIENT_HANDSHAKE_TRAFFIC_SECRET");
  public static final Derivation<HandshakeSecret> SERVER_HANDSHAKE =
      new Derivation<>("s hs traffic", "SERVER_HANDSHAKE_TRAFFIC_SECRET");
  public static final Derivation<MainSecret> CLIENT_APPLICATION =
      new Derivation<>("c ap traffic", "CLIENT_TRAFFIC_SECRET_0");
  public static final Derivation<MainSecret> SERVER_APPLICATION =
      new Derivation<>("s ap traffic", "SERVER_TRAFFIC_SECRET_0");
  public static final Derivation<MainSecret> EXPORTER =
      new Derivation<>("exp master", "EXPORTER_SECRET");

  /** Returns a secret that an add-on names. */
  public static <S extends Stage> Derivation<S> of(Step.Label name) {
    return new Derivation<>(name.label(), name.logName());
  }

  public Secret from(S stage, Transcript transcript) {
    Stage source = stage;
    return source.derive(label, transcript);
  }
}
