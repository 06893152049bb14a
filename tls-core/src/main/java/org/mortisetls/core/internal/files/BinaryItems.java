package org.mortisetls.core.internal.files;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.internal.DerReader;
import org.mortisetls.api.internal.DerTag;

/** Tells what binary data is from the shape of its first few elements. */
final class BinaryItems {
  private static final int JKS_MAGIC = 0xfeedfeed;

  /** PKCS#12 and PKCS#7 from Windows and some libraries are BER, with indefinite lengths. */
  private static final String PKCS12_START = "30(80|81..|82....|83......|[0-7].)020103.*";

  private static final String PKCS7_START =
      "30(80|81..|82....|83......|[0-7].)06092a864886f70d010702.*";

  private BinaryItems() {}

  static boolean isBinary(byte[] bytes) {
    return containerLabel(bytes).isPresent() || labelOf(bytes).isPresent();
  }

  static boolean isPkcs7(byte[] bytes) {
    return containerLabel(bytes).equals(Optional.of(Item.PKCS7));
  }

  /** Returns the items, or none if the bytes are not wholly known ones. */
  static List<Item> items(byte[] bytes) {
    Optional<String> container = containerLabel(bytes);
    if (container.isPresent()) {
      return List.of(item(container.get(), bytes));
    }
    List<Item> items = new ArrayList<>();
    int used = 0;
    try {
      DerReader elements = new DerReader(bytes);
      while (elements.nextIs(DerTag.SEQUENCE)) {
        byte[] der = elements.element();
        items.add(item(labelOf(der).orElseThrow(() -> new CryptoException("unknown")), der));
        used += der.length;
      }
    } catch (CryptoException notDer) {
      return List.of();
    }
    // Editors and shells add a final line break even to binary files.
    return new String(bytes, used, bytes.length - used, US_ASCII).isBlank() ? items : List.of();
  }

  private static Item item(String label, byte[] bytes) {
    return new Item(label, "its " + label, null, () -> bytes);
  }

  private static Optional<String> containerLabel(byte[] bytes) {
    String start = HexFormat.of().formatHex(bytes, 0, Math.min(16, bytes.length));
    if (start.startsWith(Integer.toHexString(JKS_MAGIC))) {
      return Optional.of(Item.JKS);
    }
    if (start.matches(PKCS12_START)) {
      return Optional.of(Item.PKCS12);
    }
    return start.matches(PKCS7_START) ? Optional.of(Item.PKCS7) : Optional.empty();
  }

  /** Returns the label that fits the first element of {@code der}. */
  static Optional<String> labelOf(byte[] der) {
    try {
      DerReader fields = new DerReader(der).enter(DerTag.SEQUENCE);
      if (fields.nextIs(DerTag.INTEGER)) {
        fields.skip();
        if (fields.nextIs(DerTag.INTEGER)) {
          fields.skip();
          return Optional.of(fields.hasMore() ? Item.RSA_PRIVATE_KEY : Item.RSA_PUBLIC_KEY);
        }
        return Optional.of(fields.nextIs(DerTag.SEQUENCE) ? Item.PRIVATE_KEY : Item.EC_PRIVATE_KEY);
      }
      DerReader first = fields.enter(DerTag.SEQUENCE);
      if (first.nextIs(DerTag.OID)) {
        return Optional.of(
            fields.nextIs(DerTag.BIT_STRING) ? Item.PUBLIC_KEY : Item.ENCRYPTED_PRIVATE_KEY);
      }
      return Optional.of(signedLabel(first));
    } catch (CryptoException notDer) {
      return Optional.empty();
    }
  }

  /** After two sequences, a certificate has a third, a CRL a time, and a request attributes. */
  private static String signedLabel(DerReader fields) throws CryptoException {
    while (!fields.nextIs(DerTag.SEQUENCE)) {
      fields.skip();
    }
    fields.skip();
    fields.skip();
    if (fields.nextIs(DerTag.SEQUENCE)) {
      return Item.CERTIFICATE;
    }
    return fields.nextIs(DerTag.explicit(0)) ? Item.REQUEST : Item.CRL;
  }
}
