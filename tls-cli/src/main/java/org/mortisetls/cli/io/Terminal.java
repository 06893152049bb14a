package org.mortisetls.cli.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.util.List;
import java.util.Map;

/**
 * What a command has of the world around it.
 *
 * @param in standard input
 * @param out standard output, which is for data alone
 * @param err standard error
 * @param environment the environment variables
 */
public record Terminal(
    InputStream in, OutputStream out, PrintStream err, Map<String, String> environment) {
  /** Bypasses {@code System.out}, which would hide a full disk or a closed pipe. */
  public static Terminal ofProcess() {
    return new Terminal(
        System.in, new FileOutputStream(FileDescriptor.out), System.err, System.getenv());
  }

  /** Writes our own text to standard output. */
  public void print(String text) throws IOException {
    write(text.getBytes(UTF_8));
  }

  /** Writes data to standard output. */
  public void write(byte[] data) throws IOException {
    write(data, 0, data.length);
  }

  /** Writes a part of an array to standard output. */
  public void write(byte[] data, int offset, int length) throws IOException {
    try {
      out.write(data, offset, length);
    } catch (IOException e) {
      throw new IOException("cannot write to standard output: " + Failures.cause(e), e);
    }
  }

  /** Writes lines to standard error, escaped, and in one piece whatever other threads write. */
  public void report(List<String> lines) {
    err.print(escape(lines));
    err.flush();
  }

  /** Writes one line about a failure or a danger to standard error. */
  public void warn(String message) {
    report(List.of("mortise: " + message));
  }

  /** Joins lines, spelling out each character in them that could steer or mislead a terminal. */
  public static String escape(List<String> lines) {
    StringBuilder text = new StringBuilder();
    for (String line : lines) {
      line.codePoints().forEach(point -> text.append(escape(point)));
      text.append('\n');
    }
    return text.toString();
  }

  private static String escape(int point) {
    return switch (Character.getType(point)) {
      case Character.CONTROL,
          Character.FORMAT,
          Character.SURROGATE,
          Character.LINE_SEPARATOR,
          Character.PARAGRAPH_SEPARATOR ->
          point <= 0xff ? "\\x%02x".formatted(point) : "\\u{%x}".formatted(point);
      default -> Character.toString(point);
    };
  }
}
