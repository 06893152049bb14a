package org.mortisetls.cli.io;

import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.mortisetls.api.error.Alert;
import org.mortisetls.api.error.AlertReceivedException;
import org.mortisetls.api.error.CertificateProblem;
import org.mortisetls.api.error.Incompatibility;
import org.mortisetls.api.error.Interruption;
import org.mortisetls.api.error.Malformation;
import org.mortisetls.api.error.Reason;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.ech.EchProblem;

/** The options that can mend a failed connection. The library's own advice names its methods. */
public final class Remedies {
  private static final String LEGACY_PEER =
      "Update the peer, or accept its risk with --legacy-tls12.";
  private static final String CLIENT_CERTIFICATE =
      "Give a client certificate that the server trusts with --auth-certs and --auth-key.";
  private static final String OPTIONAL = "To serve such clients, leave out --require-auth.";
  private static final String SAME_PSK = "Give both sides the same --psk-identity and --psk-file.";

  private static final Map<Reason, String> EITHER =
      Map.of(
          CertificateProblem.CERTIFICATE_EXPIRED,
          "Renew the certificate, or correct this machine's clock.",
          CertificateProblem.CERTIFICATE_NOT_YET_VALID,
          "Check this machine's clock.",
          CertificateProblem.REVOCATION_UNKNOWN,
          "Give a current CRL of every issuer on the path with --crl.",
          Incompatibility.NO_COMMON_VERSION,
          "Check --protover, or update the peer.",
          Incompatibility.NO_COMMON_SUITE,
          "Ours are set by --suite.",
          Incompatibility.NO_COMMON_GROUP,
          "Ours are set by --group.",
          Incompatibility.NO_COMMON_PROTOCOL,
          "Our ALPN protocols are set by --proto.",
          Incompatibility.NO_COMMON_PSK,
          SAME_PSK,
          Incompatibility.EXTENDED_MASTER_SECRET_REQUIRED,
          LEGACY_PEER,
          Incompatibility.RENEGOTIATION_INFO_REQUIRED,
          LEGACY_PEER);

  private static final Map<Reason, String> CLIENT =
      Map.of(
          CertificateProblem.UNKNOWN_ISSUER,
          "Give the server's certificate authority with --cafile, or have the server send its intermediate certificates.",
          CertificateProblem.NAME_MISMATCH,
          "Give the name that you expect with --server-name.",
          CertificateProblem.PIN_MISMATCH,
          "If the server's key was meant to change, give the new one with --pin.",
          EchProblem.ECH_REJECTED,
          "Get the server's current ECH config, or leave ECH out to send the name in the clear.",
          Interruption.HANDSHAKE_TIMED_OUT,
          "Check that this port speaks TLS, or raise --handshake-timeout.",
          Interruption.END_OF_STREAM_WITHOUT_CLOSE_NOTIFY,
          "All that arrived was written out, but it may have been cut short.",
          Malformation.NOT_A_TLS_RECORD,
          "Give a port that speaks TLS, as HOST:PORT or with --port.",
          Interruption.CLOSED_DURING_HANDSHAKE,
          "Check that this port speaks TLS, and see the server's log.");

  private static final Map<Reason, String> SERVER =
      Map.of(
          CertificateProblem.UNKNOWN_ISSUER,
          "Give the client's certificate authority with --auth, or have the client send its intermediate certificates.",
          Malformation.NOT_A_TLS_RECORD,
          "The client must start with TLS, as with an https URL.",
          Incompatibility.NO_USABLE_IDENTITY,
          "Add --certs and --key with another kind of key.",
          Incompatibility.CLIENT_CERTIFICATE_REQUIRED,
          OPTIONAL,
          Incompatibility.CLIENT_CERTIFICATE_REQUIRED_TLS12,
          OPTIONAL);

  private static final Map<Alert, String> ALERT_TO_HELLO =
      Map.of(
          Alert.PROTOCOL_VERSION,
          "Update the server, or leave out --protover if you gave it.",
          Alert.UNRECOGNIZED_NAME,
          "Give a name that the server serves with --server-name.",
          Alert.UNKNOWN_PSK_IDENTITY,
          SAME_PSK,
          Alert.DECRYPT_ERROR,
          SAME_PSK,
          Alert.HANDSHAKE_FAILURE,
          "Check --protover, --suite, --group and the kind of certificate; a KEM certificate needs --authkem.");

  private static final Set<Alert> ABOUT_A_CERTIFICATE =
      Set.of(
          Alert.CERTIFICATE_REQUIRED,
          Alert.BAD_CERTIFICATE,
          Alert.UNSUPPORTED_CERTIFICATE,
          Alert.CERTIFICATE_UNKNOWN,
          Alert.CERTIFICATE_EXPIRED,
          Alert.CERTIFICATE_REVOKED,
          Alert.HANDSHAKE_FAILURE);

  private Remedies() {}

  /** Returns a sentence for the user of {@code mortise client}. */
  public static Optional<String> forClient(TlsException failure) {
    if (!(failure instanceof AlertReceivedException received)) {
      return forReason(CLIENT, failure);
    }
    if (received.alert().equals(Alert.UNKNOWN_CA)) {
      return Optional.of(
          "Have the server trust our root, or give --auth-certs a chain that it trusts.");
    }
    if (received.alert().equals(Alert.NO_APPLICATION_PROTOCOL)) {
      return Optional.of("Offer a protocol that the server speaks with --proto.");
    }
    return received.answersClientHello()
        ? Optional.ofNullable(ALERT_TO_HELLO.get(received.alert()))
        : Optional.of(CLIENT_CERTIFICATE)
            .filter(any -> ABOUT_A_CERTIFICATE.contains(received.alert()));
  }

  /** Returns a sentence for the operator of {@code mortise server}. */
  public static Optional<String> forServer(TlsException failure) {
    return forReason(SERVER, failure);
  }

  private static Optional<String> forReason(Map<Reason, String> ofRole, TlsException failure) {
    return Optional.ofNullable(ofRole.get(failure.reason()))
        .or(() -> Optional.ofNullable(EITHER.get(failure.reason())));
  }
}
