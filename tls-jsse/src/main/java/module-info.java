/** A JSSE provider: SSLContext, SSLEngine and SSLSocket on the Mortise engine. */
module org.mortisetls.jsse {
  requires static org.eclipse.jetty.alpn.client;
  requires static org.eclipse.jetty.alpn.server;
  requires static org.jspecify;
  requires static org.mortisetls.ech.dns;
  requires transitive org.mortisetls.core;

  exports org.mortisetls.jsse;

  // Jetty's services are in META-INF alone: naming them here would make Jetty required.
  provides java.security.Provider with
      org.mortisetls.jsse.MortiseProvider;
}
