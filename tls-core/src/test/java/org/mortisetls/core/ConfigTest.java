package org.mortisetls.core;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;
import static org.mortisetls.api.ProtocolVersion.TLS_1_2;
import static org.mortisetls.api.ProtocolVersion.TLS_1_3;
import static org.mortisetls.core.internal.spi.MessageType.FINISHED;
import static org.mortisetls.core.testing.Peers.client;
import static org.mortisetls.core.testing.Peers.server;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.function.Executable;
import org.mortisetls.api.NamedGroup;
import org.mortisetls.api.SignatureScheme;
import org.mortisetls.api.error.ConfigException;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.api.key.Secret;
import org.mortisetls.core.handshake.ClientAddon;
import org.mortisetls.core.quic.QuicOptions;
import org.mortisetls.core.session.ExternalPsk;
import org.mortisetls.core.session.PskMode;
import org.mortisetls.core.session.TicketKeys;
import org.mortisetls.core.testing.Link;
import org.mortisetls.core.testing.Tamper;

/** A config that could not be safe, or could not work, does not build. */
class ConfigTest {
  private static DynamicTest refused(String words, Executable building) {
    return dynamicTest(
        words,
        () -> {
          String message = assertThrows(ConfigException.class, building).getMessage();
          assertTrue(message.contains(words), message);
        });
  }

  @TestFactory
  List<DynamicTest> refusals() {
    ExternalPsk psk = ExternalPsk.of(new byte[1], Secret.wrap(new byte[16]));
    return List.of(
        refused("trusts no server", () -> ClientConfig.builder().build()),
        refused("nothing to authenticate with", () -> ServerConfig.builder().build()),
        refused("is empty", () -> client().versions()),
        refused("does not offer mystery", () -> client().groups(NamedGroup.of(0xfe00, "mystery"))),
        refused(
            "for none of [TLSv1.2]",
            () -> client(TLS_1_2).groups(NamedGroup.X25519MLKEM768).build()),
        refused(
            "for none of [TLSv1.3]",
            () -> client(TLS_1_3).signatureSchemes(SignatureScheme.RSA_PKCS1_SHA256).build()),
        refused(
            "can use the P-256 key",
            () -> server().signatureSchemes(SignatureScheme.ED25519).build()),
        refused("ALPN protocol", () -> client().applicationProtocols("")),
        refused("at least 64", () -> client().maxRecordSize(63)),
        refused(
            "at least 16 random bytes",
            () -> ExternalPsk.of(new byte[1], Secret.wrap(new byte[15]))),
        refused("needs TLS 1.3", () -> client(TLS_1_2).externalPsk(psk).build()),
        refused("none is configured", () -> client().pskModes(PskMode.PSK_ONLY).build()),
        refused("needs resumption", () -> client().noResumption().enableEarlyData().build()),
        refused(
            "needs a session store",
            () ->
                server()
                    .ticketKeys(TicketKeys.rotating(Duration.ofHours(1)))
                    .enableEarlyData(1)
                    .build()),
        refused("seven days", () -> server().sessionLifetime(Duration.ofDays(8))),
        refused("not an add-on", () -> client().with(new ClientAddon() {})),
        refused(
            "QUIC needs TLS 1.3",
            () ->
                server().versions(TLS_1_2).build().newQuicConnection(QuicOptions.of(new byte[0]))));
  }

  @Test
  void aBuiltConfigDoesNotFollowItsBuilder() {
    ClientConfig.Builder builder = client();
    ClientConfig config = builder.build();
    builder.versions(TLS_1_2);
    assertEquals(List.of(TLS_1_3, TLS_1_2), config.toBuilder().build().versions());
  }

  @Test
  void theLogHoldsNoSecret() throws TlsException {
    List<String> lines = new ArrayList<>();
    List<String> secrets = new ArrayList<>();
    Logger logger = Logger.getLogger("org.mortisetls");
    logger.setLevel(Level.ALL);
    logger.setFilter(record -> !lines.add(record.getMessage()));
    try {
      Link.of(
              client()
                  .keyLog(
                      (label, random, secret) ->
                          secrets.add(HexFormat.of().formatHex(secret.exposeSecret()))),
              server())
          .connect();
      Link.of(client(), server().with(Tamper.flipLastBit(FINISHED))).pump();
    } finally {
      logger.setLevel(null);
      logger.setFilter(null);
    }
    List<String> outcomes =
        lines.stream().filter(line -> !line.startsWith("[")).toList(); // The rest is the trace.
    assertEquals(4, outcomes.size());
    assertTrue(
        outcomes.get(0).contains("TLS_AES_128_GCM_SHA256")
            && outcomes.get(2).contains("wrong finished"),
        outcomes::toString);
    assertTrue(secrets.stream().noneMatch(lines.toString()::contains));
  }
}
