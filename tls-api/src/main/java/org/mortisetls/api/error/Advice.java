package org.mortisetls.api.error;

import static java.util.Map.entry;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The setting of a config that can mend a failure. */
final class Advice {
  private static final String LEGACY =
      "Update the peer, or accept the risk with dangerousAllow(LegacyTls12.%s)";
  private static final String CLIENT_IDENTITY =
      "Give the client an identity(...) that the server trusts";
  private static final String OPTIONAL =
      "To serve such clients, use requestClientCertificate(...) in place of requireClientCertificate(...)";
  private static final String VERSIONS = "Ours are set by versions(...)";
  private static final String PROTOCOLS = "Ours are set by applicationProtocols(...)";

  private static final Map<Reason, String> FOR_REASON =
      Map.ofEntries(
          entry(Incompatibility.NO_COMMON_VERSION, VERSIONS),
          entry(Incompatibility.NO_COMMON_SUITE, "Ours are set by cipherSuites(...)"),
          entry(Incompatibility.NO_COMMON_GROUP, "Ours are set by groups(...)"),
          entry(Incompatibility.NO_COMMON_PROTOCOL, PROTOCOLS),
          entry(
              Incompatibility.NO_USABLE_IDENTITY,
              "Add an identity(...) with another kind of key, or widen signatureSchemes(...)"),
          entry(Incompatibility.NO_COMMON_PSK, "Both sides need the same externalPsk(...)"),
          entry(Incompatibility.CLIENT_CERTIFICATE_REQUIRED, OPTIONAL),
          entry(Incompatibility.CLIENT_CERTIFICATE_REQUIRED_TLS12, OPTIONAL),
          entry(
              Incompatibility.EXTENDED_MASTER_SECRET_REQUIRED,
              LEGACY.formatted("NO_EXTENDED_MASTER_SECRET")),
          entry(
              Incompatibility.RENEGOTIATION_INFO_REQUIRED,
              LEGACY.formatted("NO_RENEGOTIATION_INFO")),
          entry(
              CertificateProblem.UNKNOWN_ISSUER,
              "Add its authority to the TrustRoots, or have the peer send its intermediate certificates"),
          entry(
              CertificateProblem.REVOCATION_UNKNOWN,
              "Give the verifier current crls(...), or set its unknownStatus(...)"),
          entry(
              Misbehavior.TOO_MANY_KEY_UPDATES,
              "The limit is set by maxKeyUpdatesWithoutData(...)"));

  private static final Map<Alert, String> FOR_ALERT =
      Map.of(
          Alert.PROTOCOL_VERSION,
          VERSIONS,
          Alert.NO_APPLICATION_PROTOCOL,
          PROTOCOLS,
          Alert.CERTIFICATE_REQUIRED,
          CLIENT_IDENTITY);

  private Advice() {}

  static @Nullable String on(Reason reason) {
    return FOR_REASON.get(reason);
  }

  static @Nullable String on(Alert received, boolean answersClientHello) {
    return answersClientHello && received.equals(Alert.HANDSHAKE_FAILURE)
        ? "Ours are set by cipherSuites(...), groups(...) and signatureSchemes(...)"
        : FOR_ALERT.get(received);
  }
}
