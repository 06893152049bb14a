package org.mortisetls.api.error;

import java.util.Optional;

/** What two well-behaved peers can fail to have in common. It may gain constants. */
@SuppressWarnings("ImmutableEnumChecker") // An Alert is immutable.
public enum Incompatibility implements Reason {
  /** No version is enabled on both sides. */
  NO_COMMON_VERSION(Alert.PROTOCOL_VERSION),
  /** No cipher suite is enabled on both sides. */
  NO_COMMON_SUITE(Alert.HANDSHAKE_FAILURE),
  /** No key-exchange group is enabled on both sides. */
  NO_COMMON_GROUP(Alert.HANDSHAKE_FAILURE),
  /** No application protocol is enabled on both sides. */
  NO_COMMON_PROTOCOL(Alert.NO_APPLICATION_PROTOCOL),
  /** The TLS 1.2 peer does not take uncompressed points. */
  NO_COMMON_POINT_FORMAT(Alert.ILLEGAL_PARAMETER),
  /** One side has raw public keys where the other needs X.509, or the reverse. */
  NO_COMMON_CERTIFICATE_TYPE(Alert.UNSUPPORTED_CERTIFICATE),
  /** The server has no key that suits the client's signature schemes. */
  NO_USABLE_IDENTITY(Alert.HANDSHAKE_FAILURE),
  /** The peer's public key is invalid, or of a kind that is not enabled. */
  UNUSABLE_PEER_KEY(Alert.UNSUPPORTED_CERTIFICATE),
  /** A pre-shared key is the only authentication configured, and the peer has none of ours. */
  NO_COMMON_PSK(Alert.HANDSHAKE_FAILURE),
  /**
   * The client sent no certificate under TLS 1.3, and we need one. Test for {@link
   * #CLIENT_CERTIFICATE_REQUIRED_TLS12} too.
   */
  CLIENT_CERTIFICATE_REQUIRED(Alert.CERTIFICATE_REQUIRED),
  /** The client sent no certificate under TLS 1.2, and we need one. */
  CLIENT_CERTIFICATE_REQUIRED_TLS12(Alert.HANDSHAKE_FAILURE),
  /** The TLS 1.2 peer lacks the extended master secret. */
  EXTENDED_MASTER_SECRET_REQUIRED(Alert.HANDSHAKE_FAILURE),
  /** The TLS 1.2 peer lacks the renegotiation_info extension. */
  RENEGOTIATION_INFO_REQUIRED(Alert.HANDSHAKE_FAILURE),
  /** We sent early data, and the server selected TLS 1.2. */
  EARLY_DATA_TO_OLDER_VERSION(Alert.PROTOCOL_VERSION);

  private final Alert alert;

  Incompatibility(Alert alert) {
    this.alert = alert;
  }

  @Override
  public Fault fault() {
    return Fault.INCOMPATIBLE;
  }

  @Override
  public Optional<Alert> alert() {
    return Optional.of(alert);
  }
}
