package org.mortisetls.jsse;

import java.security.GeneralSecurityException;
import java.security.Provider;
import java.security.Security;
import java.util.stream.Stream;
import javax.net.ssl.KeyManager;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManager;
import org.junit.jupiter.params.provider.Arguments;

/** A JSSE provider. The contract tests run on both, so that they hold more than our own reading. */
enum Stack {
  MORTISE,
  JDK;

  /** Each stack with each version. */
  static Stream<Arguments> withVersions() {
    return Stream.of(values())
        .flatMap(
            stack -> Stream.of("TLSv1.3", "TLSv1.2").map(version -> Arguments.of(stack, version)));
  }

  /** A context that trusts the test authority, with a key that may be null. */
  SSLContext context(KeyManager keys) throws GeneralSecurityException {
    return context(keys, Pki.TRUST);
  }

  SSLContext context(KeyManager keys, TrustManager trust) throws GeneralSecurityException {
    Provider provider = this == JDK ? Security.getProvider("SunJSSE") : new MortiseProvider();
    SSLContext context = SSLContext.getInstance("TLS", provider);
    context.init(keys == null ? null : new KeyManager[] {keys}, new TrustManager[] {trust}, null);
    return context;
  }
}
