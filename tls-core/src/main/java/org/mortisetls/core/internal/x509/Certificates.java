package org.mortisetls.core.internal.x509;

import java.io.ByteArrayInputStream;
import java.security.cert.CertificateEncodingException;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.security.cert.X509Extension;
import java.util.Arrays;
import java.util.Optional;
import javax.security.auth.x500.X500Principal;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.internal.DerReader;
import org.mortisetls.api.internal.DerTag;
import org.mortisetls.api.internal.DerWriter;
import org.mortisetls.api.internal.RecentlyParsed;
import org.mortisetls.api.key.PublicKeyInfo;

/** Parses certificates, and reads the fields that the JDK would re-encode or cannot name. */
public final class Certificates {
  /** The JDK's own cache copies its input twice, under one lock. */
  private static final RecentlyParsed<X509Certificate> RECENT = new RecentlyParsed<>();

  private static final RecentlyParsed<PublicKeyInfo> RECENT_KEYS = new RecentlyParsed<>();
  private static final byte[] EMPTY_SEQUENCE = DerWriter.sequence();

  private Certificates() {}

  /** Parses exactly one certificate in DER. */
  public static X509Certificate parse(byte[] der) throws CryptoException {
    return RECENT.get(der, () -> parseAnew(der));
  }

  /**
   * Takes nothing but the encoding from an object that some JCA provider made, as each reads
   * extensions in its own way.
   */
  public static X509Certificate adopt(X509Certificate certificate) throws CryptoException {
    try {
      return parse(encoded(certificate));
    } catch (CryptoException e) {
      throw new CryptoException(
          Printable.name(certificate) + " does not parse: " + e.getMessage(), e);
    }
  }

  /**
   * The JDK refuses a certificate whose key no installed provider reads, which would make the
   * outcome depend on those. Unlike other parsers it also refuses an empty subject unless the
   * subjectAltName is critical, a flag that matters only to software that ignores the extension.
   */
  private static X509Certificate parseAnew(byte[] der) throws CryptoException {
    // The JDK's factory would also take PEM, indefinite lengths and trailing bytes.
    SignedData.parse(der);
    try {
      return parseByJdk(der);
    } catch (CryptoException refusal) {
      StandIn standIn = new StandIn(der).withCriticalNamesIfNoSubject();
      try {
        return new ToleratedCertificate(der, parseByJdk(standIn.encode()));
      } catch (CryptoException perhapsTheKey) {
        return new ToleratedCertificate(der, parseByJdk(standIn.withOpaqueKey().encode()));
      }
    }
  }

  static X509Certificate parseByJdk(byte[] der) throws CryptoException {
    try {
      var certificate =
          (X509Certificate) factory().generateCertificate(new ByteArrayInputStream(der));
      if (!Arrays.equals(certificate.getEncoded(), der)) {
        throw new CryptoException("the certificate is not in DER");
      }
      return certificate;
    } catch (CertificateException | RuntimeException e) {
      throw new CryptoException(String.valueOf(e.getMessage()), e);
    }
  }

  /** Returns the JDK's own factory, whichever provider is installed first. */
  public static CertificateFactory factory() {
    return JdkProvider.factory();
  }

  public static byte[] encoded(X509Certificate certificate) {
    try {
      return certificate.getEncoded();
    } catch (CertificateEncodingException e) {
      throw new IllegalArgumentException(Printable.name(certificate) + " has no encoding", e);
    }
  }

  /** Returns the key byte for byte as the certificate has it. */
  public static PublicKeyInfo publicKey(X509Certificate certificate) throws CryptoException {
    return publicKey(encoded(certificate));
  }

  /** The same, for a certificate in DER. */
  public static PublicKeyInfo publicKey(byte[] certificate) throws CryptoException {
    return RECENT_KEYS.get(certificate, () -> readPublicKey(certificate));
  }

  private static PublicKeyInfo readPublicKey(byte[] certificate) throws CryptoException {
    DerReader fields = DerReader.only(DerTag.SEQUENCE, certificate).enter(DerTag.SEQUENCE);
    if (fields.nextIs(DerTag.explicit(0))) {
      fields.skip();
    }
    // RFC 5280 section 4.1: serial number, signature, issuer, validity, subject.
    for (int skipped = 0; skipped < 5; skipped++) {
      fields.skip();
    }
    return PublicKeyInfo.parse(fields.element());
  }

  /** Returns the value of an extension, without the octet string around it. */
  static Optional<byte[]> extension(X509Extension holder, String oid) throws CryptoException {
    byte[] wrapped = holder.getExtensionValue(oid);
    return wrapped == null
        ? Optional.empty()
        : Optional.of(new DerReader(wrapped).contents(DerTag.OCTET_STRING));
  }

  /** Enters an extension that is a sequence. One that is absent reads as empty. */
  static DerReader sequenceExtension(X509Extension holder, String oid) throws CryptoException {
    byte[] wrapped = holder.getExtensionValue(oid);
    DerReader value =
        wrapped == null
            ? new DerReader(EMPTY_SEQUENCE)
            : new DerReader(wrapped).enter(DerTag.OCTET_STRING);
    DerReader sequence = value.enter(DerTag.SEQUENCE);
    value.end();
    return sequence;
  }

  static X500Principal parseName(byte[] der) throws CryptoException {
    try {
      return new X500Principal(der);
    } catch (IllegalArgumentException e) {
      throw new CryptoException("malformed distinguished name", e);
    }
  }

  public static boolean isSelfIssued(X509Certificate certificate) {
    return namesAsIssuer(certificate, certificate);
  }

  public static boolean namesAsIssuer(X509Certificate certificate, X509Certificate issuer) {
    return certificate.getIssuerX500Principal().equals(issuer.getSubjectX500Principal());
  }
}
