package org.mortisetls.core.internal.files;

import java.nio.file.Path;
import org.mortisetls.api.error.KeyFileException;

/** Why a file cannot be used, in words that follow the file's name. */
public final class UnusableFileException extends Exception {
  private static final long serialVersionUID = 1L;

  public UnusableFileException(String why) {
    super(why);
  }

  UnusableFileException(String why, Throwable cause) {
    super(why, cause);
  }

  /** Returns the same failure, naming its file. */
  public KeyFileException about(Path file) {
    return new KeyFileException(file, String.valueOf(getMessage()), getCause());
  }
}
