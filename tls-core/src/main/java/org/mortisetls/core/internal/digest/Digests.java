package org.mortisetls.core.internal.digest;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.security.Provider;
import java.security.Security;
import java.util.HexFormat;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Hashes that name things, taken from the JDK because they are needed before any provider is. */
public final class Digests {
  private Digests() {}

  public static byte[] sha256(byte[] data) {
    return of("SHA-256", data);
  }

  /** Takes the JCA standard name of SHA-1 or a SHA-2 hash. */
  public static byte[] of(String hash, byte[] data) {
    try {
      // A provider that is installed first may be a token that fails or is slow.
      Provider jdk = Security.getProvider("SUN");
      boolean inJdk = jdk != null && jdk.getService("MessageDigest", hash) != null;
      return (inJdk ? MessageDigest.getInstance(hash, jdk) : MessageDigest.getInstance(hash))
          .digest(data);
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every Java runtime has SHA-1 and SHA-2", e);
    }
  }

  /** Digests a labelled set, so that neither order nor repetition changes the result. */
  public static byte[] ofSet(String label, Stream<byte[]> members) {
    String sorted =
        members
            .map(member -> HexFormat.of().formatHex(sha256(member)))
            .distinct()
            .sorted()
            .collect(Collectors.joining(" "));
    return sha256((label + '\0' + sorted).getBytes(UTF_8));
  }
}
