package org.mortisetls.conformance;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.mortisetls.api.AeadAlgorithm.CHACHA20_POLY1305;
import static org.mortisetls.conformance.HpkeApiTest.refused;
import static org.mortisetls.conformance.KnownAnswers.MESSAGE;
import static org.mortisetls.conformance.KnownAnswers.secret;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.mortisetls.api.AeadAlgorithm;
import org.mortisetls.api.CipherSuite;
import org.mortisetls.api.crypto.Aead;
import org.mortisetls.api.crypto.AeadKey;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.crypto.DiffieHellman;
import org.mortisetls.api.crypto.HeaderMask;
import org.mortisetls.api.crypto.HpkeKem;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.hpke.HpkeSuite;
import org.mortisetls.api.hpke.KemId;
import org.mortisetls.api.internal.algorithm.Curve;
import org.mortisetls.api.key.Secret;
import org.mortisetls.core.quic.PacketKeys;
import org.mortisetls.hpke.Hpke;
import org.mortisetls.hpke.HpkePrivateKey;
import org.mortisetls.hpke.provider.DhKem;
import org.mortisetls.hpke.provider.KeySchedule;
import org.mortisetls.provider.bc.BouncyCastle;
import org.mortisetls.provider.jca.internal.JcaAlgorithms;

/** Those who key a cipher wipe it, and our providers then refuse to use it. */
class CipherWipingTest {
  private final List<AeadKey> keys = new ArrayList<>();
  private final CryptoProvider recording =
      CryptoProvider.builder("recording")
          .add(new Recording(Providers.BC.aead(CHACHA20_POLY1305).orElseThrow(), keys))
          .build()
          .over(Providers.BC);

  @Test
  void aWipedKeyDoesNotSeal() {
    for (CryptoProvider provider : List.of(BouncyCastle.pure(), Providers.TINK, Providers.JCA)) {
      for (AeadAlgorithm cipher : provider.aeads()) {
        AeadKey key = provider.aead(cipher).orElseThrow().key(secret(cipher.keyLength()));
        key.wipe();
        assertWiped(key);
      }
    }
  }

  @Test
  void hpkeContextsWipeTheirKeys() throws CryptoException {
    DiffieHellman curve = JcaAlgorithms.beforeInstalled(List.of()).curves().get(Curve.X25519);
    HpkeKem kem = KeySchedule.over(recording).hpke(DhKem.of(KemId.X25519, curve, recording));
    Hpke hpke = Hpke.create(HpkeSuite.DEFAULT, CryptoProvider.builder("own").add(kem).build());
    HpkePrivateKey key = hpke.generateKey();
    assertArrayEquals(MESSAGE, hpke.open(key, hpke.seal(key.publicKey(), MESSAGE)));
    assertEquals(2, keys.size());
    keys.forEach(CipherWipingTest::assertWiped);
  }

  @Test
  void quicPacketKeysWipeTheirKey() {
    PacketKeys.of(recording, CipherSuite.TLS_CHACHA20_POLY1305_SHA256, secret(32)).wipe();
    assertEquals(1, keys.size());
    assertWiped(keys.get(0));
  }

  private static void assertWiped(AeadKey key) {
    ByteBuffer tag = ByteBuffer.allocate(16);
    refused(
        IllegalStateException.class,
        "key was wiped",
        () -> key.seal(new byte[12], MESSAGE, tag, 0, 0, tag, 0));
  }

  private record Recording(Aead real, List<AeadKey> keys) implements Aead {
    @Override
    public String library() {
      return real.library();
    }

    @Override
    public AeadAlgorithm algorithm() {
      return real.algorithm();
    }

    @Override
    public AeadKey key(Secret key) {
      AeadKey keyed = real.key(key);
      keys.add(keyed);
      return keyed;
    }

    @Override
    public Optional<HeaderMask> headerMask(Secret key) {
      return real.headerMask(key);
    }
  }
}
