package org.mortisetls.cli.keys;

import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.SecureRandom;
import java.security.spec.AlgorithmParameterSpec;
import java.security.spec.ECGenParameterSpec;
import java.security.spec.NamedParameterSpec;
import java.security.spec.RSAKeyGenParameterSpec;
import java.util.Locale;
import org.bouncycastle.asn1.DEROctetString;
import org.bouncycastle.asn1.DERTaggedObject;
import org.bouncycastle.asn1.x509.KeyUsage;
import org.bouncycastle.crypto.params.MLDSAParameters;
import org.bouncycastle.crypto.params.MLDSAPrivateKeyParameters;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.hpke.AeadId;
import org.mortisetls.api.hpke.HpkeSuite;
import org.mortisetls.api.hpke.KdfId;
import org.mortisetls.api.hpke.KemId;
import org.mortisetls.api.key.PrivateKeyInfo;
import org.mortisetls.api.key.PublicKeyInfo;
import org.mortisetls.api.key.Secret;
import org.mortisetls.hpke.Hpke;
import org.mortisetls.hpke.HpkePrivateKey;

/** The kinds of key that {@code mortise cert} makes. */
public enum KeyType {
  ECDSA_P256,
  ECDSA_P384,
  RSA,
  ED25519,
  ML_DSA_65,
  X25519,
  ML_KEM_768;

  private static final int RSA_BITS = 2048;
  private static final int ML_DSA_SEED_BYTES = 32;

  record Pair(PublicKeyInfo publicKey, PrivateKeyInfo privateKey) {}

  /** RFC 8410 section 5 has X25519 keys agree, where ML-KEM's profile has its keys encipher. */
  int leafUsage() {
    return switch (this) {
      case X25519 -> KeyUsage.keyAgreement;
      case ML_KEM_768 -> KeyUsage.keyEncipherment;
      default -> KeyUsage.digitalSignature;
    };
  }

  boolean signs() {
    return leafUsage() == KeyUsage.digitalSignature;
  }

  Pair generate() throws GeneralSecurityException, IOException {
    return switch (this) {
      case ECDSA_P256 -> fromJdk("EC", new ECGenParameterSpec("secp256r1"));
      case ECDSA_P384 -> fromJdk("EC", new ECGenParameterSpec("secp384r1"));
      case RSA -> fromJdk("RSA", new RSAKeyGenParameterSpec(RSA_BITS, RSAKeyGenParameterSpec.F4));
      // The JDK writes PKCS#8 version 1, the only one that OpenSSL 3.0 reads.
      case ED25519 -> fromJdk("Ed25519", NamedParameterSpec.ED25519);
      case ML_DSA_65 -> mlDsa();
      case X25519 -> fromHpke(KemId.X25519);
      case ML_KEM_768 -> fromHpke(KemId.ML_KEM_768);
    };
  }

  private static Pair fromJdk(String algorithm, AlgorithmParameterSpec parameters)
      throws GeneralSecurityException {
    KeyPairGenerator generator = KeyPairGenerator.getInstance(algorithm);
    generator.initialize(parameters);
    KeyPair pair = generator.generateKeyPair();
    return new Pair(
        PublicKeyInfo.parse(pair.getPublic().getEncoded()),
        PrivateKeyInfo.parse(pair.getPrivate().getEncoded()));
  }

  private static Pair fromHpke(KemId kem) {
    HpkePrivateKey key =
        Hpke.create(
                new HpkeSuite(kem, KdfId.HKDF_SHA256, AeadId.AES_128_GCM),
                CryptoProvider.find("bc"))
            .generateKey();
    return new Pair(key.publicKey().toPublicKeyInfo(), key.toPrivateKeyInfo());
  }

  /** The private key is in its seed form. */
  private static Pair mlDsa() throws IOException {
    byte[] seed = new byte[ML_DSA_SEED_BYTES];
    new SecureRandom().nextBytes(seed);
    byte[] publicKey =
        new MLDSAPrivateKeyParameters(MLDSAParameters.ml_dsa_65, seed).getPublicKey();
    Secret seedForm =
        Secret.wrap(new DERTaggedObject(false, 0, new DEROctetString(seed)).getEncoded());
    return new Pair(
        PublicKeyInfo.of(KeyAlgorithm.ML_DSA_65, publicKey),
        PrivateKeyInfo.of(KeyAlgorithm.ML_DSA_65, seedForm));
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
