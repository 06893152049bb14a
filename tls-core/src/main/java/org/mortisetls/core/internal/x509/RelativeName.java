package org.mortisetls.core.internal.x509;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.charset.Charset;
import java.text.Normalizer;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.internal.DerReader;
import org.mortisetls.api.internal.DerTag;

/**
 * One step of a distinguished name, in a form that compares by its text (RFC 5280 sections 7.1 and
 * 7.3). The JDK compares domain components, and most types of string, by their bytes. A CA could
 * then get past an excluded name by writing it in another case or type.
 */
record RelativeName(Set<Attribute> attributes) {
  private static final Map<Integer, Charset> CHARSETS_BY_TAG =
      Map.of(
          0x0c, UTF_8, // UTF8String
          0x12, ISO_8859_1, // NumericString
          0x13, ISO_8859_1, // PrintableString
          0x14, ISO_8859_1, // TeletexString, as it is used in practice
          0x16, ISO_8859_1, // IA5String
          0x1a, ISO_8859_1, // VisibleString
          0x1c, Charset.forName("UTF-32BE"), // UniversalString
          0x1e, UTF_16BE); // BMPString

  private static final Pattern SPACES = Pattern.compile("\\s+");

  /** A value that is no text is given in hex. */
  record Attribute(String type, boolean isText, String value) {}

  /** Consumes a RelativeDistinguishedName. */
  static RelativeName read(DerReader name) throws CryptoException {
    Set<Attribute> attributes = new HashSet<>();
    for (DerReader set = name.enter(DerTag.SET); set.hasMore(); ) {
      DerReader fields = set.enter(DerTag.SEQUENCE);
      attributes.add(attribute(fields.oid(), fields.element()));
    }
    return new RelativeName(attributes);
  }

  private static Attribute attribute(String type, byte[] value) throws CryptoException {
    int tag = value[0] & 0xff;
    Charset charset = CHARSETS_BY_TAG.get(tag);
    if (charset == null) {
      return new Attribute(type, false, HexFormat.of().formatHex(value));
    }
    String text = new String(new DerReader(value).contents(tag), charset);
    String folded =
        Normalizer.normalize(text, Normalizer.Form.NFKD)
            .toUpperCase(Locale.ROOT)
            .toLowerCase(Locale.ROOT);
    return new Attribute(type, true, SPACES.matcher(folded).replaceAll(" ").strip());
  }
}
