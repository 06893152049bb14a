package org.mortisetls.provider.jca.internal;

import java.security.AlgorithmParameters;
import java.security.GeneralSecurityException;
import java.security.Key;
import java.security.PrivateKey;
import java.security.Provider;
import java.security.PublicKey;
import java.security.interfaces.ECKey;
import java.security.spec.ECGenParameterSpec;
import java.security.spec.ECParameterSpec;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.mortisetls.api.SignatureScheme;
import org.mortisetls.api.crypto.SignatureFunction;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.internal.Bytes;
import org.mortisetls.api.internal.RecentlyParsed;
import org.mortisetls.api.internal.algorithm.Curve;
import org.mortisetls.api.internal.algorithm.RsaKeys;
import org.mortisetls.api.internal.algorithm.SchemeRecipe;
import org.mortisetls.api.key.PrivateKeyInfo;
import org.mortisetls.api.key.PublicKeyInfo;
import org.mortisetls.api.key.Secret;

/** A standard signature scheme on one provider, which must also have its key factory. */
final class JcaSignature implements SignatureFunction {
  private static final int ED25519_SIGNATURE_LENGTH = 64;

  private final SchemeRecipe recipe;
  private final Provider provider;
  private final boolean approved;
  private final SignatureEngines engines;
  private final JcaKeys keys;
  private final RecentlyParsed<PublicKey> recentKeys = new RecentlyParsed<>();
  private final Map<Curve, NistPoints> points = new ConcurrentHashMap<>();

  JcaSignature(SchemeRecipe recipe, Provider provider) throws GeneralSecurityException {
    this.recipe = recipe;
    this.provider = provider;
    approved = BcFips.isApprovedOnly(provider);
    engines = new SignatureEngines(recipe, provider);
    String kind =
        switch (recipe.family()) {
          case ECDSA -> "EC";
          case RSA_PSS, RSA_PKCS1 -> "RSA";
          case ED25519, ML_DSA -> recipe.scheme().keyAlgorithm().toString();
        };
    keys = new JcaKeys(kind, provider);
  }

  @Override
  public SignatureScheme scheme() {
    return recipe.scheme();
  }

  @Override
  public String library() {
    return ProviderList.library(provider);
  }

  @Override
  public boolean isFips() {
    return approved;
  }

  @Override
  public boolean verify(PublicKeyInfo key, byte[] message, byte[] signature)
      throws CryptoException {
    recipe.checkKind(key.algorithm());
    PublicKey publicKey = recentKeys.get(key.encoded(), () -> publicKey(key));
    // Some JDKs overlook bytes after an Ed25519 signature.
    if (recipe.family() == SchemeRecipe.Family.ED25519
        && signature.length != ED25519_SIGNATURE_LENGTH) {
      return false;
    }
    return engines.verify(publicKey, message, signature);
  }

  @Override
  public boolean verifyWithSaltLength(
      PublicKeyInfo key, byte[] message, byte[] signature, int saltLength) throws CryptoException {
    SchemeRecipe salted = recipe.withSaltLength(saltLength);
    return RsaKeys.hasRoomForSalt(key, salted)
        && engines
            .withSaltOf(salted)
            .verify(keys.publicKey(RsaKeys.readPublic(key, salted)), message, signature);
  }

  @Override
  public Signer signer(PrivateKeyInfo key) throws CryptoException {
    recipe.checkKind(key.algorithm());
    PrivateKey privateKey =
        switch (recipe.family()) {
          case ECDSA -> ecPrivateKey(key);
          case RSA_PSS, RSA_PKCS1 -> keys.privateKey(RsaKeys.readPrivate(key, recipe));
          case ED25519 -> ed25519PrivateKey(key);
          case ML_DSA -> new MlDsaKeyLoader(provider, keys).load(key);
        };
    return engines.signer(privateKey);
  }

  private PublicKey publicKey(PublicKeyInfo key) throws CryptoException {
    return switch (recipe.family()) {
      case ECDSA -> ecPublicKey(key);
      case RSA_PSS, RSA_PKCS1 -> keys.publicKey(RsaKeys.readPublic(key, recipe));
      case ED25519 -> ed25519PublicKey(key);
      case ML_DSA -> keys.publicKey(key.encoded());
    };
  }

  private PublicKey ecPublicKey(PublicKeyInfo key) throws CryptoException {
    Curve curve = Curve.of(key.algorithm());
    byte[] point = key.keyBytes();
    curve.checkPublicKeyForm(point);
    PublicKey publicKey = keys.publicKey(key.encoded());
    pointsOf(curve, publicKey).check(point);
    return publicKey;
  }

  private PrivateKey ecPrivateKey(PrivateKeyInfo key) throws CryptoException {
    Curve curve = Curve.of(key.algorithm());
    Secret scalar = curve.unwrap(key);
    try {
      PrivateKey privateKey = keys.privateKey(curve.wrap(scalar));
      curve.scalar(scalar, pointsOf(curve, privateKey).parameters().getOrder());
      return privateKey;
    } finally {
      scalar.wipe();
    }
  }

  private PublicKey ed25519PublicKey(PublicKeyInfo key) throws CryptoException {
    Bytes.requireLength(
        key.keyBytes(), SchemeRecipe.ED25519_KEY_LENGTH, key.algorithm(), "public key");
    return keys.publicKey(key.encoded());
  }

  /** Re-encodes the key, because not every provider reads the version that has the public half. */
  private PrivateKey ed25519PrivateKey(PrivateKeyInfo key) throws CryptoException {
    Arrays.fill(Curve.curvePrivateKey(key, SchemeRecipe.ED25519_KEY_LENGTH), (byte) 0);
    return keys.privateKey(PrivateKeyInfo.of(key.algorithm(), key.keyBytes()));
  }

  private NistPoints pointsOf(Curve curve, Key key) {
    return points.computeIfAbsent(curve, unused -> new NistPoints(curve, parameters(curve, key)));
  }

  /** A private key in a token does not tell its parameters. */
  private ECParameterSpec parameters(Curve curve, Key key) {
    if (key instanceof ECKey open) {
      return open.getParams();
    }
    try {
      AlgorithmParameters named = AlgorithmParameters.getInstance("EC");
      named.init(new ECGenParameterSpec(curve.standardName()));
      return named.getParameterSpec(ECParameterSpec.class);
    } catch (GeneralSecurityException e) {
      throw ProviderList.broken(provider, e);
    }
  }
}
