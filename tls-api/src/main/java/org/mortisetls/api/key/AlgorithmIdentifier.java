package org.mortisetls.api.key;

import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.internal.DerReader;
import org.mortisetls.api.internal.DerTag;
import org.mortisetls.api.internal.DerWriter;

/** The AlgorithmIdentifier that leads a public or private key. */
final class AlgorithmIdentifier {
  private AlgorithmIdentifier() {}

  static KeyAlgorithm read(DerReader key) throws CryptoException {
    DerReader identifier = key.enter(DerTag.SEQUENCE);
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
