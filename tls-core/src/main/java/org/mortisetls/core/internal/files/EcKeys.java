package org.mortisetls.core.internal.files;

import java.math.BigInteger;
import java.security.AlgorithmParameters;
import java.security.GeneralSecurityException;
import java.security.spec.ECFieldFp;
import java.security.spec.ECGenParameterSpec;
import java.security.spec.ECParameterSpec;
import java.security.spec.ECPoint;
import java.security.spec.EllipticCurve;
import java.util.Arrays;
import java.util.List;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.internal.AlgorithmIdentifier;
import org.mortisetls.api.internal.DerReader;
import org.mortisetls.api.internal.DerTag;
import org.mortisetls.api.internal.DerWriter;
import org.mortisetls.api.key.PrivateKeyInfo;
import org.mortisetls.api.key.PublicKeyInfo;
import org.mortisetls.api.key.Secret;

/** Brings EC keys into the form that TLS takes: a named curve, and an uncompressed point. */
final class EcKeys {
  private static final List<KeyAlgorithm> CURVES =
      List.of(KeyAlgorithm.P_256, KeyAlgorithm.P_384, KeyAlgorithm.P_521);
  private static final String PRIME_FIELD = "1.2.840.10045.1.1";
  private static final byte UNCOMPRESSED = 4;

  private EcKeys() {}

  /** Reads an ECPrivateKey (RFC 5915 section 3). */
  static PrivateKeyInfo fromSec1(byte[] sec1) throws CryptoException, UnusableFileException {
    DerReader fields = DerReader.only(DerTag.SEQUENCE, sec1);
    fields.skip();
    fields.enter(DerTag.OCTET_STRING);
    if (!fields.nextIs(DerTag.explicit(0))) {
      return wrap(curveOfPublicKey(fields), sec1.clone());
    }
    DerReader parameters = fields.enter(DerTag.explicit(0));
    boolean named = parameters.nextIs(DerTag.OID);
    KeyAlgorithm curve = curveOf(parameters);
    return named ? wrap(curve, sec1.clone()) : scalarAlone(curve, sec1);
  }

  /** certtool may leave the curve out. A whole point lies on one curve alone, and so tells it. */
  private static KeyAlgorithm curveOfPublicKey(DerReader fields)
      throws CryptoException, UnusableFileException {
    byte[] point = fields.hasMore() ? fields.enter(DerTag.explicit(1)).bitString() : new byte[0];
    for (KeyAlgorithm curve : CURVES) {
      EllipticCurve equation = parametersOf(curve).getCurve();
      if (point.length == 1 + 2 * coordinateLength(equation)) {
        decode(point, equation);
        return curve;
      }
    }
    throw new UnusableFileException("the EC key does not say which curve it is on");
  }

  /** Returns the key, or else wipes it and returns one that names its curve. */
  static PrivateKeyInfo withNamedCurve(PrivateKeyInfo key)
      throws CryptoException, UnusableFileException {
    if (!lacksCurveName(key.algorithm())) {
      return key;
    }
    try {
      DerReader info = DerReader.only(DerTag.SEQUENCE, key.encoded().exposeSecret());
      info.skip();
      DerReader parameters = parametersIn(info);
      byte[] sec1 = key.keyBytes().exposeSecret();
      return parameters.nextIs(DerTag.SEQUENCE)
          ? scalarAlone(curveOf(parameters), sec1)
          : fromSec1(sec1);
    } finally {
      key.wipe();
    }
  }

  /** Returns any other kind of key as it is. */
  static PublicKeyInfo normalize(PublicKeyInfo key) throws CryptoException, UnusableFileException {
    KeyAlgorithm curve =
        lacksCurveName(key.algorithm())
            ? curveOf(parametersIn(DerReader.only(DerTag.SEQUENCE, key.encoded())))
            : key.algorithm();
    if (!CURVES.contains(curve)) {
      return key;
    }
    byte[] point = key.keyBytes();
    if (point.length > 0 && point[0] != UNCOMPRESSED) {
      EllipticCurve equation = parametersOf(curve).getCurve();
      point = encode(decode(point, equation), equation);
    }
    return PublicKeyInfo.of(curve, point);
  }

  private static boolean lacksCurveName(KeyAlgorithm algorithm) {
    return algorithm.oid().equals(KeyAlgorithm.P_256.oid()) && algorithm.curveOid().isEmpty();
  }

  private static DerReader parametersIn(DerReader key) throws CryptoException {
    DerReader identifier = key.enter(DerTag.SEQUENCE);
    identifier.oid();
    return identifier;
  }

  /** Drops the optional fields, as they would spell the curve out again. */
  private static PrivateKeyInfo scalarAlone(KeyAlgorithm curve, byte[] sec1)
      throws CryptoException {
    DerReader fields = DerReader.only(DerTag.SEQUENCE, sec1);
    byte[] version = fields.element();
    byte[] scalar = fields.element();
    byte[] shortened = DerWriter.sequence(version, scalar);
    Arrays.fill(scalar, (byte) 0);
    return wrap(curve, shortened);
  }

  private static PrivateKeyInfo wrap(KeyAlgorithm curve, byte[] sec1) {
    Secret secret = Secret.wrap(sec1);
    PrivateKeyInfo key = PrivateKeyInfo.of(curve, secret);
    secret.wipe();
    return key;
  }

  /**
   * Reads ECParameters (RFC 3279 section 2.3.5). Explicit ones stand for a named curve only if all
   * of them agree, the generator included.
   */
  private static KeyAlgorithm curveOf(DerReader parameters)
      throws CryptoException, UnusableFileException {
    if (parameters.nextIs(DerTag.OID)) {
      return AlgorithmIdentifier.namedCurve(parameters.oid());
    }
    DerReader fields = parameters.enter(DerTag.SEQUENCE);
    fields.integer();
    DerReader field = fields.enter(DerTag.SEQUENCE);
    BigInteger prime = field.oid().equals(PRIME_FIELD) ? field.integer() : BigInteger.ZERO;
    DerReader coefficients = fields.enter(DerTag.SEQUENCE);
    BigInteger a = new BigInteger(1, coefficients.contents(DerTag.OCTET_STRING));
    BigInteger b = new BigInteger(1, coefficients.contents(DerTag.OCTET_STRING));
    byte[] generator = fields.contents(DerTag.OCTET_STRING);
    BigInteger order = fields.integer();
    BigInteger cofactor = fields.hasMore() ? fields.integer() : BigInteger.ONE;
    for (KeyAlgorithm curve : CURVES) {
      ECParameterSpec known = parametersOf(curve);
      EllipticCurve equation = known.getCurve();
      if (prime.equals(primeOf(equation))
          && a.equals(equation.getA())
          && b.equals(equation.getB())
          && order.equals(known.getOrder())
          && cofactor.equals(BigInteger.ONE)
          && decode(generator, equation).equals(known.getGenerator())) {
        return curve;
      }
    }
    throw new UnusableFileException(
        "the EC key spells out a curve that is none of P-256, P-384 and P-521");
  }

  /** SEC 1 section 2.3.4, and the hybrid form of X9.62. Only public values pass through here. */
  private static ECPoint decode(byte[] point, EllipticCurve equation) throws CryptoException {
    int size = coordinateLength(equation);
    int form = point.length == 0 ? 0 : point[0];
    boolean compressed = (form == 2 || form == 3) && point.length == 1 + size;
    boolean whole = (form == 4 || form == 6 || form == 7) && point.length == 1 + 2 * size;
    if (!compressed && !whole) {
      throw new CryptoException("its point has an unknown form or the wrong length");
    }
    BigInteger prime = primeOf(equation);
    BigInteger x = new BigInteger(1, point, 1, size);
    BigInteger square = x.pow(3).add(equation.getA().multiply(x)).add(equation.getB()).mod(prime);
    // Each of the three primes is 3 modulo 4, so this power is a square root if there is one.
    BigInteger y =
        whole
            ? new BigInteger(1, point, 1 + size, size)
            : square.modPow(prime.add(BigInteger.ONE).shiftRight(2), prime);
    if (x.max(y).compareTo(prime) >= 0 || !y.pow(2).mod(prime).equals(square)) {
      throw new CryptoException("its point is not on the curve");
    }
    return new ECPoint(x, whole || y.testBit(0) == (form == 3) ? y : prime.subtract(y));
  }

  private static byte[] encode(ECPoint point, EllipticCurve equation) {
    int bits = 8 * coordinateLength(equation);
    return BigInteger.valueOf(UNCOMPRESSED)
        .shiftLeft(bits)
        .or(point.getAffineX())
        .shiftLeft(bits)
        .or(point.getAffineY())
        .toByteArray();
  }

  private static int coordinateLength(EllipticCurve equation) {
    return (equation.getField().getFieldSize() + 7) / 8;
  }

  private static BigInteger primeOf(EllipticCurve equation) {
    return ((ECFieldFp) equation.getField()).getP();
  }

  private static ECParameterSpec parametersOf(KeyAlgorithm curve) throws UnusableFileException {
    try {
      var parameters =
          AlgorithmParameters.getInstance("EC", JdkProviders.sunEc("AlgorithmParameters", "EC"));
      parameters.init(new ECGenParameterSpec(curve.curveOid().orElseThrow()));
      return parameters.getParameterSpec(ECParameterSpec.class);
    } catch (GeneralSecurityException e) {
      throw new UnusableFileException("an EC key in this form needs the module jdk.crypto.ec", e);
    }
  }
}
