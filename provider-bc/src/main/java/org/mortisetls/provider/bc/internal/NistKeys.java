package org.mortisetls.provider.bc.internal;

import java.math.BigInteger;
import java.security.SecureRandom;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.bouncycastle.crypto.AsymmetricCipherKeyPair;
import org.bouncycastle.crypto.generators.ECKeyPairGenerator;
import org.bouncycastle.crypto.params.ECDomainParameters;
import org.bouncycastle.crypto.params.ECKeyGenerationParameters;
import org.bouncycastle.crypto.params.ECPrivateKeyParameters;
import org.bouncycastle.crypto.params.ECPublicKeyParameters;
import org.bouncycastle.math.ec.ECCurve;
import org.bouncycastle.math.ec.ECPoint;
import org.bouncycastle.math.ec.FixedPointCombMultiplier;
import org.bouncycastle.math.ec.WNafUtil;
import org.bouncycastle.math.ec.custom.sec.SecP256R1Curve;
import org.bouncycastle.math.ec.custom.sec.SecP384R1Curve;
import org.bouncycastle.math.ec.custom.sec.SecP521R1Curve;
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

  static ECDomainParameters domain(Curve curve) {
    return DOMAINS.computeIfAbsent(curve, NistKeys::define);
  }

  /**
   * The base points are those of SEC 2 section 2. {@code CustomNamedCurves} has them too, but loads
   * a hundred classes for curves that TLS does not use.
   */
  private static ECDomainParameters define(Curve curve) {
    return switch (curve) {
      case P_256 ->
          withBase(
              new SecP256R1Curve(),
              "6b17d1f2e12c4247f8bce6e563a440f277037d812deb33a0f4a13945d898c296",
              "4fe342e2fe1a7f9b8ee7eb4a7c0f9e162bce33576b315ececbb6406837bf51f5");
      case P_384 ->
          withBase(
              new SecP384R1Curve(),
              "aa87ca22be8b05378eb1c71ef320ad746e1d3b628ba79b98"
                  + "59f741e082542a385502f25dbf55296c3a545e3872760ab7",
              "3617de4a96262c6f5d9e98bf9292dc29f8f41dbd289a147c"
                  + "e9da3113b5f0b8c00a60b1ce1d7e819d7a431d7c90ea0e5f");
      case P_521 ->
          withBase(
              new SecP521R1Curve(),
              "00c6858e06b70404e9cd9e3ecb662395b4429c648139053fb521f828af606b4d3d"
                  + "baa14b5e77efe75928fe1dc127a2ffa8de3348b3c1856a429bf97e7e31c2e5bd66",
              "011839296a789a3bc0045c8a5fb42c7d1bd998f54449579b446817afbd17273e66"
                  + "2c97ee72995ef42640c550b9013fad0761353c7086a272c24088be94769fd16650");
      case X25519, X448 -> throw new IllegalArgumentException(curve + " is no NIST curve");
    };
  }

  private static ECDomainParameters withBase(ECCurve curve, String x, String y) {
    ECPoint base = curve.validatePoint(new BigInteger(x, 16), new BigInteger(y, 16));
    WNafUtil.configureBasepoint(base); // Verifying then keeps a wider table of its multiples.
    return new ECDomainParameters(curve, base, curve.getOrder(), curve.getCofactor());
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
