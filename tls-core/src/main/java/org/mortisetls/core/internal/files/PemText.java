package org.mortisetls.core.internal.files;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Finds PEM blocks in text, more forgivingly than RFC 7468 section 3: line breaks may have become
 * spaces or backslash escapes, as they do in JSON, YAML and environment variables, and each line
 * may be a quoted string.
 */
public final class PemText {
  public static final String LABEL = "[A-Z0-9][A-Z0-9 #.]{0,63}";

  /** What an editor makes of a boundary. Passing over it would lose its block in silence. */
  private static final String RETYPED_BOUNDARY =
      "[-\\xa0] ?(?i:(?:BEGIN|END) (?:\\w{1,20} )?(?:CERTIFICATE|KEY|CRL)) ?[-\\xa0]";

  private static final Pattern BOUNDARY =
      Pattern.compile("-----(BEGIN|END)(?: (" + LABEL + ")-----)?|" + RETYPED_BOUNDARY);

  /** Base64 may follow the IV without a break, so the cipher's name tells the IV's length. */
  private static final Pattern DEK_INFO =
      Pattern.compile(
          ("Proc-Type:~4,~ENCRYPTED~DEK-Info:~"
                  + "(AES-[\\w-]{1,20},\\p{XDigit}{32}|[\\w-]{1,20},\\p{XDigit}{16})")
              .replace("~", "[\\s\\xa0\"',]{0,200}"));

  /** Other headers (RFC 1421 section 4.6), which Go writes if asked to. */
  private static final Pattern HEADER = Pattern.compile("[A-Za-z][\\w-]{0,63}:[^\\r\\n\\f]*+");

  private static final int CHUNK = 4096;

  private PemText() {}

  /** Returns the blocks. A file that is itself one DER element has none, whatever it embeds. */
  public static List<Item> items(byte[] file) {
    if (BinaryItems.isBinary(file)) {
      return List.of();
    }
    AsciiText text = AsciiText.of(file);
    List<Item> items = new ArrayList<>();
    Matcher boundary = BOUNDARY.matcher(text);
    Lines lines = new Lines(text);
    boolean more = boundary.find();
    while (more) {
      String label = Objects.requireNonNullElse(boundary.group(2), Item.UNLABELLED);
      boolean begins = "BEGIN".equals(boundary.group(1));
      String place = "the " + label + " block at line " + lines.numberAt(boundary.start());
      boolean commentedOut = lines.isInComment();
      int bodyStart = boundary.end();
      more = boundary.find();
      Item item;
      if (begins && more && boundary.group().equals("-----END " + label + "-----")) {
        item = block(label, place, text, bodyStart, boundary.start());
        lines.passBlockUpTo(boundary.start());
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

  /** Decodes a file that is base64 and nothing else, though perhaps as a JSON string. */
  public static Optional<byte[]> base64(byte[] file) {
    AsciiText text = AsciiText.of(file);
    return base64(text, 0, text.length());
  }

  private static Item block(String label, String place, AsciiText text, int start, int end) {
    Matcher encrypted = DEK_INFO.matcher(text);
    Matcher other = HEADER.matcher(text);
    String dekInfo = null;
    int position = start;
    while (position < end) {
      if (isFiller(text, position)) {
        position++;
      } else if (encrypted.region(position, end).lookingAt()) {
        dekInfo = encrypted.group(1);
        position = encrypted.end();
      } else if (other.region(position, end).lookingAt()) {
        if (other.group().startsWith("DEK-Info")) {
          return broken(label, place, "has a DEK-Info header that is damaged or not supported");
        }
        position = other.end();
      } else {
        break;
      }
    }
    byte[] bytes = base64(text, position, end).orElse(null);
    return bytes == null
        ? broken(label, place, "is not valid base64")
        : new Item(label, place, dekInfo, () -> bytes);
  }

  /** Counts first and then decodes in chunks, so that the result is the only large array. */
  private static Optional<byte[]> base64(AsciiText text, int start, int end) {
    long digits = 0;
    boolean padded = false;
    for (int i = start; i < end; i++) {
      if (text.charAt(i) == '=') {
        padded = true;
      } else if (!isFiller(text, i)) {
        if (padded) {
          return Optional.empty();
        }
        digits++;
      }
    }
    byte[] decoded = new byte[(int) (digits * 3 / 4)];
    byte[] chunk = new byte[(int) Math.min(digits, CHUNK)];
    int filled = 0;
    int written = 0;
    for (int i = start; digits > 0; i++) {
      if (!isFiller(text, i)) {
        chunk[filled++] = (byte) text.charAt(i);
        if (--digits == 0 || filled == CHUNK) {
          byte[] part;
          try {
            part = Base64.getDecoder().decode(Arrays.copyOf(chunk, filled));
          } catch (IllegalArgumentException notBase64) {
            return Optional.empty();
          }
          System.arraycopy(part, 0, decoded, written, part.length);
          written += part.length;
          filled = 0;
        }
      }
    }
    return Optional.of(decoded);
  }

  /** White space and quotes, and the comma between two strings of an array. */
  private static boolean isFiller(AsciiText text, int index) {
    char c = text.charAt(index);
    return AsciiText.isBlank(c)
        || isQuote(c)
        || (c == ',' && index > 0 && isQuote(text.charAt(index - 1)));
  }

  private static boolean isQuote(char c) {
    return c == '"' || c == '\'';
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
    private final AsciiText text;
    private int position;
    private int number = 1;
    private char firstOnLine;
    private boolean wholeLineIsComment;

    Lines(AsciiText text) {
      this.text = text;
    }

    int numberAt(int target) {
      for (; position < target; position++) {
        char c = text.charAt(position);
        if (c == '\n' || (c == '\r' && text.charAt(position + 1) != '\n')) {
          number++;
          firstOnLine = 0;
          wholeLineIsComment = false;
        } else if (c == AsciiText.ESCAPED_BREAK) {
          firstOnLine = 0;
        } else if (firstOnLine == 0 && !AsciiText.isBlank(c)) {
          firstOnLine = c;
        }
      }
      return number;
    }

    /**
     * An escaped line break ends a comment too. But where one {@code #} stands before a whole
     * escaped block, as before a variable that is commented out, it covers the blocks that follow.
     */
    void passBlockUpTo(int endBoundary) {
      boolean beganInComment = isInComment();
      int line = number;
      if (beganInComment && numberAt(endBoundary) == line && firstOnLine != '#') {
        wholeLineIsComment = true;
      }
    }

    boolean isInComment() {
      return wholeLineIsComment || firstOnLine == '#';
    }
  }
}
