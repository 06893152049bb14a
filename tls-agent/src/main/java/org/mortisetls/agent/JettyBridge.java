package org.mortisetls.agent;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.lang.instrument.Instrumentation;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.mortisetls.jsse.internal.jetty.AlpnCheck;

/**
 * Gives Jetty our ALPN processors wherever Jetty is. They implement Jetty's interfaces, which the
 * agent's class loader cannot see if Jetty is inside an executable jar or a web application. So
 * when a class loader loads one of Jetty's ALPN factories, the processor is added to that loader,
 * where Jetty's usual search for services finds it.
 */
final class JettyBridge {
  private final Instrumentation instrumentation;
  private final Warnings warnings;
  private @Nullable ClassDefiner definer;

  JettyBridge(Instrumentation instrumentation, Warnings warnings) {
    this.instrumentation = instrumentation;
    this.warnings = warnings;
  }

  void addTo(@Nullable ClassLoader loader, String processor) {
    if (loader == null || loader == JettyBridge.class.getClassLoader()) {
      return;
    }
    try {
      // A loader that does not delegate to the agent's would not find the service files either.
      loader.loadClass(AlpnCheck.class.getName());
      for (String simpleName : List.of("AfterHandshake", processor)) {
        try (InputStream in = AlpnCheck.class.getResourceAsStream(simpleName + ".class")) {
          String name = AlpnCheck.class.getPackageName() + "." + simpleName;
          definer().defineIfAbsent(loader, name, requireNonNull(in, name).readAllBytes());
        }
      }
    } catch (IOException | ReflectiveOperationException | RuntimeException | LinkageError e) {
      // The JVM would discard the exception.
      warnings.warn(
          "it cannot give Jetty an ALPN processor, so HTTP/2 will fail: "
              + (e.getCause() == null ? e : e.getCause()));
    }
  }

  private synchronized ClassDefiner definer() throws IOException, ReflectiveOperationException {
    if (definer == null) {
      definer = new ClassDefiner(instrumentation);
    }
    return definer;
  }
}
