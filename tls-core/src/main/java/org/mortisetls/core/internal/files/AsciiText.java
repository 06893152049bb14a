package org.mortisetls.core.internal.files;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.HexFormat;
import java.util.regex.Pattern;

/**
 * A file's text as far as PEM cares: ASCII, with the escapes of JSON undone. The usual file is
 * viewed in place, since a CRL may take a good part of the heap.
 */
final class AsciiText implements CharSequence {
  /** Stands for each byte beyond ASCII, such as those of a byte-order mark or a no-break space. */
  static final char FOREIGN = 0xa0;

  /** Stands for a line break that was escaped, and so starts no line of the file. */
  static final char ESCAPED_BREAK = '\f';

  private static final Pattern BEGIN = Pattern.compile("-----BEGIN");

  private final byte[] bytes;
  private final int length;

  private AsciiText(byte[] bytes, int length) {
    this.bytes = bytes;
    this.length = length;
  }

  static AsciiText of(byte[] file) {
    byte[] utf8 = contains(file, '\0') ? transcode(file) : file;
    return contains(utf8, '\\') ? unescape(utf8) : new AsciiText(utf8, utf8.length);
  }

  /**
   * PowerShell's {@code >>} appends UTF-16 to a file in any encoding. Without its zero bytes, such
   * a mixture shows the blocks that decoding it in one encoding would lose.
   */
  private static byte[] transcode(byte[] file) {
    String decoded = FileBytes.text(file);
    String stripped = new String(file, ISO_8859_1).replace("\0", "");
    return blocksIn(stripped) > blocksIn(decoded)
        ? stripped.getBytes(ISO_8859_1)
        : decoded.getBytes(UTF_8);
  }

  private static long blocksIn(String text) {
    return BEGIN.matcher(text).results().count();
  }

  private static boolean contains(byte[] bytes, char wanted) {
    for (byte each : bytes) {
      if (each == wanted) {
        return true;
      }
    }
    return false;
  }

  /** RFC 8259 section 7. Text that was encoded again has more backslashes in each escape. */
  private static AsciiText unescape(byte[] escaped) {
    byte[] plain = new byte[escaped.length];
    int length = 0;
    int next = 0;
    while (next < escaped.length) {
      int start = next;
      while (escaped[next] == '\\' && next + 1 < escaped.length) {
        next++;
      }
      int c = escaped[next++];
      if (next - start == 1) {
        plain[length++] = (byte) c;
      } else if (c == 'u' && startsWithHex(escaped, next)) {
        plain[length++] = narrow(HexFormat.fromHexDigits(new String(escaped, next, 4, ISO_8859_1)));
        next += 4;
      } else if (c == 'n' || c == 'r' || c == 't') {
        plain[length++] = (byte) (c == 't' ? '\t' : ESCAPED_BREAK);
      } else {
        // A backslash also continues a line, in a shell or a properties file.
        if ("/\"'=: \r\n".indexOf(c) < 0) {
          plain[length++] = '\\';
        }
        plain[length++] = (byte) c;
      }
    }
    return new AsciiText(plain, length);
  }

  private static boolean startsWithHex(byte[] text, int offset) {
    return offset + 4 <= text.length
        && new String(text, offset, 4, ISO_8859_1).chars().allMatch(HexFormat::isHexDigit);
  }

  private static byte narrow(int c) {
    return (byte) (c == '\n' || c == '\r' ? ESCAPED_BREAK : Math.min(c, FOREIGN));
  }

  static boolean isBlank(char c) {
    return c == ' ' || (c >= '\t' && c <= '\r') || c == FOREIGN;
  }

  @Override
  public int length() {
    return length;
  }

  @Override
  public char charAt(int index) {
    return bytes[index] < 0 ? FOREIGN : (char) bytes[index];
  }

  @Override
  public String subSequence(int start, int end) {
    return new StringBuilder(end - start).append(this, start, end).toString();
  }

  @Override
  public String toString() {
    return subSequence(0, length);
  }
}
