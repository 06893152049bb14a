package org.mortisetls.platform.internal;

import java.security.cert.X509Certificate;

/** Makes what a peer or a file chose safe for an error message. */
public final class Printable {
  private Printable() {}

  public static String quote(String text) {
    return '"' + text.replaceAll("[\\p{C}\\p{Zl}\\p{Zp}]", "?") + '"';
  }

  public static String subject(X509Certificate certificate) {
    return quote(certificate.getSubjectX500Principal().getName());
  }
}
