package org.mortisetls.core.handshake;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.HexFormat;
import java.util.Set;
import org.mortisetls.api.key.Secret;

/** Opens the file for each line, so that there is nothing to close and processes can share it. */
final class FileKeyLog implements KeyLog {
  private final Path file;

  FileKeyLog(Path file) throws IOException {
    this.file = file;
    append("");
  }

  @Override
  public void log(String label, byte[] clientRandom, Secret secret) {
    HexFormat hex = HexFormat.of();
    try {
      append(
          label
              + " "
              + hex.formatHex(clientRandom)
              + " "
              + hex.formatHex(secret.exposeSecret())
              + "\n");
    } catch (IOException e) {
      System.getLogger("org.mortisetls")
          .log(System.Logger.Level.WARNING, "cannot write the key log " + file, e);
    }
  }

  private void append(String line) throws IOException {
    FileAttribute<?>[] ownerOnly =
        file.getFileSystem().supportedFileAttributeViews().contains("posix")
            ? new FileAttribute<?>[] {
              PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------"))
            }
            : new FileAttribute<?>[0];
    try (SeekableByteChannel channel =
        Files.newByteChannel(
            file, Set.of(StandardOpenOption.CREATE, StandardOpenOption.APPEND), ownerOnly)) {
      channel.write(US_ASCII.encode(line));
    }
  }
}
