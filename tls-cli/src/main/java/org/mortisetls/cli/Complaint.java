package org.mortisetls.cli;

import static java.util.Map.entry;

import java.util.Map;
import java.util.Optional;
import org.mortisetls.api.error.Alert;
import org.mortisetls.api.error.AlertReceivedException;
import org.mortisetls.api.error.CertificateProblem;
import org.mortisetls.api.error.Incompatibility;
import org.mortisetls.api.error.Interruption;
import org.mortisetls.api.error.KeyFileException;
import org.mortisetls.api.error.Reason;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.cli.io.Failures;
import org.mortisetls.ech.EchProblem;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** What to tell someone whose command failed, beyond the failure's own message. */
final class Complaint {
  private static final String NOTHING_IN_COMMON =
      "Check --protover, --suite, --group and the kind of certificate; a KEM certificate needs --authkem.";

  private static final String LEGACY_PEER =
      "Update the peer, or accept its risk with --legacy-tls12.";

  private static final Map<Reason, String> FOR_REASON =
      Map.ofEntries(
          entry(
              CertificateProblem.UNKNOWN_ISSUER,
              "Give the server's certificate authority with --cafile."),
          entry(
              CertificateProblem.NAME_MISMATCH,
              "Give the name that you expect with --server-name."),
          entry(
              CertificateProblem.CERTIFICATE_EXPIRED,
              "Renew the certificate, or correct this machine's clock."),
          entry(CertificateProblem.CERTIFICATE_NOT_YET_VALID, "Check this machine's clock."),
          entry(
              CertificateProblem.REVOCATION_UNKNOWN,
              "Give a current CRL of every issuer on the path with --crl."),
          entry(
              EchProblem.ECH_REJECTED,
              "Get the server's current ECH config, or leave ECH out to send the name in the clear."),
          entry(Incompatibility.EXTENDED_MASTER_SECRET_REQUIRED, LEGACY_PEER),
          entry(Incompatibility.RENEGOTIATION_INFO_REQUIRED, LEGACY_PEER),
          entry(
              Interruption.HANDSHAKE_TIMED_OUT,
              "Check that this port speaks TLS, or raise --handshake-timeout."),
          entry(Interruption.CLOSED_DURING_HANDSHAKE, "Check that this port speaks TLS."),
          entry(
              Interruption.END_OF_STREAM_WITHOUT_CLOSE_NOTIFY,
              "All that arrived was written out, but it may have been cut short."));

  private static final Map<Alert, String> FOR_ALERT =
      Map.of(
          Alert.CERTIFICATE_REQUIRED,
          "Give a client certificate with --auth-certs and --auth-key.",
          Alert.UNKNOWN_CA,
          "Give --auth-certs from an authority that the server trusts.",
          Alert.NO_APPLICATION_PROTOCOL,
          "Offer a protocol that the server speaks with --proto.",
          Alert.PROTOCOL_VERSION,
          "Allow a version that the server speaks with --protover.",
          Alert.HANDSHAKE_FAILURE,
          NOTHING_IN_COMMON);

  private static final Map<KeyFileException.Kind, String> FOR_FILE =
      Map.of(
          KeyFileException.Kind.PASSWORD_MISSING, "Give it with --password-file or --password-env.",
          KeyFileException.Kind.PASSWORD_WRONG,
              "Spaces at either end of a password count, in a --password-file too.");

  private Complaint() {}

  static Optional<String> remedy(Throwable failure) {
    if (failure instanceof AlertReceivedException received) {
      return Optional.ofNullable(FOR_ALERT.get(received.alert()));
    }
    if (failure instanceof TlsException tls) {
      return Optional.ofNullable(FOR_REASON.get(tls.reason()));
    }
    if (failure instanceof OutOfMemoryError) {
      return Optional.of("Give the JVM more memory, as with MORTISE_JAVA_OPTS=-Xmx2g.");
    }
    if (failure instanceof RuntimeException) {
      return Optional.of("This is a fault in Mortise; please report it.");
    }
    return failure instanceof KeyFileException file
        ? Optional.ofNullable(FOR_FILE.get(file.kind()))
        : Optional.empty();
  }

  static String aboutUsage(ParameterException failure) {
    String cause = Failures.cause(failure);
    if (failure instanceof UnmatchedArgumentException unmatched
        && !unmatched.getSuggestions().isEmpty()) {
      return cause + "; did you mean " + String.join(" or ", unmatched.getSuggestions()) + "?";
    }
    return cause;
  }
}
