package org.mortisetls.core.internal.x509;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.internal.DerReader;
import org.mortisetls.api.internal.DerTag;
import org.mortisetls.api.internal.DerWriter;

/** An extension of a certificate, a CRL entry or an OCSP response (RFC 5280 section 4.1). */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never leaves the package.
record EncodedExtension(String oid, boolean isCritical, byte[] value) {
  /** Consumes a sequence of extensions. */
  static List<EncodedExtension> readAll(DerReader fields) throws CryptoException {
    List<EncodedExtension> all = new ArrayList<>();
    for (DerReader list = fields.enter(DerTag.SEQUENCE); list.hasMore(); ) {
      DerReader extension = list.enter(DerTag.SEQUENCE);
      String oid = extension.oid();
      boolean critical =
          extension.nextIs(DerTag.BOOLEAN)
              && !Arrays.equals(extension.contents(DerTag.BOOLEAN), new byte[1]);
      all.add(new EncodedExtension(oid, critical, extension.contents(DerTag.OCTET_STRING)));
      extension.end();
    }
    return all;
  }

  byte[] encode() {
    return DerWriter.sequence(
        DerWriter.oid(oid),
        isCritical ? DerWriter.element(DerTag.BOOLEAN, new byte[] {-1}) : new byte[0],
        DerWriter.element(DerTag.OCTET_STRING, value));
  }
}
