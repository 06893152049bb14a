package org.mortisetls.bogo;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import org.mortisetls.core.handshake.CertificateCompression;

/** The runner's make-believe algorithms: each swaps the first bytes of a message for others. */
enum MockCompression implements CertificateCompression {
  EXPANDING(0xff02, "", "01020304"),
  SHRINKING(0xff01, "0000", ""),
  /** The runner ignores the value of the byte. */
  ONE_BYTE_LONGER(0xff03, "", "00");

  private final int code;
  private final String plainStart;
  private final String compressedStart;

  MockCompression(int code, String plainStart, String compressedStart) {
    this.code = code;
    this.plainStart = plainStart;
    this.compressedStart = compressedStart;
  }

  static CertificateCompression[] selectedBy(Flags flags) {
    return Arrays.stream(values())
        .filter(
            algorithm ->
                flags.has(Flag.INSTALL_CERT_COMPRESSION_ALGS)
                    || flags
                        .numbers(Flag.INSTALL_ONE_CERT_COMPRESSION_ALG)
                        .contains(algorithm.code))
        .toArray(CertificateCompression[]::new);
  }

  @Override
  public int code() {
    return code;
  }

  @Override
  public byte[] compress(byte[] message) {
    return HexFormat.of()
        .parseHex(
            compressedStart + HexFormat.of().formatHex(message).substring(plainStart.length()));
  }

  @Override
  public void decompress(byte[] compressed, byte[] message) throws IOException {
    String hex = HexFormat.of().formatHex(compressed);
    if ((this != ONE_BYTE_LONGER && !hex.startsWith(compressedStart))
        || hex.length() - compressedStart.length() + plainStart.length() != 2 * message.length) {
      throw new IOException("not a message of " + message.length + " bytes under " + this);
    }
    ByteBuffer.wrap(message)
        .put(HexFormat.of().parseHex(plainStart + hex.substring(compressedStart.length())));
  }
}
