package org.mortisetls.core.internal.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.HexFormat;

/** The one place where files are read, and where their text encoding is told. */
public final class FileBytes {
  private static final int LARGEST = 64 << 20;

  private FileBytes() {}

  public static byte[] read(Path file) throws UnusableFileException {
    if (Files.isDirectory(file)) {
      throw new UnusableFileException("it is a folder, not a file");
    }
    byte[] bytes;
    try (InputStream in = Files.newInputStream(file)) {
      bytes = readAll(in, Files.size(file));
    } catch (NoSuchFileException e) {
      throw new UnusableFileException("there is no such file", e);
    } catch (AccessDeniedException e) {
      throw new UnusableFileException("permission to read it is denied", e);
    } catch (IOException e) {
      throw new UnusableFileException("it cannot be read: " + e.getMessage(), e);
    }
    requireSmall(bytes.length);
    if (bytes.length == 0) {
      throw new UnusableFileException("it is empty");
    }
    return bytes;
  }

  /** Reads into one array of the right size, unless the size misleads, as that of a pipe does. */
  private static byte[] readAll(InputStream in, long size)
      throws IOException, UnusableFileException {
    requireSmall(size);
    byte[] expected = new byte[(int) size];
    int length = in.readNBytes(expected, 0, expected.length);
    byte[] more = in.readNBytes(LARGEST + 1 - length);
    if (length == size && more.length == 0) {
      return expected;
    }
    return ByteBuffer.allocate(length + more.length).put(expected, 0, length).put(more).array();
  }

  private static void requireSmall(long size) throws UnusableFileException {
    if (size > LARGEST) {
      throw new UnusableFileException("it is larger than 64 MiB");
    }
  }

  /** Decodes by the byte-order mark, or else by where the first character has zero bytes. */
  public static String text(byte[] bytes) {
    String start = HexFormat.of().formatHex(bytes, 0, Math.min(4, bytes.length));
    Charset charset = UTF_8;
    if (start.matches("fffe0000|..000000")) {
      charset = Charset.forName("UTF-32LE");
    } else if (start.startsWith("0000")) {
      charset = Charset.forName("UTF-32BE");
    } else if (start.matches("(fffe|..00).*")) {
      charset = StandardCharsets.UTF_16LE;
    } else if (start.matches("(feff|00).*")) {
      charset = StandardCharsets.UTF_16BE;
    }
    String text = new String(bytes, charset);
    return text.startsWith("\ufeff") ? text.substring(1) : text;
  }
}
