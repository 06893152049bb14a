package org.mortisetls.conformance;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Base64;
import java.util.Optional;
import java.util.Properties;
import org.mortisetls.api.key.Secret;

/** Results that other libraries computed for inputs made by {@link #input}. */
final class KnownAnswers {
  static final byte[] MESSAGE = input(100);

  private static final Properties ANSWERS = load();

  private KnownAnswers() {}

  /** Returns the bytes 1, 2, 3 and so on. */
  static byte[] input(int length) {
    byte[] bytes = new byte[length];
    for (int index = 0; index < length; index++) {
      bytes[index] = (byte) (index + 1);
    }
    return bytes;
  }

  static Secret secret(int length) {
    return Secret.wrap(input(length));
  }

  /** Returns a copy of {@code bytes} with one bit changed in the byte at {@code index}. */
  static byte[] flipped(byte[] bytes, int index) {
    byte[] changed = bytes.clone();
    changed[index] ^= 1;
    return changed;
  }

  /** Returns an answer, or skips the running check if there is none. */
  static byte[] of(Object algorithm, String result) {
    var answer = Optional.ofNullable(ANSWERS.getProperty(algorithm + "." + result));
    return Base64.getDecoder()
        .decode(Checklist.need(answer, "the kit knows no answer for " + algorithm));
  }

  private static Properties load() {
    try (InputStream in =
        requireNonNull(KnownAnswers.class.getResourceAsStream("known-answers.properties"))) {
      Properties answers = new Properties();
      answers.load(in);
      return answers;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
