package org.mortisetls.conformance;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.mortisetls.api.CodePoint;
import org.mortisetls.api.NamedGroup;
import org.mortisetls.api.hpke.KemId;

/** Turns a good public key, share or ciphertext of a standard algorithm into bad ones. */
final class BadShares {
  /** Points of order 8 on Curve25519, beside 0, 1 and -1, which both curves have. */
  private static final List<String> ORDER_EIGHT =
      List.of(
          "e0eb7a7c3b41b8ae1656e3faf19fc46ada098deb9c32b1fd866205165f49b800",
          "5f9c95bca3508c24b1d0b1559c83ef5b04445cc4581c8e86d8224eddd09f1157");

  /** Where the curve's part lies in an algorithm's values, and where ML-KEM's key begins. */
  private record Layout(Shape shape, int curveLength, boolean curveFirst) {}

  private enum Shape {
    NONE,
    MONTGOMERY,
    NIST,
    FIELD
  }

  private static final Map<CodePoint, Layout> LAYOUTS =
      Map.ofEntries(
          Map.entry(NamedGroup.X25519, new Layout(Shape.MONTGOMERY, 32, true)),
          Map.entry(NamedGroup.SECP256R1, new Layout(Shape.NIST, 65, true)),
          Map.entry(NamedGroup.SECP384R1, new Layout(Shape.NIST, 97, true)),
          Map.entry(NamedGroup.SECP521R1, new Layout(Shape.NIST, 133, true)),
          Map.entry(NamedGroup.X25519MLKEM768, new Layout(Shape.MONTGOMERY, 32, false)),
          Map.entry(NamedGroup.SECP256R1MLKEM768, new Layout(Shape.NIST, 65, true)),
          Map.entry(NamedGroup.SECP384R1MLKEM1024, new Layout(Shape.NIST, 97, true)),
          Map.entry(NamedGroup.MLKEM768, new Layout(Shape.NONE, 0, true)),
          Map.entry(NamedGroup.MLKEM1024, new Layout(Shape.NONE, 0, true)),
          Map.entry(NamedGroup.FFDHE2048, new Layout(Shape.FIELD, 256, true)),
          Map.entry(NamedGroup.FFDHE3072, new Layout(Shape.FIELD, 384, true)),
          Map.entry(NamedGroup.FFDHE4096, new Layout(Shape.FIELD, 512, true)),
          Map.entry(KemId.X25519, new Layout(Shape.MONTGOMERY, 32, true)),
          Map.entry(KemId.X448, new Layout(Shape.MONTGOMERY, 56, true)),
          Map.entry(KemId.P_256, new Layout(Shape.NIST, 65, true)),
          Map.entry(KemId.P_384, new Layout(Shape.NIST, 97, true)),
          Map.entry(KemId.P_521, new Layout(Shape.NIST, 133, true)),
          Map.entry(KemId.ML_KEM_512, new Layout(Shape.NONE, 0, true)),
          Map.entry(KemId.ML_KEM_768, new Layout(Shape.NONE, 0, true)),
          Map.entry(KemId.ML_KEM_1024, new Layout(Shape.NONE, 0, true)),
          // X-Wing's combiner is safe with points of low order, and does not refuse them.
          Map.entry(KemId.MLKEM768_X25519, new Layout(Shape.NONE, 32, false)),
          Map.entry(KemId.MLKEM768_P256, new Layout(Shape.NIST, 65, false)),
          Map.entry(KemId.MLKEM1024_P384, new Layout(Shape.NIST, 97, false)));

  private BadShares() {}

  /** Spoils a public key: its curve point, and its ML-KEM key (FIPS 203 section 7.2). */
  static Map<String, byte[]> ofPublicKey(CodePoint algorithm, byte[] good) {
    Map<String, byte[]> bad = ofAnswer(algorithm, good);
    Layout layout = LAYOUTS.get(algorithm);
    if (layout != null && good.length > layout.curveLength) {
      byte[] modulus = {0x01, 0x0d}; // 3329, the least value that is out of range
      bad.put(
          "an ML-KEM coefficient out of range",
          replace(good, layout.curveFirst ? layout.curveLength : 0, modulus));
    }
    return bad;
  }

  /** Spoils an answer's curve point. Any ML-KEM ciphertext of the right length is valid. */
  static Map<String, byte[]> ofAnswer(CodePoint algorithm, byte[] good) {
    Map<String, byte[]> bad = new LinkedHashMap<>();
    Layout layout = LAYOUTS.get(algorithm);
    if (layout != null && layout.shape == Shape.FIELD) {
      bad.putAll(outsideTheField(good.length));
    } else if (layout != null && layout.shape != Shape.NONE) {
      int at = layout.curveFirst ? 0 : good.length - layout.curveLength;
      byte[] point = Arrays.copyOfRange(good, at, at + layout.curveLength);
      (layout.shape == Shape.NIST ? invalidPoints(point) : lowOrderPoints(point.length))
          .forEach((what, spoiled) -> bad.put(what, replace(good, at, spoiled)));
    }
    return bad;
  }

  static Map<String, byte[]> ofWrongLength(byte[] good) {
    return Map.of(
        "nothing",
        new byte[0],
        "a single zero byte",
        new byte[1],
        "one byte too few",
        Arrays.copyOf(good, good.length - 1),
        "one byte too many",
        Arrays.copyOf(good, good.length + 1));
  }

  static Map<String, byte[]> invalidPoints(byte[] point) {
    byte[] beyondTheField = new byte[point.length];
    Arrays.fill(beyondTheField, (byte) 0xff);
    byte[] uncompressed = {4};
    return Map.of(
        "a point off the curve", KnownAnswers.flipped(point, point.length - 1),
        "the point (0, 0)", replace(new byte[point.length], 0, uncompressed),
        "coordinates beyond the field", replace(beyondTheField, 0, uncompressed),
        "a point in hybrid form",
            replace(point, 0, new byte[] {(byte) (6 | (point[point.length - 1] & 1))}));
  }

  /** RFC 8446 section 4.2.8.1. */
  private static Map<String, byte[]> outsideTheField(int length) {
    byte[] beyond = new byte[length];
    Arrays.fill(beyond, (byte) 0xff);
    return Map.of(
        "the value 0",
        new byte[length],
        "the value 1",
        replace(new byte[length], length - 1, new byte[] {1}),
        "a value beyond the prime",
        beyond);
  }

  private static Map<String, byte[]> lowOrderPoints(int length) {
    BigInteger prime =
        length == 32
            ? BigInteger.TWO.pow(255).subtract(BigInteger.valueOf(19))
            : BigInteger.TWO.pow(448).subtract(BigInteger.TWO.pow(224)).subtract(BigInteger.ONE);
    Map<String, byte[]> points = new LinkedHashMap<>();
    for (BigInteger u :
        List.of(
            BigInteger.ZERO,
            BigInteger.ONE,
            prime.subtract(BigInteger.ONE),
            prime,
            prime.add(BigInteger.ONE))) {
      byte[] littleEndian = new byte[length];
      for (int at = 0; at < length; at++) {
        littleEndian[at] = u.shiftRight(Byte.SIZE * at).byteValue();
      }
      points.put("the low-order point " + u.toString(16), littleEndian);
    }
    if (length == 32) {
      ORDER_EIGHT.forEach(
          hex -> points.put("the low-order point " + hex, HexFormat.of().parseHex(hex)));
    }
    return points;
  }

  private static byte[] replace(byte[] whole, int at, byte[] part) {
    byte[] changed = whole.clone();
    System.arraycopy(part, 0, changed, at, part.length);
    return changed;
  }
}
