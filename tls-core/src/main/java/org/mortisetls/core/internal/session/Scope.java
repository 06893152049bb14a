package org.mortisetls.core.internal.session;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.internal.JdkHash;
import org.mortisetls.core.internal.spi.WireWriter;
import org.mortisetls.core.trust.ServerName;

/** Digests of what a session is tied to. They are public values, and the same on every provider. */
public final class Scope {
  private Scope() {}

  /** Digests a list of parts, so that no other list gives the same result. */
  public static byte[] of(byte[]... parts) {
    int length = 0;
    for (byte[] part : parts) {
      length += 3 + part.length;
    }
    return JdkHash.sha256(
        WireWriter.encode(
            length,
            out -> {
              for (byte[] part : parts) {
                out.opaque24(part);
              }
            }));
  }

  /**
   * Ties a config's policy to one name and one transport. Each QUIC version is one (RFC 9369
   * section 5).
   */
  static byte[] ofConnection(byte[] policy, @Nullable ServerName name, int quicVersion) {
    // Records and QUIC version 1 have the one byte that stored sessions were made with.
    byte[] transport =
        quicVersion == 0 || quicVersion == 1
            ? new byte[] {(byte) quicVersion}
            : ByteBuffer.allocate(Integer.BYTES).putInt(quicVersion).array();
    return of(policy, Objects.toString(name, "").getBytes(US_ASCII), transport);
  }

  /** Returns the key that a store files a session under. */
  public static String storeKey(byte[] digest) {
    return HexFormat.of().formatHex(digest);
  }
}
