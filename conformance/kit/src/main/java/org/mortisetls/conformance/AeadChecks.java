package org.mortisetls.conformance;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.mortisetls.conformance.Checklist.assertIntact;
import static org.mortisetls.conformance.Checklist.assertRefused;
import static org.mortisetls.conformance.KnownAnswers.MESSAGE;
import static org.mortisetls.conformance.KnownAnswers.flipped;
import static org.mortisetls.conformance.KnownAnswers.input;
import static org.mortisetls.conformance.KnownAnswers.secret;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.mortisetls.api.AeadAlgorithm;
import org.mortisetls.api.ProtocolVersion;
import org.mortisetls.api.crypto.Aead;
import org.mortisetls.api.crypto.AeadKey;
import org.mortisetls.api.crypto.HeaderMask;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.key.Secret;

/** A cipher, against the contract of {@link AeadKey}. */
final class AeadChecks {
  private static final byte[] NONCE = input(AeadAlgorithm.AES_128_GCM.nonceLength());
  private static final byte[] AAD = input(5);
  private static final int[] LENGTHS = {0, 1, 15, 16, 17, 63, 64, 65, 1000, 16385, 40000};
  private static final int MARGIN = 40;
  private static final byte FILLER = 0x5a;
  private static final List<IntFunction<ByteBuffer>> BUFFERS =
      List.of(
          ByteBuffer::allocate,
          size -> ByteBuffer.allocate(size + 3).slice(3, size),
          ByteBuffer::allocateDirect);

  private final Subject subject;
  private final AeadAlgorithm id;
  private final Aead aead;

  AeadChecks(Subject subject, AeadAlgorithm id) {
    this.subject = subject;
    this.id = id;
    aead = subject.provider().aead(id).orElseThrow();
  }

  Checklist list() {
    return new Checklist("cipher", id, aead)
        .add("known answers", this::knownAnswers)
        .add("agrees with the reference", this::agreesWithReference)
        .add("uses key, nonce and AAD", this::usesEveryInput)
        .add("refuses forgeries", this::refusesForgeries)
        .add("heap, direct and read-only buffers", this::separateBuffers)
        .add("overlapping buffers", this::overlappingBuffers)
        .add("leaves its arguments alone", this::leavesArgumentsAlone)
        .add("wiping", this::wiping)
        .add("keys for records", this::recordKeys)
        .add("QUIC header masks", this::headerMasks)
        .add(
            "handshakes",
            () -> new Handshakes(subject).overSuites(suite -> suite.aead().equals(id)))
        .addConcurrent(
            100,
            () -> {
              byte[] sealed = seal(key(aead), NONCE, AAD, MESSAGE);
              return () -> {
                assertArrayEquals(sealed, seal(key(aead), NONCE, AAD, MESSAGE));
                transform(false, sealed, MESSAGE, direct(200), 0, direct(200), 0);
              };
            });
  }

  private void knownAnswers() throws CryptoException {
    byte[] sealed = KnownAnswers.of(id, "sealed");
    assertArrayEquals(sealed, seal(key(aead), NONCE, AAD, MESSAGE));
    assertArrayEquals(MESSAGE, open(key(aead), NONCE, AAD, sealed));
    assertArrayEquals(KnownAnswers.of(id, "empty"), seal(key(aead), NONCE, input(0), input(0)));
  }

  /** Like the engine, this keeps one key and one nonce array for a whole series of records. */
  private void agreesWithReference() throws CryptoException {
    AeadKey reference = key(subject.fromReference(provider -> provider.aead(id)));
    AeadKey sealer = key(aead);
    AeadKey opener = key(aead);
    byte[] nonce = NONCE.clone();
    for (int length : LENGTHS) {
      nonce[11]++;
      byte[] aad = input(length % 300);
      byte[] sealed = seal(reference, nonce, aad, input(length));
      assertArrayEquals(sealed, seal(sealer, nonce, aad, input(length)), length + " bytes");
      assertArrayEquals(input(length), open(opener, nonce, aad, sealed), length + " bytes");
    }
  }

  private void usesEveryInput() {
    byte[] sealed = seal(key(aead), NONCE, AAD, MESSAGE);
    for (int at = 0; at < NONCE.length; at++) {
      assertFalse(
          Arrays.equals(sealed, seal(key(aead), flipped(NONCE, at), AAD, MESSAGE)),
          "nonce byte " + at + " is ignored");
    }
    for (int at = 0; at < id.keyLength(); at++) {
      AeadKey other = aead.key(Secret.wrap(flipped(input(id.keyLength()), at)));
      assertFalse(
          Arrays.equals(sealed, seal(other, NONCE, AAD, MESSAGE)),
          "key byte " + at + " is ignored");
    }
    assertFalse(
        Arrays.equals(sealed, seal(key(aead), NONCE, flipped(AAD, 0), MESSAGE)),
        "the AAD is ignored");
  }

  private void refusesForgeries() throws CryptoException {
    AeadKey key = key(aead);
    byte[] sealed = seal(key, NONCE, AAD, MESSAGE);
    for (int at = 0; at < sealed.length; at++) {
      byte[] forged = flipped(sealed, at);
      assertRefused("a change to byte " + at, () -> open(key, NONCE, AAD, forged));
    }
    for (int length : new int[] {0, id.tagLength() - 1, id.tagLength(), sealed.length - 1}) {
      assertRefused(
          "a cut to " + length + " bytes",
          () -> open(key, NONCE, AAD, Arrays.copyOf(sealed, length)));
    }
    assertRefused("other AAD", () -> open(key, NONCE, flipped(AAD, 0), sealed));
    assertRefused("another nonce", () -> open(key, flipped(NONCE, 0), AAD, sealed));
    for (IntFunction<ByteBuffer> kind : BUFFERS) {
      ByteBuffer in = kind.apply(sealed.length).put(0, flipped(sealed, sealed.length - 1));
      ByteBuffer out = kind.apply(MESSAGE.length);
      assertRefused("a wrong tag", () -> key.open(NONCE, AAD, in, 0, sealed.length, out, 0));
      assertNotEquals(
          ByteBuffer.wrap(MESSAGE, 0, 16), out.slice(0, 16), "a failure left plaintext behind");
    }
    assertArrayEquals(MESSAGE, open(key, NONCE, AAD, sealed), "opening after a failure");
    assertArrayEquals(MESSAGE, open(key, NONCE, AAD, sealed), "opening twice");
  }

  private void separateBuffers() throws CryptoException {
    for (int length : new int[] {0, 100, 16385, 40000}) {
      byte[] plaintext = input(length);
      byte[] sealed = seal(key(aead), NONCE, AAD, plaintext);
      int size = sealed.length + MARGIN;
      for (IntFunction<ByteBuffer> inKind : BUFFERS) {
        for (IntFunction<ByteBuffer> outKind : BUFFERS) {
          transform(true, plaintext, sealed, inKind.apply(size), 7, outKind.apply(size), 11);
          transform(false, sealed, plaintext, inKind.apply(size), 7, outKind.apply(size), 11);
        }
        ByteBuffer readOnly = inKind.apply(size).put(0, sealed).asReadOnlyBuffer();
        ByteBuffer out = ByteBuffer.allocate(length);
        key(aead).open(NONCE, AAD, readOnly, 0, sealed.length, out, 0);
        assertEquals(ByteBuffer.wrap(plaintext), out, "read-only input");
      }
    }
  }

  private void overlappingBuffers() throws CryptoException {
    byte[] plaintext = input(5000);
    byte[] sealed = seal(key(aead), NONCE, AAD, plaintext);
    for (IntFunction<ByteBuffer> kind : BUFFERS) {
      for (int shift : new int[] {-MARGIN, -16, -5, -1, 0, 1, 5, 16, MARGIN}) {
        ByteBuffer buffer = kind.apply(sealed.length + 3 * MARGIN);
        for (ByteBuffer out : List.of(buffer, buffer.duplicate())) {
          transform(true, plaintext, sealed, buffer, MARGIN, out, MARGIN + shift);
          transform(false, sealed, plaintext, buffer, MARGIN, out, MARGIN + shift);
        }
      }
    }
  }

  /** Seals or opens {@code input}, and demands {@code output} with every other byte left alone. */
  private void transform(
      boolean seal, byte[] input, byte[] output, ByteBuffer in, int inAt, ByteBuffer out, int outAt)
      throws CryptoException {
    byte[] expected = new byte[out.capacity()];
    Arrays.fill(expected, FILLER);
    out.put(0, expected);
    in.put(inAt, input);
    out.get(0, expected);
    System.arraycopy(output, 0, expected, outAt, output.length);
    in.position(1);
    out.position(1);
    if (seal) {
      key(aead).seal(NONCE, AAD, in, inAt, input.length, out, outAt);
    } else {
      key(aead).open(NONCE, AAD, in, inAt, input.length, out, outAt);
    }
    String where =
        (seal ? "sealing " : "opening ") + in + " at " + inAt + " into " + out + " at " + outAt;
    assertEquals(
        List.of(1, in.capacity(), 1, out.capacity()),
        List.of(in.position(), in.limit(), out.position(), out.limit()),
        "a position or limit moved when " + where);
    assertEquals(
        -1,
        ByteBuffer.wrap(expected).mismatch(out.duplicate().clear()),
        "first wrong byte when " + where);
  }

  private void leavesArgumentsAlone() throws CryptoException {
    Secret key = secret(id.keyLength());
    byte[] nonce = NONCE.clone();
    byte[] aad = AAD.clone();
    AeadKey keyed = aead.key(key);
    open(keyed, nonce, aad, seal(keyed, nonce, aad, MESSAGE));
    keyed.wipe();
    assertIntact(key, "the key");
    assertArrayEquals(NONCE, nonce, "the nonce");
    assertArrayEquals(AAD, aad, "the AAD");
    byte[] sample = input(16);
    aead.headerMask(key).ifPresent(mask -> mask.mask(sample));
    assertIntact(key, "the key of the header mask");
    assertArrayEquals(input(16), sample, "the sample");
  }

  /** A key is wiped twice, used or not, and another with the same bytes goes on working. */
  private void wiping() {
    AeadKey survivor = key(aead);
    AeadKey used = key(aead);
    byte[] sealed = seal(used, NONCE, AAD, MESSAGE);
    for (AeadKey key : List.of(used, key(aead))) {
      key.wipe();
      key.wipe();
    }
    assertArrayEquals(sealed, seal(survivor, NONCE, AAD, MESSAGE), "another key");
  }

  private void recordKeys() throws CryptoException {
    for (ProtocolVersion version : ProtocolVersion.values()) {
      AeadKey records = aead.recordKey(secret(id.keyLength()), version);
      byte[] nonce = Arrays.copyOf(input(4), id.nonceLength());
      for (byte sequence = 0; sequence < 3; sequence++) {
        nonce[nonce.length - 1] = sequence;
        byte[] sealed = seal(key(aead), nonce, AAD, MESSAGE);
        assertArrayEquals(sealed, seal(records, nonce, AAD, MESSAGE), version.toString());
        assertArrayEquals(MESSAGE, open(records, nonce, AAD, sealed), version.toString());
      }
    }
  }

  private void headerMasks() {
    Secret key = secret(id.keyLength());
    HeaderMask mask =
        Checklist.need(
            aead.headerMask(key), "the provider has none, so QUIC cannot use this cipher");
    key.wipe();
    assertArrayEquals(KnownAnswers.of(id, "mask"), mask.mask(input(16)));
    assertArrayEquals(KnownAnswers.of(id, "mask"), mask.mask(input(16)), "the same sample again");
    HeaderMask released = aead.headerMask(secret(id.keyLength())).orElseThrow();
    released.wipe();
    released.wipe();
    HeaderMask reference =
        subject.fromReference(
            provider ->
                provider.aead(id).flatMap(found -> found.headerMask(secret(id.keyLength()))));
    for (int filler : new int[] {0x00, 0x80, 0xff}) {
      byte[] sample = new byte[16];
      Arrays.fill(sample, (byte) filler);
      assertArrayEquals(reference.mask(sample), mask.mask(sample), "a sample of " + filler);
    }
  }

  private AeadKey key(Aead cipher) {
    Secret key = secret(id.keyLength());
    AeadKey keyed = cipher.key(key);
    key.wipe();
    return keyed;
  }

  private byte[] seal(AeadKey key, byte[] nonce, byte[] aad, byte[] plaintext) {
    byte[] sealed = new byte[plaintext.length + id.tagLength()];
    key.seal(
        nonce, aad, ByteBuffer.wrap(plaintext), 0, plaintext.length, ByteBuffer.wrap(sealed), 0);
    return sealed;
  }

  private byte[] open(AeadKey key, byte[] nonce, byte[] aad, byte[] sealed) throws CryptoException {
    byte[] plaintext = new byte[Math.max(0, sealed.length - id.tagLength())];
    key.open(nonce, aad, ByteBuffer.wrap(sealed), 0, sealed.length, ByteBuffer.wrap(plaintext), 0);
    return plaintext;
  }

  private static ByteBuffer direct(int size) {
    return ByteBuffer.allocateDirect(size);
  }
}
