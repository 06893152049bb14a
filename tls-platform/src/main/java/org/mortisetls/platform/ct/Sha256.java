package org.mortisetls.platform.ct;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;

/** The hash that names logs and issuers. It is needed before any provider is known. */
final class Sha256 {
  private Sha256() {}

  static byte[] of(byte[] data) {
    try {
      return MessageDigest.getInstance("SHA-256").digest(data);
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every Java runtime has SHA-256", e);
    }
  }
}
