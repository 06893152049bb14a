package org.mortisetls.core.internal.x509;

import java.security.NoSuchAlgorithmException;
import java.security.Provider;
import java.security.Security;
import java.security.cert.CertPathValidator;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import org.jspecify.annotations.Nullable;

/**
 * The JDK's own parser and validator, whichever provider is installed first. Others read the same
 * bytes differently, and our checks are written to fit this one. It is part of {@code java.base}.
 */
final class JdkProvider {
  private static final @Nullable Provider SUN = find();

  private JdkProvider() {}

  private static @Nullable Provider find() {
    Provider sun = Security.getProvider("SUN");
    if (sun == null) {
      System.getLogger("org.mortisetls.core.trust.ChainVerifier")
          .log(
              System.Logger.Level.WARNING,
              "the JCA provider SUN is not installed, so another one parses and validates"
                  + " certificates, and may judge them differently");
    }
    return sun;
  }

  static CertificateFactory factory() {
    try {
      return SUN == null
          ? CertificateFactory.getInstance("X.509")
          : CertificateFactory.getInstance("X.509", SUN);
    } catch (CertificateException e) {
      throw new IllegalStateException("no installed JCA provider reads X.509", e);
    }
  }

  static CertPathValidator validator() throws NoSuchAlgorithmException {
    return SUN == null
        ? CertPathValidator.getInstance("PKIX")
        : CertPathValidator.getInstance("PKIX", SUN);
  }
}
