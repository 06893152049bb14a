package org.mortisetls.jsse.internal;

import java.net.Socket;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.stream.Stream;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.X509ExtendedTrustManager;

/** Judges servers and clients by different roots, which one of the JDK's managers cannot. */
final class TrustByRole extends X509ExtendedTrustManager {
  private final X509ExtendedTrustManager servers;
  private final X509ExtendedTrustManager clients;

  TrustByRole(X509ExtendedTrustManager servers, X509ExtendedTrustManager clients) {
    this.servers = servers;
    this.clients = clients;
  }

  /** The JDK's manager fails with an unchecked exception if it has none. */
  private static X509ExtendedTrustManager withRoots(X509ExtendedTrustManager manager)
      throws CertificateException {
    if (manager.getAcceptedIssuers().length == 0) {
      throw new CertificateException("no root is trusted for a peer in this role");
    }
    return manager;
  }

  @Override
  public void checkServerTrusted(X509Certificate[] chain, String authType)
      throws CertificateException {
    withRoots(servers).checkServerTrusted(chain, authType);
  }

  @Override
  public void checkServerTrusted(X509Certificate[] chain, String authType, Socket socket)
      throws CertificateException {
    withRoots(servers).checkServerTrusted(chain, authType, socket);
  }

  @Override
  public void checkServerTrusted(X509Certificate[] chain, String authType, SSLEngine engine)
      throws CertificateException {
    withRoots(servers).checkServerTrusted(chain, authType, engine);
  }

  @Override
  public void checkClientTrusted(X509Certificate[] chain, String authType)
      throws CertificateException {
    withRoots(clients).checkClientTrusted(chain, authType);
  }

  @Override
  public void checkClientTrusted(X509Certificate[] chain, String authType, Socket socket)
      throws CertificateException {
    withRoots(clients).checkClientTrusted(chain, authType, socket);
  }

  @Override
  public void checkClientTrusted(X509Certificate[] chain, String authType, SSLEngine engine)
      throws CertificateException {
    withRoots(clients).checkClientTrusted(chain, authType, engine);
  }

  @Override
  public X509Certificate[] getAcceptedIssuers() {
    return Stream.of(servers, clients)
        .flatMap(manager -> Stream.of(manager.getAcceptedIssuers()))
        .distinct()
        .toArray(X509Certificate[]::new);
  }
}
