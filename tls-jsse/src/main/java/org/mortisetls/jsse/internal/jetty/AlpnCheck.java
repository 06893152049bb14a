package org.mortisetls.jsse.internal.jetty;

import java.util.concurrent.atomic.AtomicBoolean;

/** A Jetty server that lacks our processor starts, and then drops every connection. */
public final class AlpnCheck {
  private static final String JETTY = "org.eclipse.jetty.alpn.server.ALPNServerConnectionFactory";
  private static final String PROCESSOR = "org.mortisetls.jsse.internal.jetty.ServerAlpn";
  private static final AtomicBoolean warned = new AtomicBoolean();

  private AlpnCheck() {}

  /** Looks where Jetty looks, which is in the thread's context class loader. Warns only once. */
  public static void warnIfJettyLacksOurProcessor() {
    // The descriptor of our module cannot declare Jetty's service without requiring Jetty.
    if (loads(JETTY)
        && (AlpnCheck.class.getModule().isNamed() || !loads(PROCESSOR))
        && !warned.getAndSet(true)) {
      System.getLogger("org.mortisetls")
          .log(
              System.Logger.Level.WARNING,
              "Jetty cannot load Mortise's ALPN processor, so a connector with HTTP/2 will drop"
                  + " every connection. Start the JVM with -javaagent:tls-agent.jar, or have"
                  + " org.mortisetls:tls-jsse only on the class path that Jetty is on.");
    }
  }

  private static boolean loads(String name) {
    try {
      Class.forName(name, false, Thread.currentThread().getContextClassLoader());
      return true;
    } catch (ClassNotFoundException | LinkageError e) {
      return false;
    }
  }
}
