package org.mortisetls.core.handshake;

import java.io.IOException;

/** An algorithm that compresses TLS 1.3 certificates (RFC 8879). Many threads use it at once. */
public interface CertificateCompression {
  /** Returns zlib, which needs no library. */
  static CertificateCompression zlib() {
    return new ZlibCompression();
  }

  /** Returns the registered number: 1 for zlib, 2 for Brotli, 3 for Zstandard. */
  int code();

  /** Compresses a Certificate message. */
  byte[] compress(byte[] message);

  /**
   * Decompresses into {@code message}, which has the size that the peer announced and the config
   * allows.
   *
   * @throws IOException if the input is corrupt, or does not fill {@code message} exactly
   */
  void decompress(byte[] compressed, byte[] message) throws IOException;
}
