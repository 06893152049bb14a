package org.mortisetls.fuzz;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;

/** A file for the product's readers, which take paths. */
final class ScratchFile {
  private final Path path = Files.createTempFile("mortise-fuzz", "");

  ScratchFile() throws IOException {
    path.toFile().deleteOnExit();
  }

  Path holding(byte[] contents) throws IOException {
    // Cutting a file to nothing and writing it again makes some file systems flush it.
    try (var file = new RandomAccessFile(path.toFile(), "rw")) {
      file.write(contents);
      file.setLength(contents.length);
    }
    return path;
  }
}
