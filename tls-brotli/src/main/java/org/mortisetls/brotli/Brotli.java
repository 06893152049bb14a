package org.mortisetls.brotli;

import com.aayushatharva.brotli4j.Brotli4jLoader;
import org.mortisetls.api.error.ConfigException;
import org.mortisetls.core.handshake.CertificateCompression;

/**
 * Brotli, the certificate compression that browsers offer (RFC 8879). It needs Brotli4j's native
 * library for this platform.
 */
public final class Brotli {
  private Brotli() {}

  /**
   * Returns the algorithm, for a config's {@code certificateCompression}.
   *
   * @throws ConfigException if the native library does not load
   */
  public static CertificateCompression compression() {
    if (!Brotli4jLoader.isAvailable()) {
      Throwable cause = Brotli4jLoader.getUnavailabilityCause();
      throw new ConfigException(
          "Brotli needs the artifact com.aayushatharva.brotli4j:native-* for "
              + System.getProperty("os.name")
              + " on "
              + System.getProperty("os.arch")
              + ", and its library did not load: "
              + cause,
          cause);
    }
    return new BrotliCompression();
  }
}
