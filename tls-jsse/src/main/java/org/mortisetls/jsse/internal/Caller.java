package org.mortisetls.jsse.internal;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.security.Principal;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import javax.net.ssl.X509ExtendedTrustManager;
import javax.net.ssl.X509KeyManager;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.error.TlsException;

/** The engine or the socket on whose behalf managers and selectors are called. */
interface Caller {
  /** A step that may be slow. */
  interface Work<T> {
    T run() throws TlsException;

    default CompletionStage<T> now() {
      try {
        return completedFuture(run());
      } catch (TlsException | RuntimeException e) {
        return CompletableFuture.failedFuture(e);
      }
    }
  }

  /** Runs {@code work} now if the caller may block, and otherwise in a delegated task. */
  <T> CompletionStage<T> defer(Work<T> work);

  void checkServer(X509ExtendedTrustManager manager, X509Certificate[] chain, String authType)
      throws CertificateException;

  void checkClient(X509ExtendedTrustManager manager, X509Certificate[] chain, String authType)
      throws CertificateException;

  @Nullable String serverAlias(
      X509KeyManager manager, String keyType, Principal @Nullable [] issuers);

  @Nullable String clientAlias(
      X509KeyManager manager, String[] keyTypes, Principal @Nullable [] issuers);

  /**
   * Returns the choice of the application's ALPN selector or, if it has none, {@code byDefault}.
   */
  @Nullable String selectProtocol(List<String> offered, @Nullable String byDefault);
}
