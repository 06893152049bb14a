package org.mortisetls.agent;

import java.io.PrintStream;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * Writes to the JVM's original standard error. Warnings arise while a class is being loaded, where
 * it is not safe to run a logger or other code of the application's.
 */
final class Warnings {
  private final PrintStream out = System.err;
  private final Map<String, String> valuesAtStart;

  /** Takes the system properties that the JDK has read, and will not read again. */
  Warnings(List<String> alreadyRead) {
    valuesAtStart = alreadyRead.stream().collect(Collectors.toMap(name -> name, Warnings::valueOf));
  }

  private static String valueOf(String property) {
    return System.getProperty(property, "");
  }

  void ofPropertiesSetTooLate() {
    valuesAtStart.forEach(
        (name, value) -> {
          if (!value.equals(valueOf(name))) {
            warn("the JDK read " + name + " before main set it. Put it on the command line.");
          }
        });
  }

  void ofSunJsse() {
    warn(
        "a connection on thread \""
            + Thread.currentThread().getName()
            + "\" uses SunJSSE, not Mortise. The application chose that provider by name, as"
            + " grpc-java does, or asked for an SSLContext for DTLS or for TLS before 1.2.");
  }

  void warn(String text) {
    out.println("Mortise's agent warns: " + text);
  }
}
