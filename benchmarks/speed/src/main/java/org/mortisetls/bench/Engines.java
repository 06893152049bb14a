package org.mortisetls.bench;

import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLParameters;
import org.mortisetls.api.CipherSuite;

/** Makes the engines of one client or server, which share its keys and caches. */
interface Engines {
  /** The size of every client's session cache. */
  int CACHED_SESSIONS = 256;

  /** The number that BoringSSL sends and its Java wrappers cannot change. */
  int TICKETS = 2;

  String PROTOCOL = "TLSv1.3";
  CipherSuite SUITE = CipherSuite.TLS_AES_128_GCM_SHA256;

  /** Makes an engine for a connection to {@code host}, a name that a server has no use for. */
  SSLEngine create(String host);

  /** Frees what an engine holds outside the heap. */
  default void release(SSLEngine engine) {}

  /** Returns clients that check the server's name. */
  static Engines clients(SSLContext context) {
    context.getClientSessionContext().setSessionCacheSize(CACHED_SESSIONS);
    return host -> {
      SSLEngine engine = context.createSSLEngine(host, 443);
      engine.setUseClientMode(true);
      SSLParameters parameters = parameters();
      parameters.setEndpointIdentificationAlgorithm("HTTPS");
      engine.setSSLParameters(parameters);
      return engine;
    };
  }

  static Engines servers(SSLContext context, boolean mutual) {
    context.getServerSessionContext().setSessionCacheSize(CACHED_SESSIONS);
    return host -> {
      SSLEngine engine = context.createSSLEngine();
      engine.setUseClientMode(false);
      SSLParameters parameters = parameters();
      parameters.setNeedClientAuth(mutual);
      engine.setSSLParameters(parameters);
      return engine;
    };
  }

  private static SSLParameters parameters() {
    return new SSLParameters(new String[] {SUITE.toString()}, new String[] {PROTOCOL});
  }
}
