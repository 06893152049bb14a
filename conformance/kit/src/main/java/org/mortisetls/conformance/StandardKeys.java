package org.mortisetls.conformance;

import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.spec.ECGenParameterSpec;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.bouncycastle.asn1.ASN1Encodable;
import org.bouncycastle.asn1.DEROctetString;
import org.bouncycastle.asn1.DERSequence;
import org.bouncycastle.asn1.DERTaggedObject;
import org.bouncycastle.crypto.params.MLDSAParameters;
import org.bouncycastle.crypto.params.MLDSAPrivateKeyParameters;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.api.key.PrivateKeyInfo;
import org.mortisetls.api.key.PublicKeyInfo;
import org.mortisetls.api.key.Secret;

/** One key pair of each standard kind that signs, made when first wanted. */
final class StandardKeys {
  private static final Map<KeyAlgorithm, String> CURVES =
      Map.of(
          KeyAlgorithm.P_256,
          "secp256r1",
          KeyAlgorithm.P_384,
          "secp384r1",
          KeyAlgorithm.P_521,
          "secp521r1");
  private static final Map<KeyAlgorithm, MLDSAParameters> ML_DSA =
      Map.of(
          KeyAlgorithm.ML_DSA_44, MLDSAParameters.ml_dsa_44,
          KeyAlgorithm.ML_DSA_65, MLDSAParameters.ml_dsa_65,
          KeyAlgorithm.ML_DSA_87, MLDSAParameters.ml_dsa_87);
  private static final byte[] SEED = KnownAnswers.input(32);
  private static final Map<KeyAlgorithm, Optional<KeyPairInfo>> MADE = new ConcurrentHashMap<>();

  private StandardKeys() {}

  static Optional<KeyPairInfo> of(KeyAlgorithm algorithm) {
    if (algorithm.equals(KeyAlgorithm.RSA_PSS)) {
      return of(KeyAlgorithm.RSA)
          .map(
              rsa ->
                  new KeyPairInfo(
                      PrivateKeyInfo.of(algorithm, rsa.privateKey().keyBytes()),
                      PublicKeyInfo.of(algorithm, rsa.publicKey().keyBytes())));
    }
    return MADE.computeIfAbsent(algorithm, StandardKeys::make);
  }

  static boolean isMlDsa(KeyAlgorithm algorithm) {
    return ML_DSA.containsKey(algorithm);
  }

  /** Returns the expanded form of the ML-DSA key that {@link #of} gives. */
  static byte[] expanded(KeyAlgorithm algorithm) {
    return mlDsa(algorithm).getEncoded();
  }

  /** Encodes that key's seed beside {@code expanded}. */
  static PrivateKeyInfo combined(KeyAlgorithm algorithm, byte[] expanded) throws IOException {
    return wrap(algorithm, new DERSequence(new DEROctetString(SEED), new DEROctetString(expanded)));
  }

  static PrivateKeyInfo wrap(KeyAlgorithm algorithm, ASN1Encodable contents) throws IOException {
    return PrivateKeyInfo.of(algorithm, Secret.wrap(contents.toASN1Primitive().getEncoded()));
  }

  private static MLDSAPrivateKeyParameters mlDsa(KeyAlgorithm algorithm) {
    return new MLDSAPrivateKeyParameters(ML_DSA.get(algorithm), SEED.clone());
  }

  private static Optional<KeyPairInfo> make(KeyAlgorithm algorithm) {
    try {
      if (isMlDsa(algorithm)) {
        return Optional.of(
            new KeyPairInfo(
                wrap(algorithm, new DERTaggedObject(false, 0, new DEROctetString(SEED))),
                PublicKeyInfo.of(algorithm, mlDsa(algorithm).getPublicKey())));
      }
      String curve = CURVES.get(algorithm);
      if (curve == null
          && !algorithm.equals(KeyAlgorithm.RSA)
          && !algorithm.equals(KeyAlgorithm.ED25519)) {
        return Optional.empty();
      }
      // A token that is installed first would not give its keys out.
      var generator =
          KeyPairGenerator.getInstance(
              curve != null ? "EC" : algorithm.toString(),
              algorithm.equals(KeyAlgorithm.RSA) ? "SunRsaSign" : "SunEC");
      if (curve != null) {
        generator.initialize(new ECGenParameterSpec(curve));
      } else if (algorithm.equals(KeyAlgorithm.RSA)) {
        generator.initialize(2048);
      }
      KeyPair pair = generator.generateKeyPair();
      return Optional.of(
          new KeyPairInfo(
              PrivateKeyInfo.parse(pair.getPrivate().getEncoded()),
              PublicKeyInfo.parse(pair.getPublic().getEncoded())));
    } catch (GeneralSecurityException | IOException e) {
      throw new IllegalStateException("the kit could not make a " + algorithm + " key", e);
    }
  }
}
