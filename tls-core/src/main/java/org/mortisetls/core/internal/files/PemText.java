package org.mortisetls.core.internal.files;

import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Finds PEM blocks in text, more forgivingly than RFC 7468 section 3: line breaks may have become
 * spaces or backslash escapes, as they do in JSON, YAML and environment variables.
 */
public final class PemText {
  public static final String LABEL = "[A-Z0-9][A-Z0-9 #.]{0,63}";

  private static final Pattern BOUNDARY =
      Pattern.compile("-----(BEGIN|END)(?: (" + LABEL + ")-----)?");
  private static final Pattern DEK_INFO =
      Pattern.compile(
          "^Proc-Type:4,ENCRYPTEDDEK-Info:((?:AES-[\\w-]{1,20}),\\p{XDigit}{32}|[\\w-]{1,20},\\p{XDigit}{16})");
  private static final Pattern FILLER =
      Pattern.compile("\\\\{1,2}[nrt]|[\\s\\h\\v\\ufeff\\u200b]|\\\\(?=/)");

  private PemText() {}

  /** Returns the blocks. A file that is itself one DER element has none, whatever it embeds. */
  public static List<Item> items(byte[] file) {
    if (BinaryItems.isBinary(file)) {
      return List.of();
    }
    String text = FileBytes.text(file);
    List<Item> items = new ArrayList<>();
    Matcher boundary = BOUNDARY.matcher(text);
    Lines lines = new Lines(text);
    boolean more = boundary.find();
    while (more) {
      String label = Objects.requireNonNullElse(boundary.group(2), Item.UNLABELLED);
      boolean begins = boundary.group(1).equals("BEGIN");
      String place = "the " + label + " block at line " + lines.numberAt(boundary.start());
      boolean commentedOut = lines.isInComment();
      int bodyStart = boundary.end();
      more = boundary.find();
      Item item;
      if (begins && more && boundary.group().equals("-----END " + label + "-----")) {
        item = block(label, place, text.substring(bodyStart, boundary.start()));
        more = boundary.find();
      } else if (label.equals(Item.UNLABELLED)) {
        item = broken(label, place, "has a damaged boundary line");
      } else {
        item = broken(label, place, "has no " + (begins ? "END" : "BEGIN") + " line");
      }
      if (!commentedOut) {
        items.add(item);
      }
    }
    return items;
  }

  /** Decodes text that is base64 and nothing else. */
  static Optional<byte[]> base64(String text) {
    try {
      return Optional.of(Base64.getDecoder().decode(FILLER.matcher(text).replaceAll("")));
    } catch (IllegalArgumentException notBase64) {
      return Optional.empty();
    }
  }

  private static Item block(String label, String place, String body) {
    String dense = FILLER.matcher(body).replaceAll("");
    Matcher header = DEK_INFO.matcher(dense);
    boolean encrypted = header.find();
    return base64(encrypted ? dense.substring(header.end()) : dense)
        .map(bytes -> new Item(label, place, encrypted ? header.group(1) : null, () -> bytes))
        .orElseGet(() -> broken(label, place, "is not valid base64"));
  }

  private static Item broken(String label, String place, String why) {
    return new Item(
        label,
        place,
        null,
        () -> {
          throw new UnusableFileException(place + " " + why);
        });
  }

  /** Follows the lines of a text, in one pass, as positions further on are asked about. */
  private static final class Lines {
    private final String text;
    private int position;
    private int number = 1;
    private char firstOnLine;

    Lines(String text) {
      this.text = text;
    }

    int numberAt(int target) {
      for (; position < target; position++) {
        char c = text.charAt(position);
        if (c == '\n' || (c == '\r' && !text.startsWith("\n", position + 1))) {
          number++;
          firstOnLine = 0;
        } else if (c == '\\') {
          // An escaped line break ends a comment too.
          firstOnLine = c;
        } else if (firstOnLine == 0 && !Character.isWhitespace(c)) {
          firstOnLine = c;
        }
      }
      return number;
    }

    boolean isInComment() {
      return firstOnLine == '#';
    }
  }
}
