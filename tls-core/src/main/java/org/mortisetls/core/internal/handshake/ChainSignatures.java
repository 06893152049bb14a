package org.mortisetls.core.internal.handshake;

import java.security.cert.X509Certificate;
import java.util.Map;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.internal.DerReader;
import org.mortisetls.api.internal.DerTag;
import org.mortisetls.core.internal.wire.CodeList;
import org.mortisetls.core.internal.x509.Certificates;
import org.mortisetls.core.internal.x509.SignedData;
import org.mortisetls.core.trust.Credential;

/**
 * Holds the signatures in our own chain against the schemes that the peer listed. Nobody checks
 * those of self-signed certificates (RFC 8446 section 4.4.2.2).
 */
public final class ChainSignatures {
  /** Stands for a signature that TLS has no code for, and so no peer can list. */
  private static final int NO_CODE = -1;

  private static final String SHA_1 = "1.3.14.3.2.26";

  /** The signatures over SHA-1 or worse, with their codes of RFC 5246 section 7.4.1.4.1. */
  private static final Map<String, Integer> BROKEN =
      Map.of(
          "1.2.840.113549.1.1.2", NO_CODE, // RSA with MD2
          "1.2.840.113549.1.1.3", NO_CODE, // RSA with MD4
          "1.2.840.113549.1.1.4", 0x0101, // RSA with MD5
          "1.2.840.113549.1.1.5", 0x0201, // RSA with SHA-1
          "1.3.14.3.2.29", 0x0201,
          "1.2.840.10040.4.3", 0x0202, // DSA with SHA-1
          "1.3.14.3.2.27", 0x0202,
          "1.2.840.10045.4.1", 0x0203); // ECDSA with SHA-1

  private ChainSignatures() {}

  /** Tells whether the chain has a signature over SHA-1 or MD5 that the peer did not ask for. */
  public static boolean areBarred(Credential credential, CodeList listed) {
    for (X509Certificate certificate : credential.chain()) {
      OptionalInt code = brokenCode(certificate);
      if (code.isPresent()
          && !listed.contains(code.getAsInt())
          && !Certificates.isSelfIssued(certificate)) {
        return true;
      }
    }
    return false;
  }

  /** Tells whether the peer listed every signature. A broken one never counts as listed. */
  static boolean areListed(Credential credential, CodeList listed, CryptoProvider provider) {
    return credential.chainSchemes().stream().allMatch(listed::contains)
        && credential.chain().stream()
            .filter(certificate -> !Certificates.isSelfIssued(certificate))
            .allMatch(
                certificate ->
                    hasStandardScheme(certificate)
                        || hasProvidersScheme(certificate, listed, provider));
  }

  private static boolean hasStandardScheme(X509Certificate certificate) {
    try {
      return SignedData.parse(Certificates.encoded(certificate)).scheme(null).isPresent();
    } catch (CryptoException malformed) {
      return false;
    }
  }

  /** In a scheme that a provider adds, one identifier names both the key and the signature. */
  private static boolean hasProvidersScheme(
      X509Certificate certificate, CodeList listed, CryptoProvider provider) {
    return provider.signatureSchemes().stream()
        .anyMatch(
            scheme ->
                !KeyAlgorithm.standard().contains(scheme.keyAlgorithm())
                    && scheme.keyAlgorithm().oid().equals(certificate.getSigAlgOID())
                    && listed.contains(scheme));
  }

  private static OptionalInt brokenCode(X509Certificate certificate) {
    String oid = certificate.getSigAlgOID();
    if (oid.equals(KeyAlgorithm.RSA_PSS.oid()) && isPssOverSha1(certificate.getSigAlgParams())) {
      return OptionalInt.of(NO_CODE);
    }
    Integer code = BROKEN.get(oid);
    return code == null ? OptionalInt.empty() : OptionalInt.of(code);
  }

  /** SHA-1 is the default (RFC 4055 section 3.1). */
  private static boolean isPssOverSha1(byte @Nullable [] parameters) {
    if (parameters == null) {
      return true;
    }
    try {
      DerReader fields = DerReader.only(DerTag.SEQUENCE, parameters);
      return !fields.nextIs(DerTag.explicit(0))
          || fields.enter(DerTag.explicit(0)).enter(DerTag.SEQUENCE).oid().equals(SHA_1);
    } catch (CryptoException malformed) {
      return false;
    }
  }
}
