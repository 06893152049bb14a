package org.mortisetls.cli.io;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.security.GeneralSecurityException;
import org.mortisetls.api.error.ConfigException;
import org.mortisetls.api.error.TlsException;
import picocli.CommandLine.ParameterException;

/** Puts failures into words. */
public final class Failures {
  private Failures() {}

  /** Returns a failure in words. */
  public static String cause(Throwable failure) {
    // The library's advice names its own settings, and the command has options in their place.
    String message = failure instanceof TlsException tls ? tls.summary() : failure.getMessage();
    boolean worded =
        failure instanceof IOException
            || failure instanceof GeneralSecurityException
            || failure instanceof ConfigException
            || failure instanceof ParameterException;
    return worded && message != null ? message : failure.toString();
  }

  /** Returns why a file operation failed, which the JDK's message often leaves out. */
  public static String reason(IOException failure) {
    if (failure instanceof AccessDeniedException) {
      return "permission is denied";
    }
    if (failure instanceof NoSuchFileException) {
      return "its folder does not exist";
    }
    if (failure instanceof FileAlreadyExistsException) {
      return "a file of that name exists";
    }
    return failure instanceof FileSystemException system && system.getReason() != null
        ? system.getReason()
        : cause(failure);
  }
}
