package org.mortisetls.cli;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.mortisetls.api.error.KeyFileException;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.cli.io.Failures;
import org.mortisetls.cli.io.Remedies;
import picocli.CommandLine;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** What to tell someone whose command failed, beyond the failure's own message. */
final class Complaint {

  private static final Map<KeyFileException.Kind, String> FOR_FILE =
      Map.of(
          KeyFileException.Kind.PASSWORD_MISSING, "Give it with --password-file or --password-env.",
          KeyFileException.Kind.PASSWORD_WRONG,
              "Spaces at either end of a password count, in a --password-file too.");

  private Complaint() {}

  static Optional<String> remedy(Throwable failure) {
    if (failure instanceof TlsException tls) {
      return Remedies.forClient(tls);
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

  /** An unknown option comes first, as the words after it are then taken for something else. */
  static String aboutUsage(ParameterException failure, List<String> words) {
    CommandLine command = failure.getCommandLine();
    return describe(
        Stream.concat(command.getUnmatchedArguments().stream(), mistakenForPort(failure, words))
            .filter(word -> word.matches("--?[^-\\d].*"))
            .findFirst()
            // What follows an equals sign may be a password.
            .map(word -> List.of(word.replaceFirst("(?s)=.*", "")))
            .<ParameterException>map(option -> new UnmatchedArgumentException(command, option))
            .orElse(failure));
  }

  /** As {@code -p443} gives a port, the parser reads {@code -proto} as the port "roto". */
  private static Stream<String> mistakenForPort(ParameterException failure, List<String> words) {
    return words.stream()
        .filter(word -> word.matches("-p[a-z].*") && word.equals("-p" + failure.getValue()));
  }

  private static String describe(ParameterException failure) {
    String cause = Failures.cause(failure);
    if (failure instanceof UnmatchedArgumentException unmatched
        && !unmatched.getSuggestions().isEmpty()) {
      return cause + "; did you mean " + String.join(" or ", unmatched.getSuggestions()) + "?";
    }
    return cause;
  }
}
