package org.mortisetls.api.internal;

import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.api.error.CryptoException;

/** The AlgorithmIdentifier that leads a public or private key. */
public final class AlgorithmIdentifier {
  /** Spares the usual keys the decoding of their object identifiers. */
  private static final Map<ByteBuffer, KeyAlgorithm> STANDARD = new HashMap<>();

  static {
    for (KeyAlgorithm kind : KeyAlgorithm.standard()) {
      STANDARD.put(ByteBuffer.wrap(encode(kind)), kind);
    }
  }

  /** Kinds that tools write and we lack. A refusal should call them by name. */
  private static final Map<String, String> UNSUPPORTED =
      Map.of("1.3.101.113", "Ed448", "1.2.840.10040.4.1", "DSA");

  private AlgorithmIdentifier() {}

  public static KeyAlgorithm read(DerReader key) throws CryptoException {
    byte[] encoded = key.element();
    KeyAlgorithm standard = STANDARD.get(ByteBuffer.wrap(encoded));
    return standard != null ? standard : decode(DerReader.only(DerTag.SEQUENCE, encoded));
  }

  private static KeyAlgorithm decode(DerReader identifier) throws CryptoException {
    String oid = identifier.oid();
    return oid.equals(KeyAlgorithm.P_256.oid()) && identifier.nextIs(DerTag.OID)
        ? namedCurve(identifier.oid())
        : preferStandard(KeyAlgorithm.of(UNSUPPORTED.getOrDefault(oid, oid), oid));
  }

  /** Returns the kind of an EC key whose parameters are this object identifier. */
  public static KeyAlgorithm namedCurve(String oid) {
    return preferStandard(KeyAlgorithm.ellipticCurve("EC curve " + oid, oid));
  }

  /** The standard ones have names that people know. */
  private static KeyAlgorithm preferStandard(KeyAlgorithm found) {
    int known = KeyAlgorithm.standard().indexOf(found);
    return known < 0 ? found : KeyAlgorithm.standard().get(known);
  }

  public static byte[] encode(KeyAlgorithm algorithm) {
    byte[] parameters =
        algorithm.equals(KeyAlgorithm.RSA)
            ? DerWriter.element(DerTag.NULL) // RFC 3279 section 2.3.1
            : algorithm.curveOid().map(DerWriter::oid).orElse(new byte[0]);
    return DerWriter.sequence(DerWriter.oid(algorithm.oid()), parameters);
  }
}
