package org.mortisetls.jsse;

import java.net.Socket;
import java.security.Principal;
import java.security.PrivateKey;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.function.BiConsumer;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.X509ExtendedKeyManager;
import javax.net.ssl.X509ExtendedTrustManager;
import org.mortisetls.fixtures.TestLeaf;

/** Managers that show each call to a watcher, with the engine or socket that it came with. */
final class Watch {
  interface Watcher {
    void saw(String type, Object connection) throws CertificateException;
  }

  private Watch() {}

  /** A trust manager that accepts whatever the watcher does not refuse. */
  static X509ExtendedTrustManager trust(Watcher watcher) {
    return new X509ExtendedTrustManager() {
      @Override
      public void checkClientTrusted(X509Certificate[] chain, String type, Socket socket)
          throws CertificateException {
        watcher.saw(type, socket);
      }

      @Override
      public void checkServerTrusted(X509Certificate[] chain, String type, Socket socket)
          throws CertificateException {
        watcher.saw(type, socket);
      }

      @Override
      public void checkClientTrusted(X509Certificate[] chain, String type, SSLEngine engine)
          throws CertificateException {
        watcher.saw(type, engine);
      }

      @Override
      public void checkServerTrusted(X509Certificate[] chain, String type, SSLEngine engine)
          throws CertificateException {
        watcher.saw(type, engine);
      }

      @Override
      public void checkClientTrusted(X509Certificate[] chain, String type)
          throws CertificateException {
        throw new CertificateException("called without the connection");
      }

      @Override
      public void checkServerTrusted(X509Certificate[] chain, String type)
          throws CertificateException {
        throw new CertificateException("called without the connection");
      }

      @Override
      public X509Certificate[] getAcceptedIssuers() {
        return Pki.TRUST.getAcceptedIssuers();
      }
    };
  }

  /** A key manager that has one key, and offers it for every request. */
  static X509ExtendedKeyManager keys(
      TestLeaf leaf, PrivateKey key, BiConsumer<Principal[], Object> watcher) {
    return new X509ExtendedKeyManager() {
      private String choose(Principal[] issuers, Object connection) {
        watcher.accept(issuers, connection);
        return "only";
      }

      @Override
      public String chooseEngineClientAlias(String[] types, Principal[] issuers, SSLEngine engine) {
        return choose(issuers, engine);
      }

      @Override
      public String chooseEngineServerAlias(String type, Principal[] issuers, SSLEngine engine) {
        return choose(issuers, engine);
      }

      @Override
      public String chooseClientAlias(String[] types, Principal[] issuers, Socket socket) {
        return choose(issuers, socket);
      }

      @Override
      public String chooseServerAlias(String type, Principal[] issuers, Socket socket) {
        return choose(issuers, socket);
      }

      @Override
      public String[] getClientAliases(String type, Principal[] issuers) {
        return new String[] {"only"};
      }

      @Override
      public String[] getServerAliases(String type, Principal[] issuers) {
        return new String[] {"only"};
      }

      @Override
      public X509Certificate[] getCertificateChain(String alias) {
        return leaf.chain().toArray(X509Certificate[]::new);
      }

      @Override
      public PrivateKey getPrivateKey(String alias) {
        return key;
      }
    };
  }
}
