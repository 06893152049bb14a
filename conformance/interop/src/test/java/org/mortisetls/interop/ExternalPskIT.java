package org.mortisetls.interop;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.mortisetls.interop.Failures.assertFails;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.mortisetls.api.error.Misbehavior;
import org.mortisetls.api.key.Secret;
import org.mortisetls.core.ClientConfig;
import org.mortisetls.core.ServerConfig;
import org.mortisetls.core.handshake.Authentication;
import org.mortisetls.core.handshake.ConnectionInfo;
import org.mortisetls.core.session.ExternalPsk;
import org.mortisetls.core.session.PskMode;

/** External pre-shared keys against OpenSSL, with and without a key exchange. */
class ExternalPskIT {
  private static final String KEY = "0123456789abcdef".repeat(4);
  private static final List<String> FLAGS =
      List.of("-psk_identity", "sensor", "-psk", KEY, "-allow_no_dhe_kex");

  private static ExternalPsk psk(String key) {
    return ExternalPsk.of(
        "sensor".getBytes(StandardCharsets.US_ASCII), Secret.wrap(HexFormat.of().parseHex(key)));
  }

  @ParameterizedTest
  @EnumSource
  void client(PskMode mode) throws IOException {
    try (var server = Console.openSslServer("-nocert", FLAGS)) {
      assertUsed(
          mode,
          Console.greet(ClientConfig.builder().externalPsk(psk(KEY)).pskModes(mode).build(), server)
              .info());
    }
  }

  @ParameterizedTest
  @EnumSource
  void server(PskMode mode) throws IOException {
    try (var listener = new Listener();
        var client = Console.openSslClient(listener, FLAGS)) {
      assertUsed(
          mode,
          Console.greet(
                  listener,
                  ServerConfig.builder().externalPsk(psk(KEY)).pskModes(mode).build(),
                  client)
              .info());
    }
  }

  @Test
  void serverRefusesAnotherKey() throws IOException {
    try (var listener = new Listener();
        var client = Console.openSslClient(listener, FLAGS)) {
      assertFails(
          Misbehavior.WRONG_BINDER,
          () -> listener.accept(ServerConfig.builder().externalPsk(psk("ff".repeat(32))).build()));
      client.await("alert decrypt error");
    }
  }

  private static void assertUsed(PskMode mode, ConnectionInfo info) {
    assertEquals(Authentication.PSK, info.authentication());
    assertEquals(mode == PskMode.WITH_KEY_EXCHANGE, info.group().isPresent());
  }
}
