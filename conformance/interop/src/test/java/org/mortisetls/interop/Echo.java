package org.mortisetls.interop;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.io.IOException;
import java.util.Random;
import org.mortisetls.core.ClientConfig;
import org.mortisetls.core.TlsConnection;
import org.mortisetls.core.TlsStream;
import org.mortisetls.interop.harness.Loopback;

/**
 * Mortise's half of the peers' exchange: the client sends and half-closes, and gets it all back.
 */
final class Echo {
  private Echo() {}

  static TlsStream connect(ClientConfig config, int port) throws IOException {
    return TlsStream.client(config, Credentials.NAME, Loopback.connect(port));
  }

  static TlsConnection expect(ClientConfig config, int port) throws IOException {
    return expect(connect(config, port), 100);
  }

  static TlsConnection expect(TlsStream tls, int size) throws IOException {
    byte[] sent = new byte[size];
    new Random(size).nextBytes(sent);
    try (tls) {
      var writer =
          Background.start(
              () -> {
                tls.output().write(sent);
                tls.shutdownOutput();
              });
      assertArrayEquals(sent, tls.input().readAllBytes());
      writer.join();
      return tls.connection();
    }
  }

  static TlsConnection serve(TlsStream tls) throws IOException {
    try (tls) {
      tls.output().write(tls.input().readAllBytes());
      return tls.connection();
    }
  }
}
