package org.mortisetls.interop;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.Provider;
import java.security.SecureRandom;
import java.security.cert.X509Certificate;
import java.util.concurrent.CompletableFuture;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.SSLSocketFactory;
import javax.net.ssl.TrustManagerFactory;
import org.mortisetls.core.ClientConfig;
import org.mortisetls.core.ServerConfig;
import org.mortisetls.core.TlsStream;
import org.mortisetls.core.handshake.ConnectionInfo;
import org.mortisetls.interop.harness.Loopback;

/** The algorithms against somebody else's JSSE provider, in this JVM. */
abstract class JsseAlgorithms extends Algorithms {
  private static final char[] PASSWORD = "password".toCharArray();

  abstract Provider provider();

  /** Of a type that spends little time on stretching the password. */
  abstract KeyStore newKeyStore() throws GeneralSecurityException;

  /** Turns on what the provider has but does not use by default. */
  void widen(SSLSocket socket) {}

  @Override
  ConnectionInfo asClient(ClientConfig config, Credentials peer) throws Exception {
    SSLSocketFactory factory = context(peer).getSocketFactory();
    try (var listener = new Listener()) {
      var server =
          Background.start(
              () -> {
                try (var socket =
                    (SSLSocket)
                        factory.createSocket(listener.accept(), Credentials.NAME, 0, true)) {
                  socket.setUseClientMode(false);
                  socket.setNeedClientAuth(true);
                  returnOneByte(socket);
                }
              });
      return exchange(Echo.connect(config, listener.port()), server);
    }
  }

  @Override
  ConnectionInfo asServer(ServerConfig config, Credentials peer) throws Exception {
    SSLSocketFactory factory = context(peer).getSocketFactory();
    try (var listener = new Listener()) {
      var client =
          Background.start(
              () -> {
                try (var socket =
                    (SSLSocket)
                        factory.createSocket(
                            Loopback.connect(listener.port()),
                            Credentials.NAME,
                            listener.port(),
                            true)) {
                  returnOneByte(socket);
                }
              });
      return exchange(listener.accept(config), client);
    }
  }

  private void returnOneByte(SSLSocket socket) throws IOException {
    widen(socket);
    socket.getOutputStream().write(socket.getInputStream().read() + 1);
  }

  private static ConnectionInfo exchange(TlsStream tls, CompletableFuture<Void> peer)
      throws IOException {
    try (tls) {
      tls.output().write(41);
      assertArrayEquals(new byte[] {42}, tls.input().readAllBytes());
    }
    peer.join();
    return tls.info();
  }

  private SSLContext context(Credentials own) throws IOException, GeneralSecurityException {
    KeyStore store = newKeyStore();
    store.load(null, null);
    store.setKeyEntry(
        "own", own.leaf().jcaKey(), PASSWORD, own.leaf().chain().toArray(X509Certificate[]::new));
    // Reading it back turns the certificates into the provider's own, whose keys it recognises.
    var bytes = new ByteArrayOutputStream();
    store.store(bytes, PASSWORD);
    store.load(new ByteArrayInputStream(bytes.toByteArray()), PASSWORD);
    var keys = KeyManagerFactory.getInstance("PKIX", provider());
    keys.init(store, PASSWORD);

    var trust = TrustManagerFactory.getInstance("PKIX", provider());
    trust.init(Credentials.authority().trustStore());

    var context = SSLContext.getInstance("TLS", provider());
    context.init(keys.getKeyManagers(), trust.getTrustManagers(), new SecureRandom());
    return context;
  }
}
