package org.mortisetls.jsse.internal;

import java.io.IOException;
import java.security.AlgorithmConstraints;
import java.security.AlgorithmParameters;
import java.security.CryptoPrimitive;
import java.security.GeneralSecurityException;
import java.security.PublicKey;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import javax.net.ssl.X509TrustManager;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.error.CertificateProblem;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.trust.Credential;

/**
 * Holds a peer's certificates to the {@link AlgorithmConstraints} of a connection and of the JDK.
 */
final class ChainConstraints {
  private static final String OF_THE_CONNECTION = "the algorithm constraints";
  private static final String OF_THE_JDK =
      "the rules in jdk.certpath.disabledAlgorithms and jdk.tls.disabledAlgorithms";

  private static final List<CryptoPrimitive> USE_OF_BIT =
      List.of(
          CryptoPrimitive.SIGNATURE, // digitalSignature
          CryptoPrimitive.SIGNATURE, // nonRepudiation
          CryptoPrimitive.KEY_ENCAPSULATION, // keyEncipherment
          CryptoPrimitive.PUBLIC_KEY_ENCRYPTION, // dataEncipherment
          CryptoPrimitive.KEY_AGREEMENT, // keyAgreement
          CryptoPrimitive.SIGNATURE, // keyCertSign
          CryptoPrimitive.SIGNATURE); // cRLSign

  private ChainConstraints() {}

  static void check(Credential peer, @Nullable AlgorithmConstraints constraints)
      throws TlsException {
    if (constraints == null) {
      return;
    }
    for (X509Certificate certificate : peer.chain()) {
      checkKey(certificate, AlgorithmFilter.SIGNATURE, constraints, OF_THE_CONNECTION);
      // Nobody relies on the signature of a root.
      if (!certificate.getSubjectX500Principal().equals(certificate.getIssuerX500Principal())) {
        checkSignature(certificate, constraints, OF_THE_CONNECTION);
      }
    }
  }

  /**
   * Checks what SunJSSE does after a plain trust manager. Only a last certificate that the manager
   * lists as an issuer is exempt, so the signature of any other root counts.
   *
   * @param signatures the JCA names of the schemes that may sign a certificate
   */
  static void checkAfter(
      X509TrustManager manager,
      List<X509Certificate> chain,
      DisabledAlgorithms disabled,
      List<String> signatures,
      @Nullable AlgorithmConstraints constraints)
      throws TlsException {
    X509Certificate[] issuers = manager.getAcceptedIssuers();
    int last = chain.size() - 1;
    boolean endsInIssuer = issuers != null && Arrays.asList(issuers).contains(chain.get(last));
    PublicKey issuerKey = null;
    for (int i = endsInIssuer ? last - 1 : last; i >= 0; i--) {
      X509Certificate certificate = chain.get(i);
      Set<CryptoPrimitive> uses = usesOf(certificate);
      checkKey(certificate, uses, disabled, OF_THE_JDK);
      checkSignature(certificate, disabled, OF_THE_JDK);
      if (constraints != null) {
        checkKey(certificate, uses, constraints, OF_THE_CONNECTION);
        checkSignatureInFull(certificate, issuerKey, constraints);
      }
      if (signatures.stream().noneMatch(certificate.getSigAlgName()::equalsIgnoreCase)) {
        throw refusal(
            CertificateProblem.UNSUPPORTED_CERTIFICATE_SIGNATURE,
            certificate.getSigAlgName() + " is not among the enabled signature schemes");
      }
      issuerKey = certificate.getPublicKey();
    }
  }

  /** Translates the key usage (RFC 5280 section 4.2.1.3). A key without one may do all four. */
  private static Set<CryptoPrimitive> usesOf(X509Certificate certificate) throws TlsException {
    boolean[] bits = certificate.getKeyUsage();
    Set<CryptoPrimitive> uses = EnumSet.noneOf(CryptoPrimitive.class);
    for (int bit = 0; bit < USE_OF_BIT.size(); bit++) {
      if (bits == null || (bit < bits.length && bits[bit])) {
        uses.add(USE_OF_BIT.get(bit));
      }
    }
    if (uses.isEmpty()) {
      throw refusal(CertificateProblem.WRONG_KEY_USAGE, "a certificate's key usage allows nothing");
    }
    return uses;
  }

  private static void checkSignatureInFull(
      X509Certificate certificate, @Nullable PublicKey issuerKey, AlgorithmConstraints constraints)
      throws TlsException {
    String name = certificate.getSigAlgName();
    AlgorithmParameters parameters = signatureParameters(certificate);
    if (issuerKey == null
        ? !constraints.permits(AlgorithmFilter.SIGNATURE, name, parameters)
        : !constraints.permits(AlgorithmFilter.SIGNATURE, name, issuerKey, parameters)) {
      throw refusal(
          CertificateProblem.UNSUPPORTED_CERTIFICATE_SIGNATURE,
          OF_THE_CONNECTION + " bar " + name + (issuerKey == null ? "" : " with the issuer's key"));
    }
  }

  /** Of the signatures that a scheme stands for, only RSASSA-PSS has parameters. */
  private static @Nullable AlgorithmParameters signatureParameters(X509Certificate certificate)
      throws TlsException {
    String name = certificate.getSigAlgName();
    byte[] encoded = certificate.getSigAlgParams();
    if (encoded == null || !name.equalsIgnoreCase("RSASSA-PSS")) {
      return null;
    }
    try {
      var parameters = AlgorithmParameters.getInstance(name);
      parameters.init(encoded);
      return parameters;
    } catch (GeneralSecurityException | IOException e) {
      throw refusal(
          CertificateProblem.UNSUPPORTED_CERTIFICATE_SIGNATURE,
          "the parameters of " + name + " cannot be read: " + e.getMessage());
    }
  }

  private static void checkKey(
      X509Certificate certificate,
      Set<CryptoPrimitive> uses,
      AlgorithmConstraints constraints,
      String source)
      throws TlsException {
    PublicKey key = certificate.getPublicKey();
    if (!constraints.permits(uses, key)) {
      throw refusal(
          CertificateProblem.WEAK_KEY, source + " bar this " + key.getAlgorithm() + " key");
    }
  }

  private static void checkSignature(
      X509Certificate certificate, AlgorithmConstraints constraints, String source)
      throws TlsException {
    if (!constraints.permits(AlgorithmFilter.SIGNATURE, certificate.getSigAlgName(), null)) {
      throw refusal(
          CertificateProblem.UNSUPPORTED_CERTIFICATE_SIGNATURE,
          source + " bar " + certificate.getSigAlgName());
    }
  }

  /** Callers of JSSE know a refused certificate by a cause of this type. */
  static TlsException refusal(CertificateProblem problem, String why) {
    return new TlsException(problem, why, new CertificateException(why));
  }
}
