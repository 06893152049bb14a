package org.mortisetls.agent;

import java.io.PrintStream;
import java.lang.instrument.ClassFileTransformer;
import java.security.ProtectionDomain;
import org.jspecify.annotations.Nullable;

/**
 * Warns when SunJSSE starts its first handshake, which it does if the application asks for it by
 * name. The sign is that the JDK loads the class that holds a handshake. No class is changed.
 */
final class SunJsseWatch implements ClassFileTransformer {
  private final PrintStream warnings;

  /** A logger could run any of the application's code in the middle of loading a class. */
  SunJsseWatch(PrintStream warnings) {
    this.warnings = warnings;
  }

  @Override
  public byte @Nullable [] transform(
      @Nullable ClassLoader loader,
      @Nullable String name,
      @Nullable Class<?> redefined,
      @Nullable ProtectionDomain domain,
      byte[] bytes) {
    if (redefined == null && "sun/security/ssl/HandshakeContext".equals(name)) {
      warnings.println(
          "Mortise's agent warns: a connection on thread \""
              + Thread.currentThread().getName()
              + "\" uses SunJSSE, not Mortise. The application chose that provider by name, as"
              + " grpc-java does, or asked for an SSLContext for DTLS or for TLS before 1.2.");
    }
    return null;
  }
}
