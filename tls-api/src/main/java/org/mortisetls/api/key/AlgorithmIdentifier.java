package org.mortisetls.api.key;

import static java.util.stream.Collectors.toMap;

import java.nio.ByteBuffer;
import java.util.Map;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.internal.DerReader;
import org.mortisetls.api.internal.DerTag;
import org.mortisetls.api.internal.DerWriter;

/** The AlgorithmIdentifier that leads a public or private key. */
final class AlgorithmIdentifier {
  /** Spares the usual keys the decoding of their object identifiers. */
  private static final Map<ByteBuffer, KeyAlgorithm> STANDARD =
      KeyAlgorithm.standard().stream()
          .collect(toMap(kind -> ByteBuffer.wrap(encode(kind)), kind -> kind));

  private AlgorithmIdentifier() {}

  static KeyAlgorithm read(DerReader key) throws CryptoException {
    byte[] encoded = key.element();
    KeyAlgorithm standard = STANDARD.get(ByteBuffer.wrap(encoded));
    return standard != null ? standard : decode(DerReader.only(DerTag.SEQUENCE, encoded));
  }

  private static KeyAlgorithm decode(DerReader identifier) throws CryptoException {
    String oid = identifier.oid();
    KeyAlgorithm found = KeyAlgorithm.of(oid, oid);
    if (oid.equals(KeyAlgorithm.P_256.oid()) && identifier.nextIs(DerTag.OID)) {
      String curve = identifier.oid();
      found = KeyAlgorithm.ellipticCurve("EC curve " + curve, curve);
    }
    int known = KeyAlgorithm.standard().indexOf(found);
    return known < 0 ? found : KeyAlgorithm.standard().get(known);
  }

  static byte[] encode(KeyAlgorithm algorithm) {
    byte[] parameters =
        algorithm.equals(KeyAlgorithm.RSA)
            ? DerWriter.element(DerTag.NULL) // RFC 3279 section 2.3.1
            : algorithm.curveOid().map(DerWriter::oid).orElse(new byte[0]);
    return DerWriter.sequence(DerWriter.oid(algorithm.oid()), parameters);
  }
}
