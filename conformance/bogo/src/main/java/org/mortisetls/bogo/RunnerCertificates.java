package org.mortisetls.bogo;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.security.Provider;
import java.security.Security;
import java.security.cert.CRL;
import java.security.cert.CRLException;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.CertificateFactorySpi;
import java.util.Collection;

/**
 * Lets the shim's JVM read the runner's leaves. They have an empty subject and a subjectAltName
 * that is not critical, which RFC 5280 section 4.2.1.6 forbids and the JDK refuses. For that fault
 * alone Bouncy Castle parses in the JDK's place.
 */
public final class RunnerCertificates extends Provider {
  private static final long serialVersionUID = 1L;

  /** Called by the JVM, as {@code java.security} names this class. */
  public RunnerCertificates() {
    super("RunnerCertificates", "1", "X.509 for the leaves of BoringSSL's test runner");
    put("CertificateFactory.X.509", Factory.class.getName());
  }

  /** The JDK's factory, but for the one fault. */
  public static final class Factory extends CertificateFactorySpi {
    private final CertificateFactory jdk;

    /** Called by the JVM. */
    public Factory() throws CertificateException {
      jdk = CertificateFactory.getInstance("X.509", Security.getProvider("SUN"));
    }

    @Override
    public Certificate engineGenerateCertificate(InputStream in) throws CertificateException {
      byte[] der;
      try {
        der = in.readAllBytes();
      } catch (IOException e) {
        throw new CertificateException(e);
      }
      try {
        return jdk.generateCertificate(new ByteArrayInputStream(der));
      } catch (CertificateException e) {
        if (!String.valueOf(e.getMessage()).contains("MUST be marked critical")) {
          throw e;
        }
        return new org.bouncycastle.jcajce.provider.asymmetric.x509.CertificateFactory()
            .engineGenerateCertificate(new ByteArrayInputStream(der));
      }
    }

    @Override
    public Collection<? extends Certificate> engineGenerateCertificates(InputStream in)
        throws CertificateException {
      return jdk.generateCertificates(in);
    }

    @Override
    public CRL engineGenerateCRL(InputStream in) throws CRLException {
      return jdk.generateCRL(in);
    }

    @Override
    public Collection<? extends CRL> engineGenerateCRLs(InputStream in) throws CRLException {
      return jdk.generateCRLs(in);
    }
  }
}
