package org.mortisetls.cli.keys;

import java.io.ByteArrayOutputStream;
import java.io.OutputStream;
import java.util.Map;
import org.bouncycastle.asn1.x509.AlgorithmIdentifier;
import org.bouncycastle.operator.ContentSigner;
import org.bouncycastle.operator.DefaultSignatureAlgorithmIdentifierFinder;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.api.SignatureScheme;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.key.SigningKey;

/** Signs one certificate with a provider's key, so that a CA's key may be in any format we read. */
final class CertificateSigner implements ContentSigner {
  private record Method(SignatureScheme scheme, String jcaName) {}

  private static final Map<KeyAlgorithm, Method> METHODS =
      Map.of(
          KeyAlgorithm.P_256, new Method(SignatureScheme.ECDSA_SECP256R1_SHA256, "SHA256withECDSA"),
          KeyAlgorithm.P_384, new Method(SignatureScheme.ECDSA_SECP384R1_SHA384, "SHA384withECDSA"),
          KeyAlgorithm.P_521, new Method(SignatureScheme.ECDSA_SECP521R1_SHA512, "SHA512withECDSA"),
          KeyAlgorithm.RSA, new Method(SignatureScheme.RSA_PKCS1_SHA256, "SHA256withRSA"),
          KeyAlgorithm.RSA_PSS,
              new Method(SignatureScheme.RSA_PSS_PSS_SHA256, "SHA256withRSAandMGF1"),
          KeyAlgorithm.ED25519, new Method(SignatureScheme.ED25519, "Ed25519"),
          KeyAlgorithm.ML_DSA_44, new Method(SignatureScheme.MLDSA44, "ML-DSA-44"),
          KeyAlgorithm.ML_DSA_65, new Method(SignatureScheme.MLDSA65, "ML-DSA-65"),
          KeyAlgorithm.ML_DSA_87, new Method(SignatureScheme.MLDSA87, "ML-DSA-87"));

  private final SigningKey key;
  private final Method method;
  private final ByteArrayOutputStream message = new ByteArrayOutputStream();

  CertificateSigner(SigningKey key) throws CryptoException {
    Method usual = METHODS.get(key.algorithm());
    if (usual == null || !key.schemes().contains(usual.scheme)) {
      throw new CryptoException("this " + key.algorithm() + " key cannot sign certificates");
    }
    this.key = key;
    this.method = usual;
  }

  @Override
  public AlgorithmIdentifier getAlgorithmIdentifier() {
    return new DefaultSignatureAlgorithmIdentifierFinder().find(method.jcaName);
  }

  @Override
  public OutputStream getOutputStream() {
    return message;
  }

  @Override
  public byte[] getSignature() {
    return key.sign(method.scheme, message.toByteArray()).toCompletableFuture().join();
  }
}
