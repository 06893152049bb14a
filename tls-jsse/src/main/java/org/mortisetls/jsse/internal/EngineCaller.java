package org.mortisetls.jsse.internal;

import java.security.Principal;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.concurrent.CompletionStage;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.X509ExtendedKeyManager;
import javax.net.ssl.X509ExtendedTrustManager;
import javax.net.ssl.X509KeyManager;
import org.jspecify.annotations.Nullable;

/** Calls managers and the ALPN selector with an engine. */
record EngineCaller(SSLEngine engine, DelegatedTasks tasks) implements Caller {
  @Override
  public <T> CompletionStage<T> defer(Work<T> work) {
    return tasks.defer(work);
  }

  @Override
  public void checkServer(X509ExtendedTrustManager manager, X509Certificate[] chain, String type)
      throws CertificateException {
    manager.checkServerTrusted(chain, type, engine);
  }

  @Override
  public void checkClient(X509ExtendedTrustManager manager, X509Certificate[] chain, String type)
      throws CertificateException {
    manager.checkClientTrusted(chain, type, engine);
  }

  @Override
  public @Nullable String serverAlias(
      X509KeyManager manager, String keyType, Principal @Nullable [] issuers) {
    return manager instanceof X509ExtendedKeyManager extended
        ? extended.chooseEngineServerAlias(keyType, issuers, engine)
        : manager.chooseServerAlias(keyType, issuers, null);
  }

  @Override
  public @Nullable String clientAlias(
      X509KeyManager manager, String[] keyTypes, Principal @Nullable [] issuers) {
    return manager instanceof X509ExtendedKeyManager extended
        ? extended.chooseEngineClientAlias(keyTypes, issuers, engine)
        : manager.chooseClientAlias(keyTypes, issuers, null);
  }

  @Override
  public @Nullable String selectProtocol(List<String> offered, @Nullable String byDefault) {
    var selector = engine.getHandshakeApplicationProtocolSelector();
    return selector == null ? byDefault : selector.apply(engine, offered);
  }
}
