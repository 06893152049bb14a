package org.mortisetls.core.internal.x509;

import static java.util.Objects.requireNonNull;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Map;

/** The hashes that certificates and OCSP name by OID. */
final class HashIdentifiers {
  static final String SHA_1 = "1.3.14.3.2.26";
  static final String SHA_256 = "2.16.840.1.101.3.4.2.1";
  static final String SHA_384 = "2.16.840.1.101.3.4.2.2";
  static final String SHA_512 = "2.16.840.1.101.3.4.2.3";

  private static final Map<String, String> NAMES =
      Map.of(SHA_1, "SHA-1", SHA_256, "SHA-256", SHA_384, "SHA-384", SHA_512, "SHA-512");

  private HashIdentifiers() {}

  static boolean isKnown(String oid) {
    return NAMES.containsKey(oid);
  }

  static byte[] hash(String oid, byte[] data) {
    try {
      return MessageDigest.getInstance(requireNonNull(NAMES.get(oid))).digest(data);
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every Java runtime has SHA-1 and SHA-2", e);
    }
  }
}
