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

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Assumptions;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.crypto.Encapsulation;
import org.mortisetls.api.crypto.HpkeKem;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.hpke.AeadId;
import org.mortisetls.api.hpke.HpkeSuite;
import org.mortisetls.api.hpke.KdfId;
import org.mortisetls.api.hpke.KemId;
import org.mortisetls.api.key.Secret;
import org.mortisetls.hpke.Hpke;
import org.mortisetls.hpke.HpkePrivateKey;
import org.mortisetls.hpke.HpkePublicKey;
import org.mortisetls.hpke.Receiver;
import org.mortisetls.hpke.Sender;

/** HPKE on one KEM, through the API that applications use. */
final class HpkeChecks {
  private static final byte[] INFO = input(10);
  private static final byte[] AAD = input(5);

  private final Subject subject;
  private final KemId id;
  private final HpkeKem kem;

  HpkeChecks(Subject subject, KemId id) {
    this.subject = subject;
    this.id = id;
    kem = subject.provider().hpke(id).orElseThrow();
  }

  Checklist list() {
    return new Checklist("hpke", id, kem)
        .add("known answers", this::knownAnswers)
        .add("agrees with the reference", this::agreesWithReference)
        .add("derives and serialises keys", this::keys)
        .add("refuses bad keys", this::refusesBadKeys)
        .add("refuses forgeries", this::refusesForgeries)
        .add("exports any length", this::exportsAnyLength)
        .add("leaves its arguments alone", this::leavesArgumentsAlone)
        .add("wiping", this::wiping)
        .addConcurrent(
            2,
            () -> {
              Hpke hpke = tested();
              HpkePrivateKey key = hpke.generateKey();
              return () -> {
                Encapsulation sent = hpke.sendExport(key.publicKey(), INFO, 32);
                assertEquals(sent.secret(), hpke.receiveExport(key, sent.ciphertext(), INFO, 32));
              };
            });
  }

  private void knownAnswers() throws CryptoException {
    byte[] message = KnownAnswers.of(id, "message");
    HpkeSuite suite = new HpkeSuite(id, KdfId.HKDF_SHA384, AeadId.AES_128_GCM);
    Assumptions.assumeTrue(kem.suites().contains(suite), "the kit's answer is for " + suite);
    Hpke hpke = Hpke.create(suite, subject.provider()).withInfo(INFO);
    assertArrayEquals(
        MESSAGE, hpke.open(hpke.privateKey(secret(id.sizes().privateKey())), message));
  }

  /** Every suite runs both ways. The modes take turns, and the first suite runs all of them. */
  private void agreesWithReference() throws CryptoException {
    List<HpkeSuite> shared = new ArrayList<>(kem.suites());
    shared.retainAll(subject.fromReference(provider -> provider.hpke(id)).suites());
    Assumptions.assumeFalse(shared.isEmpty(), "the reference provider lacks these suites");
    Party ours = party(shared.get(0), subject.provider());
    Party theirs = party(shared.get(0), subject.reference());
    int modes = id.authenticates() ? 4 : 2;
    for (int turn = 0; turn < shared.size() + modes - 1; turn++) {
      HpkeSuite suite = shared.get(Math.max(0, turn - modes + 1));
      exchange(suite, turn % modes, ours, theirs);
      exchange(suite, turn % modes, theirs, ours);
    }
  }

  private record Party(CryptoProvider provider, HpkePrivateKey key) {
    Hpke hpke(HpkeSuite suite, int mode) {
      Hpke hpke = Hpke.create(suite, provider).withInfo(INFO);
      return mode % 2 == 1 ? hpke.withPsk(input(4), secret(32)) : hpke;
    }
  }

  private static Party party(HpkeSuite suite, CryptoProvider provider) {
    return new Party(provider, Hpke.create(suite, provider).generateKey());
  }

  private static void exchange(HpkeSuite suite, int mode, Party from, Party to)
      throws CryptoException {
    Hpke sending = from.hpke(suite, mode);
    Hpke receiving = to.hpke(suite, mode);
    Sender sender = (mode < 2 ? sending : sending.withSender(from.key)).sender(to.key.publicKey());
    Receiver receiver =
        (mode < 2 ? receiving : receiving.withSender(from.key.publicKey()))
            .receiver(to.key, sender.enc());
    String what = suite + " in mode " + mode + " from " + from.provider;
    assertEquals(sender.export(AAD, 70), receiver.export(AAD, 70), what);
    if (suite.aead().cipher().isPresent()) {
      for (byte[] message : List.of(MESSAGE, input(0), MESSAGE)) {
        assertArrayEquals(message, receiver.open(AAD, sender.seal(AAD, message)), what);
      }
    }
  }

  private void keys() throws CryptoException {
    Hpke hpke = tested();
    HpkePrivateKey key = hpke.deriveKey(secret(70));
    assertEquals(id.sizes().publicKey(), key.publicKey().serialize().length);
    assertEquals(key.publicKey(), hpke.privateKey(key.serialize()).publicKey());
    assertEquals(
        key.publicKey(), HpkePrivateKey.of(key.toPrivateKeyInfo(), subject.provider()).publicKey());
    assertNotEquals(key.publicKey(), hpke.deriveKey(secret(71)).publicKey());
    assertFalse(
        Arrays.equals(hpke.sender(key.publicKey()).enc(), hpke.sender(key.publicKey()).enc()),
        "an ephemeral key was repeated");
    Optional<HpkeKem> reference = subject.reference().hpke(id);
    if (reference.isPresent()) {
      HpkeKem.Key expected = reference.get().derive(secret(70));
      assertArrayEquals(
          expected.publicKey(), key.publicKey().serialize(), "the derived public key");
      assertEquals(expected.privateKey(), Optional.of(key.serialize()), "the derived private key");
    }
  }

  private void refusesBadKeys() throws CryptoException {
    Hpke hpke = tested();
    HpkePrivateKey key = hpke.generateKey();
    byte[] enc = hpke.sender(key.publicKey()).enc();
    for (var bad : BadShares.ofPublicKey(id, key.publicKey().serialize()).entrySet()) {
      HpkePublicKey invalid = hpke.publicKey(bad.getValue());
      assertRefused("a receiver with " + bad.getKey(), () -> hpke.sender(invalid));
      if (id.authenticates()) {
        assertRefused(
            "an Auth receiver with " + bad.getKey(), () -> hpke.withSender(key).sender(invalid));
        assertRefused(
            "a sender with " + bad.getKey(), () -> hpke.withSender(invalid).receiver(key, enc));
      }
    }
    BadShares.ofAnswer(id, enc)
        .forEach(
            (what, bad) -> assertRefused("an enc with " + what, () -> hpke.receiver(key, bad)));
    if (id.keyAlgorithm().curveOid().isPresent()) {
      for (int filler : new int[] {0x00, 0xff}) {
        byte[] scalar = new byte[id.sizes().privateKey()];
        Arrays.fill(scalar, (byte) filler);
        assertRefused("a private key out of range", () -> hpke.privateKey(Secret.wrap(scalar)));
      }
    }
  }

  private void refusesForgeries() throws CryptoException {
    HpkePrivateKey key = tested().generateKey();
    Set<AeadId> done = new HashSet<>(Set.of(AeadId.EXPORT_ONLY));
    for (HpkeSuite suite : kem.suites()) {
      if (done.add(suite.aead())) {
        Hpke hpke = Hpke.create(suite, subject.provider());
        Sender sender = hpke.sender(key.publicKey());
        Receiver receiver = hpke.receiver(key, sender.enc());
        byte[] first = sender.seal(AAD, MESSAGE);
        byte[] second = sender.seal(AAD, MESSAGE);
        assertRefused("a message out of order", () -> receiver.open(AAD, second));
        assertRefused("a wrong tag", () -> receiver.open(AAD, flipped(first, first.length - 1)));
        assertRefused("a changed message", () -> receiver.open(AAD, flipped(first, 0)));
        assertRefused("other AAD", () -> receiver.open(INFO, first));
        assertArrayEquals(MESSAGE, receiver.open(AAD, first), "opening after a failure");
        assertRefused("a replay", () -> receiver.open(AAD, first));
        assertArrayEquals(MESSAGE, receiver.open(AAD, second));
        assertRefused(
            "other info", () -> hpke.withInfo(INFO).receiver(key, sender.enc()).open(AAD, first));
      }
    }
    Assumptions.assumeTrue(done.size() > 1, "the provider offers only export");
  }

  private void exportsAnyLength() throws CryptoException {
    Hpke hpke = tested();
    HpkePrivateKey key = hpke.generateKey();
    Sender sender = hpke.sender(key.publicKey());
    Receiver receiver = hpke.receiver(key, sender.enc());
    for (int length : new int[] {1, 256, 255 * hpke.suite().kdf().length()}) {
      Secret exported = sender.export(AAD, length);
      assertEquals(length, exported.length());
      assertEquals(exported, receiver.export(AAD, length), length + " bytes");
    }
  }

  /** The caller owns each secret that it passes or gets, and wipes it when it likes. */
  private void leavesArgumentsAlone() throws CryptoException {
    Hpke hpke = tested();
    Secret seed = secret(64);
    HpkePrivateKey derived = hpke.deriveKey(seed);
    assertIntact(seed, "the seed");
    seed.wipe();
    Secret serialized = derived.serialize();
    hpke.privateKey(serialized).wipe();
    assertEquals(derived.serialize(), serialized, "a serialised key, after loading it");
    HpkePrivateKey loaded = hpke.privateKey(serialized);
    serialized.wipe();
    for (HpkePrivateKey key : List.of(derived, loaded)) {
      Encapsulation sent = hpke.sendExport(key.publicKey(), INFO, 32);
      assertEquals(sent.secret(), hpke.receiveExport(key, sent.ciphertext(), INFO, 32));
    }
  }

  /** Each key and context is wiped twice, and what it made goes on working. */
  private void wiping() throws CryptoException {
    Hpke hpke = tested();
    HpkePrivateKey key = hpke.generateKey();
    Sender sender = hpke.sender(key.publicKey());
    Secret exported = sender.export(AAD, 32);
    hpke.receiver(key, sender.enc()).wipe();
    Receiver receiver = hpke.receiver(key, sender.enc());
    for (Runnable wipe : List.<Runnable>of(sender::wipe, key::wipe)) {
      wipe.run();
      wipe.run();
    }
    assertEquals(exported, receiver.export(AAD, 32), "a context whose key was wiped");
    receiver.wipe();
    receiver.wipe();
  }

  private Hpke tested() {
    return Hpke.create(kem.suites().get(0), subject.provider());
  }
}
