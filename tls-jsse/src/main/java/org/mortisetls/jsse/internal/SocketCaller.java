package org.mortisetls.jsse.internal;

import java.security.Principal;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.concurrent.CompletionStage;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.X509ExtendedTrustManager;
import javax.net.ssl.X509KeyManager;
import org.jspecify.annotations.Nullable;

/** Calls managers and the ALPN selector with a socket, on the thread that runs its handshake. */
record SocketCaller(SSLSocket socket) implements Caller {
  @Override
  public <T> CompletionStage<T> defer(Work<T> work) {
    return work.now();
  }

  @Override
  public void checkServer(X509ExtendedTrustManager manager, X509Certificate[] chain, String type)
      throws CertificateException {
    manager.checkServerTrusted(chain, type, socket);
  }

  @Override
  public void checkClient(X509ExtendedTrustManager manager, X509Certificate[] chain, String type)
      throws CertificateException {
    manager.checkClientTrusted(chain, type, socket);
  }

  @Override
  public @Nullable String serverAlias(
      X509KeyManager manager, String keyType, Principal @Nullable [] issuers) {
    return manager.chooseServerAlias(keyType, issuers, socket);
  }

  @Override
  public @Nullable String clientAlias(
      X509KeyManager manager, String[] keyTypes, Principal @Nullable [] issuers) {
    return manager.chooseClientAlias(keyTypes, issuers, socket);
  }

  @Override
  public @Nullable String selectProtocol(List<String> offered, @Nullable String byDefault) {
    var selector = socket.getHandshakeApplicationProtocolSelector();
    return selector == null ? byDefault : selector.apply(socket, offered);
  }
}
