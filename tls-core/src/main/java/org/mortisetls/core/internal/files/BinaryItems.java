package org.mortisetls.core.internal.files;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.internal.DerReader;
import org.mortisetls.api.internal.DerTag;

/** Tells what binary data is from the shape of its first few elements. */
final class BinaryItems {
  /** The start of a sequence in BER, whose length may be indefinite. */
  private static final String SEQUENCE = "30(80|81..|82....|83......|84........|[0-7].)";

  /** How the files start that are one item, and need not be DER. */
  private static final Map<String, Pattern> STARTS =
      Map.of(
          Item.JKS, Pattern.compile("feedfeed"),
          Item.JCEKS, Pattern.compile("cececece"),
          Item.PKCS12, Pattern.compile(SEQUENCE + "02010330"),
          Item.PKCS7, Pattern.compile(SEQUENCE + "0609(2a864886f70d0107|6086480186f8420205)"),
          Item.PVK, Pattern.compile("1ef1b5b0"),
          Item.PRIVATE_BLOB, Pattern.compile("0702000000[2a]40000"),
          Item.PUBLIC_BLOB, Pattern.compile("0602000000[2a]40000"),
          Item.SERIALIZED_STORE, Pattern.compile("0000000043455254"));

  private BinaryItems() {}

  static boolean isBinary(byte[] bytes) {
    return wholeFileLabel(bytes).isPresent() || labelOf(bytes).isPresent();
  }

  /** Returns the items, or none if the bytes are not wholly known ones. */
  static List<Item> items(byte[] bytes) {
    Optional<String> whole = wholeFileLabel(bytes);
    if (whole.isPresent()) {
      return List.of(item(whole.get(), bytes));
    }
    List<Item> items = new ArrayList<>();
    DerReader elements = new DerReader(bytes);
    try {
      // `openssl ecparam -genkey` puts the name of the curve before the key, which repeats it.
      if (elements.nextIs(DerTag.OID)) {
        elements.skip();
      }
      while (elements.nextIs(DerTag.SEQUENCE)) {
        int start = bytes.length - elements.remaining();
        elements.skip();
        boolean hasSettings = skipTrustSettings(elements);
        int end = bytes.length - elements.remaining();
        // A large CRL is not copied.
        byte[] der = end - start == bytes.length ? bytes : Arrays.copyOfRange(bytes, start, end);
        String label = labelOf(der).orElseThrow(() -> new CryptoException("unknown"));
        items.add(item(hasSettings ? Item.TRUSTED_CERTIFICATE : label, der));
      }
    } catch (CryptoException notDer) {
      return List.of();
    }
    // Editors and shells add a final line break even to binary files.
    return IntStream.range(bytes.length - elements.remaining(), bytes.length)
            .allMatch(i -> Character.isWhitespace(bytes[i]))
        ? items
        : List.of();
  }

  /**
   * Consumes OpenSSL's trust settings if they come next. They start with a list of nothing but
   * object identifiers, or with no sequence at all. Of the other kinds only a public key starts so,
   * and a bit string follows.
   */
  private static boolean skipTrustSettings(DerReader elements) throws CryptoException {
    if (!elements.nextIs(DerTag.SEQUENCE)) {
      return false;
    }
    DerReader fields = elements.copy().enter(DerTag.SEQUENCE);
    DerReader first = fields.nextIs(DerTag.SEQUENCE) ? fields.enter(DerTag.SEQUENCE) : null;
    while (first != null && first.nextIs(DerTag.OID)) {
      first.skip();
    }
    if ((first != null && first.hasMore())
        || fields.nextIs(DerTag.INTEGER)
        || fields.nextIs(DerTag.BIT_STRING)) {
      return false;
    }
    elements.skip();
    return true;
  }

  /** Finds the start of a certificate or CRL in DER that someone appended to a PEM file. */
  static Optional<Item> amidText(byte[] text) {
    for (int i = 0; i + 5 < text.length; i++) {
      if (text[i] == DerTag.SEQUENCE
          && text[i + 1] == (byte) 0x82
          && text[i + 4] == DerTag.SEQUENCE
          && (text[i + 5] == (byte) 0x81 || text[i + 5] == (byte) 0x82)) {
        return Optional.of(
            new Item("DER", "the DER among its PEM blocks, at byte " + i + ",", null, () -> text));
      }
    }
    return Optional.empty();
  }

  private static Item item(String label, byte[] bytes) {
    return new Item(label, "its " + label, null, () -> bytes);
  }

  /** Returns the label of a key store, a bundle or a key that is told by its first bytes. */
  static Optional<String> wholeFileLabel(byte[] bytes) {
    String start = HexFormat.of().formatHex(bytes, 0, Math.min(20, bytes.length));
    return STARTS.entrySet().stream()
        .filter(kind -> kind.getValue().matcher(start).lookingAt())
        .map(Map.Entry::getKey)
        .findFirst();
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
