package org.mortisetls.core.internal.digest;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.HexFormat;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mortisetls.api.internal.JdkHash;

/** Hashes that name things, taken from the JDK because they are needed before any provider is. */
public final class Digests {
  private Digests() {}

  /** Digests a labelled set, so that neither order nor repetition changes the result. */
  public static byte[] ofSet(String label, Stream<byte[]> members) {
    String sorted =
        members
            .map(member -> HexFormat.of().formatHex(JdkHash.sha256(member)))
            .distinct()
            .sorted()
            .collect(Collectors.joining(" "));
    return JdkHash.sha256((label + '\0' + sorted).getBytes(UTF_8));
  }
}
