package org.mortisetls.core.internal.spi;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.mortisetls.api.error.KeyFileException;
import org.mortisetls.api.key.PrivateKeyInfo;
import org.mortisetls.core.internal.files.FileItems;
import org.mortisetls.core.internal.files.Item;
import org.mortisetls.core.internal.files.PemText;
import org.mortisetls.core.internal.files.UnusableFileException;

/**
 * The bytes of a key file, for an add-on whose files hold blocks of its own beside a private key.
 * They are read just once, as the file may be a pipe.
 */
public final class FileContents {
  private final Path file;
  private final byte[] bytes;

  /** Borrows {@code bytes}. The file only gives errors their name. */
  public FileContents(Path file, byte[] bytes) {
    this.file = file;
    this.bytes = bytes;
  }

  /** Returns the label and the contents of each PEM block. A damaged one is an error. */
  public List<Map.Entry<String, byte[]>> pemBlocks() throws KeyFileException {
    List<Map.Entry<String, byte[]>> blocks = new ArrayList<>();
    try {
      for (Item block : PemText.items(bytes)) {
        blocks.add(Map.entry(block.label(), block.contents()));
      }
    } catch (UnusableFileException e) {
      throw e.about(file);
    }
    return blocks;
  }

  /** Returns what the bytes say, if they are all base64. */
  public Optional<byte[]> base64() {
    return PemText.base64(bytes);
  }

  /** Returns the one private key, which must need no password. */
  public PrivateKeyInfo privateKey() throws KeyFileException {
    try {
      return FileItems.of(file, bytes, null).privateKey();
    } catch (UnusableFileException e) {
      throw e.about(file);
    }
  }
}
