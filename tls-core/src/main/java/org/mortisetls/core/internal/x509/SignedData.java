package org.mortisetls.core.internal.x509;

import java.security.cert.X509Certificate;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.api.SignatureScheme;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.crypto.SignatureFunction;
import org.mortisetls.api.error.CertificateProblem;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.api.internal.DerReader;
import org.mortisetls.api.internal.DerTag;
import org.mortisetls.api.internal.DerWriter;
import org.mortisetls.api.key.PublicKeyInfo;

/** The envelope that certificates, CRLs and OCSP responses share: data, algorithm, signature. */
public final class SignedData {
  private final byte[] data;
  private final byte[] algorithm;
  private final byte[] signatureBits;

  /** Consumes the three fields. */
  SignedData(DerReader fields) throws CryptoException {
    data = fields.element();
    algorithm = fields.element();
    signatureBits = fields.contents(DerTag.BIT_STRING);
  }

  public static SignedData parse(byte[] der) throws CryptoException {
    DerReader fields = DerReader.only(DerTag.SEQUENCE, der);
    SignedData signed = new SignedData(fields);
    fields.end();
    return signed;
  }

  /** Returns the bytes that are signed, without copying them. */
  byte[] data() {
    return data;
  }

  /** Encodes the envelope around the given data. */
  byte[] encodeWith(byte[] contents) {
    return DerWriter.sequence(
        contents, algorithm, DerWriter.element(DerTag.BIT_STRING, signatureBits));
  }

  /** Returns a reader of the signed fields. */
  DerReader fields() throws CryptoException {
    return DerReader.only(DerTag.SEQUENCE, data);
  }

  /** Returns the scheme of the signature, given the signer's kind of key if that is known. */
  public Optional<SignatureScheme> scheme(@Nullable KeyAlgorithm signer) {
    return SignatureIdentifiers.scheme(algorithm, signer)
        .filter(scheme -> SignatureIdentifiers.unusualSalt(algorithm).isEmpty());
  }

  /**
   * Tells whether the key of {@code signer} made the signature.
   *
   * @throws TlsException if the algorithm or the key is one that we refuse or the provider lacks
   */
  boolean isSignedBy(X509Certificate signer, CryptoProvider provider) throws TlsException {
    try {
      PublicKeyInfo key = Certificates.publicKey(signer);
      SignatureFunction verifier =
          SignatureIdentifiers.scheme(algorithm, key.algorithm())
              .or(() -> SignatureIdentifiers.providersOwn(algorithm, key.algorithm(), provider))
              .flatMap(provider::signature)
              .orElseThrow(() -> unsupported(signer, provider));
      if (!verifier.scheme().keyAlgorithm().oid().equals(key.algorithm().oid())
          || signatureBits.length == 0
          || signatureBits[0] != 0) {
        return false;
      }
      KeyForms.requireUsual(key);
      byte[] signature = Arrays.copyOfRange(signatureBits, 1, signatureBits.length);
      Optional<Integer> salt = SignatureIdentifiers.unusualSalt(algorithm);
      return salt.isEmpty()
          ? verifier.verify(key, data, signature)
          : verifier.verifyWithSaltLength(key, data, signature, salt.get());
    } catch (CryptoException e) {
      throw new TlsException(
          CertificateProblem.UNSUPPORTED_CERTIFICATE_SIGNATURE,
          "a signature by %s cannot be checked: %s"
              .formatted(Printable.name(signer), KeyForms.withCurveNames(e)),
          e);
    }
  }

  private TlsException unsupported(X509Certificate signer, CryptoProvider provider) {
    return new TlsException(
        CertificateProblem.UNSUPPORTED_CERTIFICATE_SIGNATURE,
        SignatureIdentifiers.scheme(algorithm, null)
                .map(scheme -> "provider " + provider + " does not offer " + scheme)
                .orElseGet(() -> SignatureIdentifiers.name(algorithm) + " is not accepted")
            + ", in a signature by "
            + Printable.name(signer));
  }
}
