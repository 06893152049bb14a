package org.mortisetls.cli.io;

import java.nio.file.Path;
import java.util.Base64;
import java.util.HexFormat;
import java.util.Optional;
import java.util.function.Function;
import org.mortisetls.api.error.KeyFileException;
import org.mortisetls.core.keys.KeyFiles;

/** Reads a file that should be binary, but which people also keep as hex, base64 or PEM. */
public final class BinaryFile {
  private BinaryFile() {}

  /** Returns what {@code parser} makes of the file's bytes, or else of the bytes that it spells. */
  public static <T> Optional<T> read(Path file, Function<byte[], Optional<T>> parser)
      throws KeyFileException {
    byte[] bytes = KeyFiles.readBytes(file);
    return parser.apply(bytes).or(() -> spelled(KeyFiles.decodeText(bytes)).flatMap(parser));
  }

  private static Optional<byte[]> spelled(String text) {
    if (text.indexOf("-----BEGIN") != text.lastIndexOf("-----BEGIN")) {
      return Optional.empty(); // Taking the first block would drop the others in silence.
    }
    String digits =
        unquote(text.replaceAll("(?s)^.*?-----BEGIN [A-Z ]+-----|-----END .*", ""))
            .replaceAll("(?U)\\s", "");
    try {
      return Optional.of(hex(digits).orElseGet(() -> Base64.getDecoder().decode(digits)));
    } catch (IllegalArgumentException notBase64) {
      return Optional.empty();
    }
  }

  /** Undoes what a JSON encoder does to hex, base64 and PEM. */
  private static String unquote(String text) {
    return text.replaceAll("(?i)\\\\u002b", "+")
        .replaceAll("(?i)\\\\u003d", "=")
        .replaceAll("\\\\[nrt]|\\\\(?=/)|[\"']", "");
  }

  /** Decodes hex digits in any letter case, with any white space, colons or quotes among them. */
  public static Optional<byte[]> hex(String text) {
    try {
      return Optional.of(HexFormat.of().parseHex(unquote(text).replaceAll("(?U)[\\s:]", "")));
    } catch (IllegalArgumentException notHex) {
      return Optional.empty();
    }
  }
}
