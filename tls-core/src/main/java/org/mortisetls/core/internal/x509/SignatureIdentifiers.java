package org.mortisetls.core.internal.x509;

import static org.mortisetls.api.HashAlgorithm.SHA_256;
import static org.mortisetls.api.HashAlgorithm.SHA_384;
import static org.mortisetls.api.HashAlgorithm.SHA_512;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.HashAlgorithm;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.api.SignatureScheme;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.internal.DerReader;
import org.mortisetls.api.internal.DerTag;
import org.mortisetls.api.internal.DerWriter;
import org.mortisetls.api.internal.HashOids;
import org.mortisetls.api.internal.PssParameters;

/** Maps the signature algorithm identifiers of X.509 to TLS signature schemes. */
final class SignatureIdentifiers {

  /** Identifiers without parameters, or with NULL for RSA (RFC 4055, 5758, 8410 and 9881). */
  private static final Map<String, SignatureScheme> BY_OID =
      Map.of(
          "1.2.840.113549.1.1.11",
          SignatureScheme.RSA_PKCS1_SHA256,
          "1.2.840.113549.1.1.12",
          SignatureScheme.RSA_PKCS1_SHA384,
          "1.2.840.113549.1.1.13",
          SignatureScheme.RSA_PKCS1_SHA512,
          "1.2.840.10045.4.3.2",
          SignatureScheme.ECDSA_SECP256R1_SHA256,
          "1.2.840.10045.4.3.3",
          SignatureScheme.ECDSA_SECP384R1_SHA384,
          "1.2.840.10045.4.3.4",
          SignatureScheme.ECDSA_SECP521R1_SHA512,
          KeyAlgorithm.ED25519.oid(),
          SignatureScheme.ED25519,
          KeyAlgorithm.ML_DSA_44.oid(),
          SignatureScheme.MLDSA44,
          KeyAlgorithm.ML_DSA_65.oid(),
          SignatureScheme.MLDSA65,
          KeyAlgorithm.ML_DSA_87.oid(),
          SignatureScheme.MLDSA87);

  /** Names for the refusals that are common, beside those of {@link BrokenSignature}. */
  private static final Map<String, String> REFUSED =
      Map.of(
          "1.2.840.113549.1.1.14", "RSA with SHA-224",
          "1.2.840.10045.4.3.1", "ECDSA with SHA-224",
          "1.3.101.113", "Ed448",
          "2.16.840.1.101.3.4.3.2", "DSA with SHA-256");

  /** No salt is longer than the longest RSA modulus that is accepted. */
  private static final BigInteger LONGEST_SALT = BigInteger.valueOf(2048);

  private record Pss(HashAlgorithm hash, SignatureScheme byRsaKey, SignatureScheme byPssKey) {}

  private static final List<Pss> PSS =
      List.of(
          new Pss(SHA_256, SignatureScheme.RSA_PSS_RSAE_SHA256, SignatureScheme.RSA_PSS_PSS_SHA256),
          new Pss(SHA_384, SignatureScheme.RSA_PSS_RSAE_SHA384, SignatureScheme.RSA_PSS_PSS_SHA384),
          new Pss(
              SHA_512, SignatureScheme.RSA_PSS_RSAE_SHA512, SignatureScheme.RSA_PSS_PSS_SHA512));

  private SignatureIdentifiers() {}

  /** Returns the scheme that makes this signature, but perhaps for {@link #unusualSalt}. */
  static Optional<SignatureScheme> scheme(byte[] identifier, @Nullable KeyAlgorithm signer) {
    try {
      DerReader fields = DerReader.only(DerTag.SEQUENCE, identifier);
      String oid = fields.oid();
      if (oid.equals(KeyAlgorithm.RSA_PSS.oid())) {
        return pssParameters(identifier)
            .flatMap(SignatureIdentifiers::pss)
            .map(pss -> KeyAlgorithm.RSA_PSS.equals(signer) ? pss.byPssKey : pss.byRsaKey);
      }
      if (fields.nextIs(DerTag.NULL)) {
        fields.skip();
      }
      fields.end();
      return Optional.ofNullable(BY_OID.get(oid));
    } catch (CryptoException unknownParameters) {
      return Optional.empty();
    }
  }

  /**
   * Returns the length of an RSASSA-PSS salt that is not as long as the digest. TLS fixes the
   * length, but RFC 4055 section 3.1 does not, and OpenSSL long chose the longest that fits.
   */
  static Optional<Integer> unusualSalt(byte[] identifier) {
    return pssParameters(identifier)
        .filter(given -> pss(given).filter(pss -> !given.areThoseOfTls(pss.hash)).isPresent())
        .map(given -> given.saltLength().intValueExact());
  }

  /** Finds a scheme that a provider adds, where one identifier names both key and signature. */
  static Optional<SignatureScheme> providersOwn(
      byte[] identifier, KeyAlgorithm signer, CryptoProvider provider) {
    if (KeyAlgorithm.standard().contains(signer)
        || !Arrays.equals(identifier, DerWriter.sequence(DerWriter.oid(signer.oid())))) {
      return Optional.empty();
    }
    return provider.signatureSchemes().stream()
        .filter(scheme -> scheme.keyAlgorithm().equals(signer))
        .findFirst();
  }

  static String name(byte[] identifier) {
    try {
      String oid = DerReader.only(DerTag.SEQUENCE, identifier).oid();
      if (oid.equals(KeyAlgorithm.RSA_PSS.oid())) {
        return "RSASSA-PSS with "
            + pssParameters(identifier)
                .map(SignatureIdentifiers::describe)
                .orElse("malformed parameters");
      }
      return BrokenSignature.withOid(oid)
          .map(BrokenSignature::name)
          .orElseGet(() -> REFUSED.getOrDefault(oid, "signature algorithm " + oid));
    } catch (CryptoException e) {
      return "a malformed signature algorithm";
    }
  }

  private static String describe(PssParameters given) {
    return "%s, %s and a salt of %d bytes"
        .formatted(
            Objects.requireNonNullElse(HashOids.nameOf(given.hash()), "the hash " + given.hash()),
            given.masksWithHash() ? "MGF1 over it" : "a mask other than MGF1 over it",
            given.saltLength());
  }

  private static Optional<PssParameters> pssParameters(byte[] identifier) {
    try {
      DerReader fields = DerReader.only(DerTag.SEQUENCE, identifier);
      if (!fields.oid().equals(KeyAlgorithm.RSA_PSS.oid())) {
        return Optional.empty();
      }
      DerReader parameters = fields.enter(DerTag.SEQUENCE);
      PssParameters given = PssParameters.read(parameters);
      parameters.end();
      return Optional.of(given)
          .filter(pss -> pss.saltLength().signum() >= 0)
          .filter(pss -> pss.saltLength().compareTo(LONGEST_SALT) <= 0);
    } catch (CryptoException malformed) {
      return Optional.empty();
    }
  }

  private static Optional<Pss> pss(PssParameters given) {
    return PSS.stream().filter(pss -> given.areOver(pss.hash)).findFirst();
  }
}
