package org.mortisetls.agent;

import java.lang.instrument.Instrumentation;

/**
 * The entry point of {@code -javaagent}. This class alone is compiled for Java 8, so that it can
 * tell an old JVM what is wrong.
 */
public final class Agent {
  private Agent() {}

  /** Installs Mortise or ends the JVM, which would answer an exception with a crash report. */
  public static void premain(String options, Instrumentation instrumentation) {
    try {
      Installation.run(options, instrumentation);
    } catch (UnsupportedClassVersionError e) {
      exit("it needs Java 17 or later, and this is Java " + System.getProperty("java.version"));
    } catch (IllegalStateException e) {
      exit(e.getMessage());
    } catch (LinkageError e) {
      exit("tls-agent.jar is damaged or has been repackaged (" + e + ")");
    } catch (Throwable e) {
      exit(e.toString());
    }
  }

  private static void exit(String reason) {
    System.err.println("Mortise's agent cannot start: " + reason);
    System.exit(1);
  }
}
