package org.mortisetls.core.internal.files;

import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.internal.DerReader;
import org.mortisetls.api.internal.DerTag;

/** Finds the encrypted key of a PKCS#12 file (RFC 7292 section 4), for kinds that the JDK lacks. */
final class ShroudedKeys {
  private static final String DATA = "1.2.840.113549.1.7.1";
  private static final String SHROUDED_KEY_BAG = "1.2.840.113549.1.12.10.1.2";

  private ShroudedKeys() {}

  /** Returns the first EncryptedPrivateKeyInfo. */
  static byte[] first(byte[] pkcs12) throws CryptoException {
    DerReader pfx = new DerReader(pkcs12).enter(DerTag.SEQUENCE);
    pfx.skip();
    for (DerReader safes = plainContent(pfx); safes.hasMore(); ) {
      for (DerReader bags = plainContent(safes); bags.hasMore(); ) {
        DerReader bag = bags.enter(DerTag.SEQUENCE);
        if (bag.oid().equals(SHROUDED_KEY_BAG)) {
          return bag.contents(DerTag.explicit(0));
        }
      }
    }
    throw new CryptoException("it has no key bag");
  }

  /** Consumes a ContentInfo and returns its elements, or none if it is encrypted. */
  private static DerReader plainContent(DerReader outer) throws CryptoException {
    DerReader info = outer.enter(DerTag.SEQUENCE);
    return info.oid().equals(DATA)
        ? DerReader.only(
            DerTag.SEQUENCE, info.enter(DerTag.explicit(0)).contents(DerTag.OCTET_STRING))
        : new DerReader(new byte[0]);
  }
}
