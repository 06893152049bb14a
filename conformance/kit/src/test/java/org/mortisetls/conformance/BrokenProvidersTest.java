package org.mortisetls.conformance;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.ByteBuffer;
import java.security.SecureRandom;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.bouncycastle.crypto.Signer;
import org.junit.jupiter.api.DynamicContainer;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.mortisetls.api.AeadAlgorithm;
import org.mortisetls.api.NamedGroup;
import org.mortisetls.api.SignatureScheme;
import org.mortisetls.api.crypto.Aead;
import org.mortisetls.api.crypto.AeadKey;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.crypto.DiffieHellman;
import org.mortisetls.api.crypto.Encapsulation;
import org.mortisetls.api.crypto.Kem;
import org.mortisetls.api.crypto.KeyExchange;
import org.mortisetls.api.crypto.KeyShare;
import org.mortisetls.api.crypto.SignatureFunction;
import org.mortisetls.api.error.ConfigException;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.hpke.KdfId;
import org.mortisetls.api.hpke.KemId;
import org.mortisetls.api.internal.algorithm.Curve;
import org.mortisetls.api.key.PrivateKeyInfo;
import org.mortisetls.api.key.PublicKeyInfo;
import org.mortisetls.api.key.Secret;
import org.mortisetls.hpke.internal.CurveKem;
import org.mortisetls.hpke.internal.LabeledKdf;
import org.mortisetls.hpke.provider.DhKem;
import org.mortisetls.hpke.provider.KeySchedule;
import org.mortisetls.provider.jca.internal.JcaAlgorithms;

/** The kit fails providers that are broken on purpose, and names the fault. */
class BrokenProvidersTest {
  private static final Aead GCM = Providers.BC.aead(AeadAlgorithm.AES_128_GCM).orElseThrow();
  private static final KeyExchange P_256 =
      Providers.BC.keyExchange(NamedGroup.SECP256R1).orElseThrow();

  private interface Operation {
    void run(
        AeadKey key,
        byte[] nonce,
        byte[] aad,
        ByteBuffer in,
        int inAt,
        int length,
        ByteBuffer out,
        int outAt)
        throws CryptoException;
  }

  @Test
  void soundCipherPasses() {
    assertEquals(Set.of(), failures(cipher(AeadKey::seal, AeadKey::open)));
  }

  @Test
  void tagNotChecked() {
    // Counter mode is its own inverse, so sealing the ciphertext decrypts it.
    Operation decryptOnly =
        (key, nonce, aad, in, inAt, length, out, outAt) -> {
          ByteBuffer plaintext = ByteBuffer.allocate(Math.max(16, length));
          key.seal(nonce, aad, in, inAt, plaintext.capacity() - 16, plaintext, 0);
          out.put(outAt, plaintext, 0, plaintext.capacity() - 16);
        };
    assertEquals(Set.of("refuses forgeries"), failures(cipher(AeadKey::seal, decryptOnly)));
  }

  @Test
  void nonceIgnored() {
    Set<String> failures =
        failures(cipher(withZeroNonce(AeadKey::seal), withZeroNonce(AeadKey::open)));
    assertTrue(
        failures.containsAll(Set.of("known answers", "uses key, nonce and AAD", "handshakes")),
        failures::toString);
  }

  @Test
  void directBuffersNotHandled() {
    Operation heapOnly =
        (key, nonce, aad, in, inAt, length, out, outAt) -> {
          if (!out.isDirect()) {
            key.seal(nonce, aad, in, inAt, length, out, outAt);
          }
        };
    assertEquals(
        Set.of("heap, direct and read-only buffers", "overlapping buffers"),
        failures(cipher(heapOnly, AeadKey::open)));
  }

  @Test
  void outputClearedBeforeInputIsRead() {
    Operation clearsFirst =
        (key, nonce, aad, in, inAt, length, out, outAt) -> {
          out.put(outAt, new byte[length]);
          key.seal(nonce, aad, in, inAt, length, out, outAt);
        };
    Set<String> failures = failures(cipher(clearsFirst, AeadKey::open));
    assertTrue(failures.contains("overlapping buffers"), failures::toString);
    assertFalse(failures.contains("heap, direct and read-only buffers"));
  }

  @Test
  void pointNotValidated() {
    Answerer lenient =
        (share, random) -> {
          boolean wellFormed = share.length == 65 && share[0] == 4;
          try {
            return P_256.answer(share, random);
          } catch (CryptoException offTheCurve) {
            return P_256.answer(wellFormed ? P_256.offer(random).publicShare() : share, random);
          }
        };
    assertEquals(Set.of("refuses bad shares"), failures(group(lenient)));
  }

  @Test
  void ephemeralKeyReused() {
    Map<ByteBuffer, byte[][]> cache = new ConcurrentHashMap<>();
    Answerer cached =
        (share, random) -> {
          Encapsulation fresh = P_256.answer(share, random);
          byte[][] kept =
              cache.computeIfAbsent(
                  ByteBuffer.wrap(share),
                  unused -> new byte[][] {fresh.ciphertext(), fresh.secret().exposeSecret()});
          return new Encapsulation(kept[0], Secret.copyOf(kept[1]));
        };
    assertEquals(Set.of("makes fresh keys"), failures(group(cached)));
  }

  @Test
  void tiedToOneThread() {
    Thread owner = Thread.currentThread();
    Answerer confined =
        (share, random) ->
            P_256.answer(
                Thread.currentThread().equals(owner) ? share : P_256.offer(random).publicShare(),
                random);
    assertEquals(Set.of("many threads"), failures(group(confined)));
  }

  @Test
  void signatureNotChecked() {
    SignatureFunction sound = Providers.BC.signature(SignatureScheme.ED25519).orElseThrow();
    SignatureFunction gullible =
        new SignatureFunction() {
          @Override
          public String library() {
            return "broken";
          }

          @Override
          public SignatureScheme scheme() {
            return sound.scheme();
          }

          @Override
          public boolean verify(PublicKeyInfo key, byte[] message, byte[] signature)
              throws CryptoException {
            return sound.verify(key, message, signature) || signature.length == 64;
          }

          @Override
          public Signer signer(PrivateKeyInfo key) throws CryptoException {
            return sound.signer(key);
          }
        };
    assertEquals(
        Set.of("refuses bad signatures"),
        failures(CryptoProvider.builder("broken").add(gullible).build()));
  }

  @Test
  void hpkeBuiltOnACurveHasNoFault() {
    DiffieHellman x25519 = JcaAlgorithms.beforeInstalled(List.of()).curves().get(Curve.X25519);
    Kem kem = DhKem.of(KemId.X25519, x25519, Providers.BC);
    assertEquals(
        Set.of(),
        failures(
            CryptoProvider.builder("sound").add(KeySchedule.over(Providers.BC).hpke(kem)).build()));
    CryptoProvider noHashes = CryptoProvider.builder("empty").build();
    assertThrows(ConfigException.class, () -> DhKem.of(KemId.X25519, x25519, noHashes));
    assertThrows(ConfigException.class, () -> DhKem.of(KemId.ML_KEM_768, x25519, Providers.BC));
    KemId noSuchKdf =
        KemId.of(0xff01, KemId.X25519.keyAlgorithm(), new KemId.Sizes(20, 32, 32, 32));
    assertThrows(ConfigException.class, () -> DhKem.of(noSuchKdf, x25519, Providers.BC));
  }

  @Test
  void hpkeWithTheWrongKdfInsideItsKem() {
    DiffieHellman x25519 = JcaAlgorithms.beforeInstalled(List.of()).curves().get(Curve.X25519);
    Kem kem =
        new CurveKem(
            KemId.X25519, x25519, LabeledKdf.find(KdfId.HKDF_SHA512, Providers.BC).orElseThrow());
    CryptoProvider provider =
        CryptoProvider.builder("broken").add(KeySchedule.over(Providers.BC).hpke(kem)).build();
    assertEquals(
        Set.of("known answers", "agrees with the reference", "derives and serialises keys"),
        failures(provider));
  }

  @Test
  void failureReachesJunitAndTheReportWithItsAlgorithm() {
    ProviderKit kit = kit(cipher(withZeroNonce(AeadKey::seal), AeadKey::open));
    var container = (DynamicContainer) kit.conformance().findFirst().orElseThrow();
    var first = (DynamicTest) container.getChildren().findFirst().orElseThrow();
    String message = assertThrows(AssertionError.class, first.getExecutable()).getMessage();
    assertTrue(message.startsWith("cipher AES-128-GCM, known answers: "), message);
    assertTrue(
        kit.run().toString().contains("FAILED uses key, nonce and AAD: nonce byte 0 is ignored"));
  }

  private static Operation withZeroNonce(Operation operation) {
    return (key, nonce, aad, in, inAt, length, out, outAt) ->
        operation.run(key, new byte[12], aad, in, inAt, length, out, outAt);
  }

  static Set<String> failures(CryptoProvider provider) {
    return kit(provider).run().results(Report.Verdict.FAILED).stream()
        .map(Report.Result::check)
        .collect(Collectors.toSet());
  }

  private static ProviderKit kit(CryptoProvider provider) {
    return new ProviderKit() {
      @Override
      protected CryptoProvider provider() {
        return provider;
      }
    };
  }

  private static CryptoProvider cipher(Operation seal, Operation open) {
    return CryptoProvider.builder("broken")
        .add(new BentCipher(GCM.algorithm(), "broken", seal, open))
        .build();
  }

  private static CryptoProvider group(Answerer answerer) {
    return CryptoProvider.builder("broken")
        .add(new BentGroup(P_256.group(), "broken", answerer))
        .build();
  }

  private record BentCipher(
      AeadAlgorithm algorithm, String library, Operation sealing, Operation opening)
      implements Aead {
    @Override
    public AeadKey key(Secret key) {
      Secret kept = key.copy();
      return new AeadKey() {
        @Override
        public void seal(
            byte[] nonce,
            byte[] aad,
            ByteBuffer in,
            int inAt,
            int length,
            ByteBuffer out,
            int outAt) {
          try {
            sealing.run(GCM.key(kept), nonce, aad, in, inAt, length, out, outAt);
          } catch (CryptoException e) {
            throw new IllegalStateException(e);
          }
        }

        @Override
        public void open(
            byte[] nonce,
            byte[] aad,
            ByteBuffer in,
            int inAt,
            int length,
            ByteBuffer out,
            int outAt)
            throws CryptoException {
          opening.run(GCM.key(kept), nonce, aad, in, inAt, length, out, outAt);
        }
      };
    }
  }

  private interface Answerer {
    Encapsulation answer(byte[] share, SecureRandom random) throws CryptoException;
  }

  private record BentGroup(NamedGroup group, String library, Answerer answerer)
      implements KeyExchange {
    @Override
    public KeyShare offer(SecureRandom random) {
      return P_256.offer(random);
    }

    @Override
    public Encapsulation answer(byte[] share, SecureRandom random) throws CryptoException {
      return answerer.answer(share, random);
    }
  }
}
