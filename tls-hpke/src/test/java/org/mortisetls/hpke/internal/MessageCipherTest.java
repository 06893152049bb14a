package org.mortisetls.hpke.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.mortisetls.api.crypto.AeadKey;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.key.Secret;

class MessageCipherTest {
  private static final byte[] NONE = {};

  private final List<String> nonces = new ArrayList<>();
  private final AeadKey recorder =
      new AeadKey() {
        @Override
        public void seal(
            byte[] nonce,
            byte[] aad,
            ByteBuffer in,
            int inAt,
            int length,
            ByteBuffer out,
            int outAt) {
          nonces.add(HexFormat.of().formatHex(nonce));
        }

        @Override
        public void open(
            byte[] nonce,
            byte[] aad,
            ByteBuffer in,
            int inAt,
            int length,
            ByteBuffer out,
            int outAt) {
          nonces.add(HexFormat.of().formatHex(nonce));
        }
      };

  @Test
  void exhaustedSequenceNumberIsRefusedBeforeTheCipherRuns() throws CryptoException {
    Secret baseNonce = Secret.wrap(HexFormat.of().parseHex("aabbccdd00000000000000ff"));
    MessageCipher cipher = new MessageCipher(recorder, 16, baseNonce, Long.MAX_VALUE - 1);
    cipher.seal(NONE, NONE);
    assertTrue(
        assertThrows(CryptoException.class, () -> cipher.seal(NONE, NONE))
            .getMessage()
            .contains("exhausted"));
    assertThrows(CryptoException.class, () -> cipher.open(NONE, new byte[16]));
    assertEquals(List.of("aabbccdd7fffffffffffff01"), nonces);
  }
}
