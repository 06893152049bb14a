package org.mortisetls.cli.io;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.ech.EchConfigList;

/** Reads an ECHConfigList that was given in a file, or on the command line itself. */
public final class EchConfigs {
  /** In base64, a list's length and then the version 0xfe0d always begin like this. */
  private static final String BASE64_LIST = "(?s)(ech=)?\"?[A-Za-z0-9+/]{3}\\+D.*";

  private EchConfigs() {}

  /** Takes the name of a file, or the base64 that {@code ech keygen} prints and DNS holds. */
  public static EchConfigList read(String fileOrBase64) throws IOException {
    if (!fileOrBase64.matches(BASE64_LIST) || new File(fileOrBase64).exists()) {
      return EchConfigList.load(Path.of(fileOrBase64));
    }
    try {
      return EchConfigList.fromBase64(fileOrBase64);
    } catch (TlsException | IllegalArgumentException e) {
      throw new IOException(
          "the ECH config is cut short or damaged; give all of the base64 that 'mortise ech keygen' printed",
          e);
    }
  }
}
