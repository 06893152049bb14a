package org.mortisetls.core.internal.files;

/** Why a file cannot be used, in words that follow the file's name. */
public final class UnusableFileException extends Exception {
  private static final long serialVersionUID = 1L;

  public UnusableFileException(String why) {
    super(why);
  }

  UnusableFileException(String why, Throwable cause) {
    super(why, cause);
  }
}
