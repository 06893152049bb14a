package org.mortisetls.core.testing;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;

/** The files that other people's tools wrote. {@code make.sh} in their folder says how. */
public final class ToolFiles {
  private ToolFiles() {}

  public static Path path(String name) {
    return Path.of("src/test/resources/key-files", name);
  }

  /** Returns the password that a file's name stands for, or null if it has none. */
  public static char[] passwordOf(Path file) {
    String name = file.getFileName().toString();
    return name.contains("open.")
        ? null
        : (name.contains("unicode") ? "pässwörd €" : "secret").toCharArray();
  }

  /** Has the JDK read a certificate. */
  public static X509Certificate certificate(String name)
      throws IOException, GeneralSecurityException {
    try (var in = Files.newInputStream(path(name + ".pem"))) {
      return (X509Certificate) CertificateFactory.getInstance("X.509").generateCertificate(in);
    }
  }
}
