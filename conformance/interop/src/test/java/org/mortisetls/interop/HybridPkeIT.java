package org.mortisetls.interop;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.hpke.AeadId;
import org.mortisetls.api.hpke.HpkeSuite;
import org.mortisetls.api.hpke.KdfId;
import org.mortisetls.api.hpke.KemId;
import org.mortisetls.api.key.Secret;
import org.mortisetls.hpke.Hpke;
import org.mortisetls.hpke.HpkePrivateKey;
import org.mortisetls.hpke.Receiver;
import org.mortisetls.hpke.Sender;
import org.mortisetls.interop.harness.Peers;
import org.mortisetls.interop.harness.Program;

/** HPKE messages and exports go both ways with PyPI's hybrid-pke, in all four modes. */
class HybridPkeIT {
  private static final List<String> MODES = List.of("BASE", "PSK", "AUTH", "AUTH_PSK");
  private static final byte[] NONE = {};
  private static final byte[] INFO = "info".getBytes(US_ASCII);
  private static final byte[] AAD = "aad".getBytes(US_ASCII);
  private static final byte[] PSK_ID = "psk id".getBytes(US_ASCII);
  private static final byte[] PSK = "thirty-two bytes, for tests only".getBytes(US_ASCII);
  private static final byte[] MESSAGE = "a message".getBytes(US_ASCII);

  private static Program peer;
  private static int requests;

  @BeforeAll
  static void start() throws IOException {
    peer = Program.start(Peers.python(), Peers.conformance().resolve("peers/hybrid_pke_peer.py"));
  }

  @AfterAll
  static void stop() {
    peer.close();
  }

  /** hybrid-pke names five KEMs, and computes these two. */
  static Stream<Arguments> cases() {
    return Stream.of("bc", "tink", "jca")
        .flatMap(
            provider ->
                MODES.stream()
                    .flatMap(
                        mode ->
                            Stream.of(KemId.X25519, KemId.P_256)
                                .map(kem -> Arguments.of(provider, mode, kem))));
  }

  @ParameterizedTest
  @MethodSource("cases")
  void bothWays(String provider, String mode, KemId kem) throws Exception {
    var aeads = List.of(AeadId.AES_128_GCM, AeadId.AES_256_GCM, AeadId.CHACHA20_POLY1305);
    for (HpkeSuite suite : HpkeSuite.combinations(kem, KdfId.standard(), aeads)) {
      Hpke hpke = Hpke.create(suite, CryptoProvider.find(provider)).withInfo(INFO);
      HpkePrivateKey to = hpke.generateKey();
      HpkePrivateKey from = hpke.generateKey();
      hpke = mode.endsWith("PSK") ? hpke.withPsk(PSK_ID, Secret.copyOf(PSK)) : hpke;
      hpke = mode.startsWith("AUTH") ? hpke.withSender(from) : hpke;

      Sender sender = hpke.sender(to.publicKey());
      byte[][] opened =
          ask(
              "open",
              mode,
              suite,
              to.serialize().exposeSecret(),
              from.publicKey().serialize(),
              sender.enc(),
              sender.seal(AAD, MESSAGE));
      assertArrayEquals(MESSAGE, opened[1]);
      assertEquals(sender.export(AAD, 32), Secret.wrap(opened[2]));

      byte[][] sealed =
          ask(
              "seal",
              mode,
              suite,
              to.publicKey().serialize(),
              from.serialize().exposeSecret(),
              NONE,
              MESSAGE);
      Receiver receiver = hpke.receiver(to, sealed[0]);
      assertArrayEquals(MESSAGE, receiver.open(AAD, sealed[1]));
      assertEquals(receiver.export(AAD, 32), Secret.wrap(sealed[2]));
    }
  }

  private static byte[][] ask(
      String action,
      String mode,
      HpkeSuite suite,
      byte[] receiver,
      byte[] sender,
      byte[] enc,
      byte[] message)
      throws IOException {
    boolean psk = mode.endsWith("PSK");
    String names =
        ("DHKEM_" + suite.kem().name().replace("-", "") + " " + suite.kdf() + " " + suite.aead())
            .replace('-', '_');
    String values =
        Stream.of(
                receiver,
                mode.startsWith("AUTH") ? sender : NONE,
                INFO,
                AAD,
                psk ? PSK_ID : NONE,
                psk ? PSK : NONE,
                enc,
                message)
            .map(value -> value.length == 0 ? "-" : HexFormat.of().formatHex(value))
            .collect(Collectors.joining(" "));
    peer.send(
        String.join(" ", "n" + ++requests, action, mode, names.toUpperCase(Locale.ROOT), values)
            + "\n");
    MatchResult answer = peer.await("n" + requests + " (\\w+) (\\w+) (\\w+) end");
    return IntStream.rangeClosed(1, 3)
        .mapToObj(group -> HexFormat.of().parseHex(answer.group(group)))
        .toArray(byte[][]::new);
  }
}
