package org.mortisetls.brotli;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.mortisetls.core.testing.Peers.client;
import static org.mortisetls.core.testing.Peers.server;

import com.aayushatharva.brotli4j.encoder.Encoder;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mortisetls.api.error.Alert;
import org.mortisetls.api.error.Malformation;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.handshake.CertificateCompression;
import org.mortisetls.core.internal.handshake.MessageFilter;
import org.mortisetls.core.internal.spi.MessageType;
import org.mortisetls.core.testing.Link;
import org.mortisetls.core.testing.Peers;
import org.mortisetls.core.testing.Tamper;

class BrotliTest {
  private static final CertificateCompression BROTLI = Brotli.compression();

  private static byte[] compress(byte[] data, int windowBits) throws IOException {
    return Encoder.compress(data, Encoder.Parameters.create(5, windowBits));
  }

  @Test
  void bothCertificatesTravelCompressed() throws TlsException {
    List<Integer> codes = new ArrayList<>();
    MessageFilter watch =
        Tamper.message(
            MessageType.COMPRESSED_CERTIFICATE,
            message -> {
              codes.add(message.expect(MessageType.COMPRESSED_CERTIFICATE).u16());
              return message;
            });
    Link link =
        Link.of(
                client().identity(Peers.CLIENT).certificateCompression(BROTLI).with(watch),
                server()
                    .requireClientCertificate(Peers.ROOTS)
                    .certificateCompression(CertificateCompression.zlib(), BROTLI)
                    .with(watch))
            .connect();
    assertEquals(List.of(2, 2), codes);
    assertEquals(Optional.of(Peers.CLIENT.credential()), link.serverInfo().peerCredential());
  }

  /**
   * The words come from the static dictionary, whose references lie beyond the window. The noise is
   * repeated from as far back as the message allows.
   */
  @ParameterizedTest
  @ValueSource(ints = {10, 16, 17, 18, 19, 22, 24})
  void everyWindowDecodesAlike(int windowBits) throws IOException {
    byte[] words =
        "International Government Services, Certificate Authority of the United States"
            .getBytes(US_ASCII);
    for (int length : new int[] {1000, (1 << 18) - 17, (1 << 18) - 16, 1 << 18, 300_000}) {
      byte[] message = new byte[length];
      new Random(length).nextBytes(message);
      System.arraycopy(message, 0, message, length - 200, 100);
      System.arraycopy(words, 0, message, length - words.length, words.length);
      byte[] decoded = new byte[length];
      BROTLI.decompress(compress(message, windowBits), decoded);
      assertArrayEquals(message, decoded);
    }
  }

  @Test
  void aBombGetsASmallWindowAndIsRefused() throws IOException {
    byte[] bomb = compress(new byte[1 << 24], 24);
    assertEquals(0b1111, bomb[0] & 0xf);
    assertEquals(0b0011, BrotliCompression.withNarrowWindow(bomb, 128 * 1024)[0] & 0xf);
    assertRefused(1000, bomb);
    assertRefused(0xff_ffff, bomb);
  }

  @Test
  void aStreamMustHoldExactlyWhatWasAnnounced() throws IOException {
    byte[] good = compress(new byte[1000], 22);
    assertRefused(999, good);
    assertRefused(1001, good);
    assertRefused(1000, Arrays.copyOf(good, good.length - 1));
    assertRefused(1000, Arrays.copyOf(good, good.length + 1));
    assertRefused(1000, new byte[] {0x11, 0x1e, 0, 0, 0}); // This asks for a window of 1 GiB.
  }

  private static void assertRefused(int announced, byte[] compressed) throws TlsException {
    Link.of(
            client().certificateCompression(BROTLI),
            server()
                .certificateCompression(BROTLI)
                .with(
                    Tamper.replace(
                        MessageType.COMPRESSED_CERTIFICATE,
                        out -> out.u16(2).u24(announced).opaque24(compressed))))
        .assertClientRefuses(Malformation.BAD_COMPRESSED_CERTIFICATE, Alert.BAD_CERTIFICATE);
  }
}
