package org.mortisetls.core.handshake;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HexFormat;
import org.mortisetls.api.key.Secret;
import org.mortisetls.core.internal.files.NewFile;
import org.mortisetls.core.internal.files.UnusableFileException;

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
    if (!Files.exists(file)) {
      create();
    }
    Files.write(file, line.getBytes(US_ASCII), StandardOpenOption.APPEND);
  }

  private void create() throws IOException {
    try {
      NewFile.write(file, new byte[0]);
    } catch (UnusableFileException e) {
      // Another connection or process may have been first.
      if (!(e.getCause() instanceof FileAlreadyExistsException)) {
        throw e.getCause() instanceof IOException cause ? cause : e.about(file);
      }
    }
  }
}
