package org.mortisetls.api.error;

import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** A key or certificate file that cannot be used. The message names the file and the cause. */
public final class KeyFileException extends IOException {
  private static final long serialVersionUID = 1L;

  /** Creates the error. {@code why} must not hold a secret. */
  public KeyFileException(Path file, String why) {
    this(file, why, null);
  }

  /** Creates an error that another one caused. */
  public KeyFileException(Path file, String why, @Nullable Throwable cause) {
    super(file + ": " + why, cause);
  }
}
