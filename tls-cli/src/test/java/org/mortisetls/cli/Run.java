package org.mortisetls.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.io.PrintStream;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.mortisetls.cli.io.Terminal;

/** One finished run of the command, in this process. */
@SuppressWarnings("ArrayRecordComponent")
record Run(int status, byte[] data, String err) {
  /** Collections among the words are flattened. */
  static Run of(Object... words) {
    return withInput(new byte[0], words);
  }

  static Run withInput(String input, Object... words) {
    return withInput(input.getBytes(UTF_8), words);
  }

  static Run withInput(byte[] input, Object... words) {
    return with(new ByteArrayInputStream(input), Map.of(), words);
  }

  static Run with(InputStream input, Map<String, String> environment, Object... words) {
    var out = new ByteArrayOutputStream();
    var err = new ByteArrayOutputStream();
    int status =
        Mortise.run(
            new Terminal(input, out, new PrintStream(err, true, UTF_8), environment), args(words));
    return new Run(status, out.toByteArray(), err.toString(UTF_8));
  }

  static String[] args(Object... words) {
    return flatten(List.of(words)).toArray(String[]::new);
  }

  private static Stream<String> flatten(Object word) {
    return word instanceof Collection<?> words
        ? words.stream().flatMap(Run::flatten)
        : Stream.of(word.toString());
  }

  String out() {
    return new String(data, UTF_8);
  }

  Run succeeds() {
    assertEquals(0, status, err);
    return this;
  }

  /** Requires success, and these whole lines on standard error. */
  Run reports(String... lines) {
    assertTrue(succeeds().err.lines().toList().containsAll(List.of(lines)), err);
    return this;
  }

  void fails(String... phrases) {
    refuses(1, phrases);
  }

  void isWrongUsage(String... phrases) {
    refuses(2, phrases);
  }

  private void refuses(int expected, String... phrases) {
    assertEquals(expected, status, err);
    assertEquals("", out());
    assertTrue(err.startsWith("mortise: ") && err.lines().count() <= 2, err);
    assertFalse(err.contains("Exception"), err);
    for (String phrase : phrases) {
      assertTrue(err.contains(phrase), () -> "no \"" + phrase + "\" in " + err);
    }
  }
}
