package org.mortisetls.authkem;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.BiFunction;
import org.mortisetls.api.CipherSuite;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.api.SignatureScheme;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.error.Incompatibility;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.api.hpke.AeadId;
import org.mortisetls.api.hpke.HpkeSuite;
import org.mortisetls.api.hpke.KdfId;
import org.mortisetls.api.hpke.KemId;
import org.mortisetls.api.key.PublicKeyInfo;
import org.mortisetls.api.key.Secret;
import org.mortisetls.core.internal.spi.Environment;
import org.mortisetls.core.internal.spi.Role;
import org.mortisetls.core.keys.Identity;
import org.mortisetls.core.trust.Credential;
import org.mortisetls.core.trust.KeyUse;
import org.mortisetls.hpke.Hpke;
import org.mortisetls.hpke.HpkePublicKey;
import org.mortisetls.hpke.Receiver;
import org.mortisetls.hpke.ReceiverKey;
import org.mortisetls.hpke.Sender;

/** One KEM as an authentication scheme: HPKE in Base mode, used only to export a secret. */
record KemScheme(KemId kem, SignatureScheme id) {
  private static final byte[] INFO = "tls13 auth-kem".getBytes(US_ASCII);

  /** The drafts name no KDF. A DHKEM takes its own hash, and ML-KEM one of its strength. */
  private static final Map<KemId, KdfId> STRONGER_KDFS =
      Map.of(
          KemId.P_384,
          KdfId.HKDF_SHA384,
          KemId.P_521,
          KdfId.HKDF_SHA512,
          KemId.X448,
          KdfId.HKDF_SHA512,
          KemId.ML_KEM_1024,
          KdfId.HKDF_SHA384);

  private static final Map<KemId, String> DRAFT_NAMES =
      Map.of(
          KemId.X25519,
          "dhkem_x25519_sha256",
          KemId.X448,
          "dhkem_x448_sha512",
          KemId.P_256,
          "dhkem_p256_sha256",
          KemId.P_384,
          "dhkem_p384_sha384",
          KemId.P_521,
          "dhkem_p521_sha512");

  KemScheme(KemId kem, int code) {
    this(
        kem,
        SignatureScheme.of(code, DRAFT_NAMES.getOrDefault(kem, kem.name()), kem.keyAlgorithm()));
  }

  /**
   * Nothing on the wire says that AuthKEM was chosen, so the key must. One on a NIST curve could be
   * ECDSA: it counts only if its key usage has keyAgreement and lacks digitalSignature.
   */
  static Optional<KemId> kemOf(Credential credential) {
    KeyAlgorithm key = credential.publicKey().algorithm();
    boolean signs =
        key.curveOid().isPresent()
            && (KeyUse.DIGITAL_SIGNATURE.allowedBy(credential)
                || !KeyUse.KEY_AGREEMENT.allowedBy(credential));
    return signs ? Optional.empty() : KemId.forKey(key);
  }

  static KeyUse useOf(KemId kem) {
    return DRAFT_NAMES.containsKey(kem) ? KeyUse.KEY_AGREEMENT : KeyUse.KEY_ENCIPHERMENT;
  }

  private HpkeSuite suite() {
    return new HpkeSuite(
        kem, STRONGER_KDFS.getOrDefault(kem, KdfId.HKDF_SHA256), AeadId.EXPORT_ONLY);
  }

  boolean isOfferedBy(CryptoProvider provider) {
    HpkeSuite suite = suite();
    return provider.hpkeSuite(kem.code(), suite.kdf().code(), suite.aead().code()).isPresent();
  }

  private Hpke hpke(Environment environment) {
    return Hpke.create(suite(), environment.provider())
        .withInfo(INFO)
        .withRandom(environment.random());
  }

  /** Starts an encapsulation to the peer. Its secret follows once the suite is known. */
  Sender encapsulate(Environment environment, PublicKeyInfo peerKey) throws TlsException {
    try {
      return hpke(environment).sender(HpkePublicKey.of(peerKey));
    } catch (CryptoException e) {
      throw new TlsException(Incompatibility.UNUSABLE_PEER_KEY, String.valueOf(e.getMessage()), e);
    }
  }

  /** Opens an encapsulation to our key, which may answer later. */
  CompletionStage<Receiver> decapsulate(Environment environment, Identity identity, byte[] enc)
      throws TlsException {
    if (enc.length != kem.sizes().enc()) { // This spares a remote key the call.
      throw new TlsException(
          AuthKemProblem.INVALID_ENCAPSULATION, enc.length + " bytes for " + kem);
    }
    // After thenApply, a failure is always the cause of a CompletionException.
    return ((ReceiverKey) identity.key())
        .receiver(hpke(environment), enc)
        .thenApply(receiver -> receiver)
        .exceptionallyCompose(KemScheme::blamePeerIfInvalid);
  }

  private static CompletionStage<Receiver> blamePeerIfInvalid(Throwable failure) {
    return CompletableFuture.failedFuture(
        failure.getCause() instanceof CryptoException invalid
            ? new TlsException(
                AuthKemProblem.INVALID_ENCAPSULATION, String.valueOf(invalid.getMessage()), invalid)
            : failure);
  }

  /** Exports SSs or SSc, as {@code keyHolder} says, at the length of the suite's hash. */
  static Secret secret(
      BiFunction<byte[], Integer, Secret> exporter, Role keyHolder, CipherSuite suite) {
    return exporter.apply(
        keyHolder.pick("client authentication", "server authentication").getBytes(US_ASCII),
        suite.hash().length());
  }
}
