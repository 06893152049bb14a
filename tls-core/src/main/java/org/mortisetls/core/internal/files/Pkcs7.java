package org.mortisetls.core.internal.files;

import java.util.ArrayList;
import java.util.List;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.internal.DerReader;
import org.mortisetls.api.internal.DerTag;
import org.mortisetls.core.internal.files.FileCertificate.Role;

/** The certificates and CRLs of a SignedData (RFC 5652 section 5.1), in the file's order. */
final class Pkcs7 implements Container {
  private static final String SIGNED_DATA = "1.2.840.113549.1.7.2";

  /** A bare list of certificates in the same envelope, which {@code openssl nseq} writes. */
  private static final String NETSCAPE_SEQUENCE = "2.16.840.1.113730.2.5";

  private final List<String> others = new ArrayList<>();
  private final List<Item> certificates;
  private final List<Item> crls;

  Pkcs7(Item item) throws UnusableFileException {
    try {
      DerReader info = DerReader.only(DerTag.SEQUENCE, Ber.toDer(item.contents()));
      String type = info.oid();
      if (type.equals(NETSCAPE_SEQUENCE)) {
        certificates =
            members(item, info.enter(DerTag.explicit(0)), DerTag.SEQUENCE, Item.CERTIFICATE);
        crls = List.of();
        return;
      }
      if (!type.equals(SIGNED_DATA)) {
        throw new UnusableFileException(
            "it is a PKCS#7 message, such as an encrypted one, and no bundle of certificates");
      }
      DerReader fields = info.enter(DerTag.explicit(0)).enter(DerTag.SEQUENCE);
      fields.integer();
      fields.enter(DerTag.SET); // The digest algorithms.
      fields.enter(DerTag.SEQUENCE); // The signed content.
      certificates = members(item, fields, DerTag.explicit(0), Item.CERTIFICATE);
      crls = members(item, fields, DerTag.explicit(1), Item.CRL);
    } catch (CryptoException e) {
      throw item.damaged(e);
    }
  }

  private List<Item> members(Item bundle, DerReader fields, int tag, String label)
      throws CryptoException {
    List<Item> members = new ArrayList<>();
    if (fields.nextIs(tag)) {
      for (DerReader set = fields.enter(tag); set.hasMore(); ) {
        if (set.nextIs(DerTag.SEQUENCE)) {
          members.add(bundle.part(label, set.element()));
        } else {
          set.skip();
          others.add("a certificate or revocation status that is not X.509");
        }
      }
    }
    return members;
  }

  @Override
  public List<FileCertificate> certificates() throws UnusableFileException {
    List<FileCertificate> parsed = new ArrayList<>();
    for (Item certificate : certificates) {
      parsed.add(new FileCertificate(certificate.certificate(), Role.LISTED));
    }
    return parsed;
  }

  @Override
  public List<Key> keys() {
    return List.of();
  }

  @Override
  public List<Item> crls() {
    return crls;
  }

  @Override
  public List<String> others() {
    return others;
  }
}
