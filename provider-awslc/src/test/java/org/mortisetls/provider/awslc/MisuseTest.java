package org.mortisetls.provider.awslc;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.ByteBuffer;
import java.nio.ReadOnlyBufferException;
import java.security.SecureRandom;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.mortisetls.api.AeadAlgorithm;
import org.mortisetls.api.HashAlgorithm;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.api.NamedGroup;
import org.mortisetls.api.SignatureScheme;
import org.mortisetls.api.crypto.Aead;
import org.mortisetls.api.crypto.AeadKey;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.crypto.Digest;
import org.mortisetls.api.crypto.HeaderMask;
import org.mortisetls.api.crypto.HpkeKem;
import org.mortisetls.api.crypto.KeyExchange;
import org.mortisetls.api.crypto.KeyShare;
import org.mortisetls.api.crypto.SignatureFunction;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.hpke.HpkeSetup;
import org.mortisetls.api.hpke.HpkeSuite;
import org.mortisetls.api.hpke.KemId;
import org.mortisetls.api.key.PrivateKeyInfo;
import org.mortisetls.api.key.PublicKeyInfo;
import org.mortisetls.api.key.Secret;
import org.mortisetls.api.key.SigningKey;
import org.mortisetls.fixtures.TestCa;
import org.mortisetls.fixtures.TestLeaf;

/** Whatever a caller or a peer passes, the answer is an exception and never a crash. */
@NeedsLibrary
class MisuseTest {
  private static final byte[] NONCE = new byte[12];
  private static final byte[] AAD = new byte[5];

  private final CryptoProvider provider = AwsLc.provider();
  private final SecureRandom random = new SecureRandom();

  static List<AeadAlgorithm> ciphers() {
    return AwsLc.provider().aeads();
  }

  private static Secret zeros(int length) {
    return Secret.wrap(new byte[length]);
  }

  private AeadKey key(AeadAlgorithm cipher) {
    return provider.aead(cipher).orElseThrow().key(zeros(cipher.keyLength()));
  }

  /** The JVM leaves native code less stack than ML-DSA-87 takes. */
  @Test
  void mlDsaAtTheEndOfTheStack() throws CryptoException {
    SignatureFunction scheme = provider.signature(SignatureScheme.MLDSA87).orElseThrow();
    TestLeaf leaf = TestCa.selfSigned(KeyAlgorithm.ML_DSA_87).issue();
    SignatureFunction.Signer signer = scheme.signer(leaf.privateKey());
    signer.sign(AAD); // Classes cannot be loaded down there.
    assertTrue(scheme.verify(leaf.publicKey(), AAD, atTheEndOfTheStack(signer, new int[1])));
  }

  /** Fills the stack, and signs some 10 KB short of its end. */
  @SuppressWarnings("InfiniteRecursion")
  private static byte[] atTheEndOfTheStack(SignatureFunction.Signer signer, int[] unwound)
      throws CryptoException {
    try {
      return atTheEndOfTheStack(signer, unwound);
    } catch (StackOverflowError full) {
      if (++unwound[0] < 300) {
        throw full;
      }
      return signer.sign(AAD);
    }
  }

  @ParameterizedTest
  @MethodSource("ciphers")
  void rangesOutsideTheirBuffers(AeadAlgorithm cipher) {
    AeadKey key = key(cipher);
    int most = Integer.MAX_VALUE;
    int[][] ranges = {
      {-1, 20, 0},
      {0, -1, 0},
      {0, 20, -1},
      {45, 20, 0},
      {0, 20, 61},
      {most, 20, 0},
      {0, 20, most},
      {0, 65, 0}
    };
    for (ByteBuffer buffer : List.of(ByteBuffer.allocate(99), ByteBuffer.allocateDirect(99))) {
      buffer.limit(64);
      for (int[] at : ranges) {
        assertThrows(
            IndexOutOfBoundsException.class,
            () -> key.seal(NONCE, AAD, buffer, at[0], at[1], buffer, at[2]));
        assertThrows(
            IndexOutOfBoundsException.class,
            () -> key.open(NONCE, AAD, buffer, at[0], at[1], buffer, at[2]));
      }
      assertThrows(
          ArithmeticException.class, () -> key.seal(NONCE, AAD, buffer, 0, most, buffer, 0));
      assertThrows(
          IndexOutOfBoundsException.class, () -> key.seal(NONCE, AAD, buffer, 0, 49, buffer, 0));
      ByteBuffer readOnly = buffer.asReadOnlyBuffer();
      assertThrows(
          ReadOnlyBufferException.class, () -> key.seal(NONCE, AAD, buffer, 0, 20, readOnly, 0));
      assertThrows(
          ReadOnlyBufferException.class, () -> key.open(NONCE, AAD, buffer, 0, 20, readOnly, 0));
      assertEquals(ByteBuffer.allocate(99), buffer.clear());
    }
  }

  @ParameterizedTest
  @MethodSource("ciphers")
  void keysNoncesAndSamplesOfTheWrongLength(AeadAlgorithm cipher) {
    Aead aead = provider.aead(cipher).orElseThrow();
    ByteBuffer buffer = ByteBuffer.allocate(64);
    HeaderMask mask = aead.headerMask(zeros(cipher.keyLength())).orElseThrow();
    for (int length : new int[] {0, 11, 15}) {
      byte[] wrong = new byte[length];
      assertThrows(IllegalArgumentException.class, () -> aead.key(zeros(length)));
      assertThrows(IllegalArgumentException.class, () -> aead.headerMask(zeros(length)));
      assertThrows(IllegalArgumentException.class, () -> mask.mask(wrong));
      assertThrows(
          IllegalArgumentException.class,
          () -> key(cipher).seal(wrong, AAD, buffer, 0, 20, buffer, 0));
    }
  }

  @Test
  void hpkeValuesOfTheWrongLength() throws CryptoException {
    for (KemId id : provider.hpkeSuites().stream().map(HpkeSuite::kem).distinct().toList()) {
      HpkeKem kem = provider.hpke(id).orElseThrow();
      HpkeSetup setup = HpkeSetup.of(kem.suites().get(0));
      HpkeKem.Key key = kem.derive(zeros(66));
      for (int length : new int[] {0, 1, 5000}) {
        assertThrows(CryptoException.class, () -> kem.load(zeros(length)), id::toString);
        assertThrows(CryptoException.class, () -> kem.loadExpanded(zeros(length)));
        assertThrows(CryptoException.class, () -> kem.setupSender(setup, new byte[length], random));
        assertThrows(CryptoException.class, () -> key.setupReceiver(setup, new byte[length], null));
      }
    }
  }

  @Test
  void damagedKeysAndSignatures() throws CryptoException {
    Random seeded = new Random(19);
    for (SignatureScheme scheme :
        List.of(
            SignatureScheme.ECDSA_SECP256R1_SHA256,
            SignatureScheme.ECDSA_SECP384R1_SHA384,
            SignatureScheme.ED25519,
            SignatureScheme.RSA_PSS_RSAE_SHA256,
            SignatureScheme.MLDSA44)) {
      SignatureFunction function = provider.signature(scheme).orElseThrow();
      TestLeaf leaf = TestCa.selfSigned(scheme.keyAlgorithm()).issue();
      PublicKeyInfo key = leaf.publicKey();
      byte[] signature = function.signer(leaf.privateKey()).sign(new byte[0]);
      assertTrue(function.verify(key, new byte[0], signature));
      assertFalse(function.verify(key, new byte[0], new byte[0]));
      for (int round = 0; round < 100; round++) {
        assertFalse(function.verify(key, new byte[0], damage(signature, seeded)));
        var publicKey = PublicKeyInfo.of(key.algorithm(), damage(key.keyBytes(), seeded));
        var privateKey =
            PrivateKeyInfo.of(
                key.algorithm(),
                Secret.wrap(damage(leaf.privateKey().keyBytes().exposeSecret(), seeded)));
        try {
          assertFalse(function.verify(publicKey, new byte[0], signature));
        } catch (CryptoException refused) {
          // Either answer will do.
        }
        try {
          assertTrue(function.signer(privateKey).sign(AAD).length > 0);
        } catch (CryptoException refused) {
          // Damage to a scalar or a seed only makes another key.
        }
      }
    }
  }

  private static byte[] damage(byte[] good, Random seeded) {
    if (seeded.nextInt(4) == 0) {
      return Arrays.copyOf(good, seeded.nextInt(good.length));
    }
    byte[] damaged = good.clone();
    damaged[seeded.nextInt(good.length)] ^= (byte) (1 + seeded.nextInt(255));
    return damaged;
  }

  @Test
  void everyHandleRefusesUseAfterItsRelease() throws CryptoException {
    for (AeadAlgorithm cipher : provider.aeads()) {
      HeaderMask mask =
          provider.aead(cipher).orElseThrow().headerMask(zeros(cipher.keyLength())).orElseThrow();
      mask.wipe();
      assertThrows(IllegalStateException.class, () -> mask.mask(new byte[16]));
    }
    for (NamedGroup group : NamedGroup.known()) {
      KeyExchange exchange = provider.keyExchange(group).orElseThrow();
      KeyShare share = exchange.offer(random);
      byte[] answer = exchange.answer(share.publicShare(), random).ciphertext();
      share.wipe();
      assertThrows(IllegalStateException.class, () -> share.complete(answer));
    }
    SigningKey key =
        provider.signingKey(TestCa.selfSigned(KeyAlgorithm.P_256).issue().privateKey());
    key.wipe();
    assertThrows(IllegalStateException.class, () -> key.sign(key.schemes().get(0), AAD));
    Digest digest = provider.hash(HashAlgorithm.SHA_256).orElseThrow().start();
    digest.wipe();
    assertThrows(IllegalStateException.class, digest::current);
  }

  /** AWS-LC overwrites what it frees, so a seal that lost the race would crash or be wrong. */
  @Test
  void aWipeThatRacesASealLetsItFinish() throws Exception {
    ByteBuffer plain = ByteBuffer.allocate(1 << 18);
    ByteBuffer expected = ByteBuffer.allocate(plain.limit() + 16);
    key(AeadAlgorithm.AES_128_GCM).seal(NONCE, AAD, plain, 0, plain.limit(), expected, 0);
    ByteBuffer sealed = ByteBuffer.allocateDirect(expected.limit());
    for (int round = 0; round < 200; round++) {
      AeadKey key = key(AeadAlgorithm.AES_128_GCM);
      CountDownLatch writing = new CountDownLatch(1);
      var writer =
          CompletableFuture.runAsync(
              () -> {
                for (int record = 0; record < 100_000; record++) {
                  writing.countDown();
                  key.seal(NONCE, AAD, plain, 0, plain.limit(), sealed, 0);
                  assertEquals(expected, sealed);
                }
              });
      writing.await();
      key.wipe();
      Throwable end = assertThrows(ExecutionException.class, writer::get).getCause();
      assertEquals("the key was wiped", end.getMessage());
    }
  }
}
