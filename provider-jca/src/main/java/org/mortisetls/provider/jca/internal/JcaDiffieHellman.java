package org.mortisetls.provider.jca.internal;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.Objects.requireNonNull;

import java.math.BigInteger;
import java.security.GeneralSecurityException;
import java.security.InvalidKeyException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.PrivateKey;
import java.security.Provider;
import java.security.PublicKey;
import java.security.SecureRandom;
import java.security.interfaces.ECPublicKey;
import java.security.spec.ECGenParameterSpec;
import java.security.spec.ECPrivateKeySpec;
import java.util.Arrays;
import javax.crypto.KeyAgreement;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.SignatureScheme;
import org.mortisetls.api.crypto.DiffieHellman;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.internal.Bytes;
import org.mortisetls.api.internal.algorithm.Curve;
import org.mortisetls.api.internal.algorithm.SchemeRecipe;
import org.mortisetls.api.key.PublicKeyInfo;
import org.mortisetls.api.key.Secret;

/** ECDH and XDH. */
final class JcaDiffieHellman implements DiffieHellman {
  private static final SecureRandom PROBE_RANDOM = new SecureRandom();

  private final Curve curve;
  private final Provider provider;
  private final boolean approved;
  private final String agreement;
  private final JcaKeys keys;
  private final @Nullable SecureRandom requiredRandom;
  private final byte[] publicKeyHeader;
  private volatile @Nullable NistPoints points;

  JcaDiffieHellman(Curve curve, Provider provider) throws GeneralSecurityException {
    this.curve = curve;
    this.provider = provider;
    approved = curve.isNist() && BcFips.isApprovedOnly(provider);
    agreement =
        KeyAgreement.getInstance(curve.isNist() ? "ECDH" : curve.standardName(), provider)
            .getAlgorithm();
    keys = new JcaKeys(curve.isNist() ? "EC" : curve.standardName(), provider);
    requiredRandom = BcFips.generator(provider).orElse(null);
    generator(PROBE_RANDOM);
    byte[] sample =
        PublicKeyInfo.of(curve.keyAlgorithm(), new byte[curve.publicKeyLength()]).encoded();
    publicKeyHeader = Arrays.copyOf(sample, sample.length - curve.publicKeyLength());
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
  public Key generate(SecureRandom random) {
    KeyPair pair = generatePair(random);
    if (curve.isNist() && points == null) {
      points = new NistPoints(curve, ((ECPublicKey) pair.getPublic()).getParams());
    }
    byte[] encoded = pair.getPublic().getEncoded();
    return new Pair(
        pair.getPrivate(),
        Arrays.copyOfRange(encoded, encoded.length - curve.publicKeyLength(), encoded.length));
  }

  /** The JCA cannot give the public half of a key, but agreeing with the base point does. */
  @Override
  public Key load(Secret privateKey) throws CryptoException {
    if (curve.isNist()) {
      return loadNist(privateKey);
    }
    curve.checkPrivateKeyLength(privateKey);
    PrivateKey key = keys.privateKey(curve.wrap(privateKey));
    byte[] basePoint = new byte[curve.publicKeyLength()];
    basePoint[0] = (byte) (curve == Curve.X25519 ? 9 : 5); // RFC 7748 section 4
    return new Pair(key, agree(key, basePoint).exposeSecret());
  }

  private Key loadNist(Secret privateKey) throws CryptoException {
    NistPoints nist = points();
    BigInteger scalar = curve.scalar(privateKey, nist.parameters().getOrder());
    PrivateKey key = keys.privateKey(new ECPrivateKeySpec(scalar, nist.parameters()));
    BigInteger x = new BigInteger(1, agree(key, nist.generator()).exposeSecret());
    // Agreement gives x alone. Of the two points that have it, one verifies this key's signature.
    var ecdsa = SchemeRecipe.of(SignatureScheme.ECDSA_SECP256R1_SHA256);
    SignatureEngines engines;
    try {
      engines = new SignatureEngines(ecdsa, provider);
    } catch (GeneralSecurityException e) {
      throw new CryptoException(
          "%s cannot load a %s private key: finding its public key takes SHA256withECDSA"
              .formatted(provider.getName(), curve),
          e);
    }
    byte[] message = "which y?".getBytes(US_ASCII);
    byte[] signature = engines.sign(key, message);
    for (byte[] point : nist.withX(x)) {
      if (engines.verify(decode(point), message, signature)) {
        return new Pair(key, point);
      }
    }
    throw new CryptoException("the " + curve + " private key has no public key");
  }

  private NistPoints points() {
    if (points == null) {
      generate(PROBE_RANDOM)
          .wipe(); // A key is the one source of parameters that all providers have.
    }
    return requireNonNull(points);
  }

  private KeyPair generatePair(SecureRandom random) {
    try {
      return generator(random).generateKeyPair();
    } catch (GeneralSecurityException e) {
      throw ProviderList.broken(provider, e);
    }
  }

  private KeyPairGenerator generator(SecureRandom offered) throws GeneralSecurityException {
    SecureRandom random = requiredRandom != null ? requiredRandom : offered;
    var generator =
        KeyPairGenerator.getInstance(curve.isNist() ? "EC" : curve.standardName(), provider);
    if (curve.isNist()) {
      generator.initialize(new ECGenParameterSpec(curve.standardName()), random);
    } else {
      generator.initialize(curve.bits(), random);
    }
    return generator;
  }

  private PublicKey decode(byte[] publicKey) throws CryptoException {
    curve.checkPublicKeyForm(publicKey);
    if (curve.isNist()) {
      points().check(publicKey);
    }
    return keys.publicKey(Bytes.concat(publicKeyHeader, publicKey));
  }

  private Secret agree(PrivateKey key, byte[] peerKey) throws CryptoException {
    PublicKey peer = decode(peerKey);
    KeyAgreement engine;
    try {
      engine = KeyAgreement.getInstance(agreement, provider);
      engine.init(key);
    } catch (GeneralSecurityException e) {
      throw ProviderList.broken(provider, e);
    }
    try {
      engine.doPhase(peer, true);
      byte[] secret = engine.generateSecret();
      return curve.isNist() ? Secret.wrap(secret) : curve.nonZero(secret);
    } catch (InvalidKeyException | IllegalStateException e) {
      throw curve.invalidPublicKey(e);
    }
  }

  private final class Pair implements Key {
    private final PrivateKey privateKey;
    private final byte[] publicKey;

    Pair(PrivateKey privateKey, byte[] publicKey) {
      this.privateKey = privateKey;
      this.publicKey = publicKey;
    }

    @Override
    public byte[] publicKey() {
      return publicKey.clone();
    }

    @Override
    public Secret agree(byte[] peerKey) throws CryptoException {
      return JcaDiffieHellman.this.agree(privateKey, peerKey);
    }

    @Override
    public void wipe() {
      JcaKeys.wipe(privateKey);
    }
  }
}
