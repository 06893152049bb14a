package org.mortisetls.provider.bc.internal;

import java.security.SecureRandom;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.bouncycastle.crypto.AsymmetricCipherKeyPair;
import org.bouncycastle.crypto.ec.CustomNamedCurves;
import org.bouncycastle.crypto.generators.ECKeyPairGenerator;
import org.bouncycastle.crypto.params.ECDomainParameters;
import org.bouncycastle.crypto.params.ECKeyGenerationParameters;
import org.bouncycastle.crypto.params.ECPrivateKeyParameters;
import org.bouncycastle.crypto.params.ECPublicKeyParameters;
import org.bouncycastle.math.ec.FixedPointCombMultiplier;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.internal.algorithm.Curve;
import org.mortisetls.api.key.Secret;

/** Keys on Bouncy Castle's tuned NIST curves. */
final class NistKeys {
  /**
   * One object per curve, because the tables of the fixed-base multiplier hang on its base point.
   */
  private static final Map<Curve, ECDomainParameters> DOMAINS = new ConcurrentHashMap<>();

  private NistKeys() {}

  private static ECDomainParameters domain(Curve curve) {
    return DOMAINS.computeIfAbsent(
        curve,
        wanted -> new ECDomainParameters(CustomNamedCurves.getByName(wanted.standardName())));
  }

  static AsymmetricCipherKeyPair generate(Curve curve, SecureRandom random) {
    ECKeyPairGenerator generator = new ECKeyPairGenerator();
    generator.init(new ECKeyGenerationParameters(domain(curve), random));
    return generator.generateKeyPair();
  }

  static ECPublicKeyParameters publicHalf(ECPrivateKeyParameters key) {
    ECDomainParameters domain = key.getParameters();
    return new ECPublicKeyParameters(
        new FixedPointCombMultiplier().multiply(domain.getG(), key.getD()), domain);
  }

  static ECPublicKeyParameters publicKey(Curve curve, byte[] point) throws CryptoException {
    curve.checkPublicKeyForm(point);
    ECDomainParameters domain = domain(curve);
    try {
      return new ECPublicKeyParameters(domain.getCurve().decodePoint(point), domain);
    } catch (IllegalArgumentException offTheCurve) {
      throw curve.invalidPublicKey(offTheCurve);
    }
  }

  static ECPrivateKeyParameters privateKey(Curve curve, Secret scalar) throws CryptoException {
    ECDomainParameters domain = domain(curve);
    return new ECPrivateKeyParameters(curve.scalar(scalar, domain.getN()), domain);
  }
}
