package org.mortisetls.conformance;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mortisetls.conformance.KnownAnswers.MESSAGE;
import static org.mortisetls.conformance.KnownAnswers.input;
import static org.mortisetls.conformance.KnownAnswers.secret;

import java.security.KeyFactory;
import java.security.SecureRandom;
import java.security.Security;
import java.security.spec.PKCS8EncodedKeySpec;
import java.security.spec.X509EncodedKeySpec;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.function.BiFunction;
import javax.crypto.KeyAgreement;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.mortisetls.api.NamedGroup;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.crypto.Encapsulation;
import org.mortisetls.api.crypto.KeyShare;
import org.mortisetls.api.error.ConfigException;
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
import org.mortisetls.hpke.ReceiverKey;
import org.mortisetls.hpke.Sender;
import org.mortisetls.provider.jca.Jca;

/** The HPKE API as an application meets it. It lives here because it needs real providers. */
class HpkeApiTest {
  private static final byte[] NONE = {};

  static List<CryptoProvider> providers() {
    return Providers.ALL;
  }

  @Test
  void defaultsNeedNoConfiguration() throws CryptoException {
    Hpke hpke = Hpke.create();
    HpkePrivateKey key = hpke.generateKey();
    byte[] message = hpke.seal(key.publicKey(), MESSAGE);
    assertEquals(32 + MESSAGE.length + 16, message.length);
    assertArrayEquals(MESSAGE, hpke.open(key, message));
  }

  @Test
  void everyPairOfProvidersOpensEachOthersMessagesInEveryMode() throws CryptoException {
    for (KemId kem : KemId.standard()) {
      List<Hpke> all =
          Providers.ALL.stream()
              .filter(provider -> provider.hpke(kem).isPresent())
              .map(provider -> on(kem, provider))
              .toList();
      List<HpkePrivateKey> keys = all.stream().map(Hpke::generateKey).toList();
      for (int from = 0; from < all.size(); from++) {
        for (int to = 0; to < all.size(); to++) {
          for (int mode = 0; from != to && mode < (kem.authenticates() ? 4 : 2); mode++) {
            Hpke sending =
                mode % 2 == 0 ? all.get(from) : all.get(from).withPsk(input(3), secret(32));
            Hpke receiving =
                mode % 2 == 0 ? all.get(to) : all.get(to).withPsk(input(3), secret(32));
            byte[] message =
                (mode < 2 ? sending : sending.withSender(keys.get(from)))
                    .seal(keys.get(to).publicKey(), input(7), MESSAGE);
            assertArrayEquals(
                MESSAGE,
                (mode < 2 ? receiving : receiving.withSender(keys.get(from).publicKey()))
                    .open(keys.get(to), input(7), message));
          }
        }
      }
    }
  }

  @ParameterizedTest
  @MethodSource("providers")
  void anotherModePskOrSenderDoesNotOpen(CryptoProvider provider) throws CryptoException {
    Hpke base = on(KemId.X25519, provider);
    HpkePrivateKey key = base.generateKey();
    Hpke psk = base.withPsk(input(3), secret(32));
    List<Hpke> setups =
        List.of(
            base,
            base.withInfo(input(1)),
            psk,
            base.withPsk(input(4), secret(32)),
            base.withPsk(input(3), secret(33)),
            base.withSender(key),
            base.withSender(base.generateKey()),
            psk.withSender(key));
    for (Hpke sending : setups) {
      byte[] message = sending.seal(key.publicKey(), MESSAGE);
      for (Hpke receiving : setups) {
        if (receiving.equals(sending)) {
          assertArrayEquals(MESSAGE, receiving.open(key, message));
        } else {
          refused(CryptoException.class, "not authentic", () -> receiving.open(key, message));
        }
      }
    }
  }

  @ParameterizedTest
  @MethodSource("providers")
  void badDataIsRefusedWithItsCause(CryptoProvider provider) {
    Hpke hpke = on(KemId.X25519, provider);
    HpkePrivateKey key = hpke.generateKey();
    refused(
        CryptoException.class,
        "X25519 public key must be 32 bytes, not 31",
        () -> hpke.publicKey(input(31)));
    refused(
        CryptoException.class,
        "X25519 private key must be 32 bytes, not 33",
        () -> hpke.privateKey(secret(33)));
    refused(
        CryptoException.class,
        "X25519 enc must be 32 bytes, not 5",
        () -> hpke.receiver(key, input(5)));
    refused(CryptoException.class, "too short", () -> hpke.open(key, input(47)));
    refused(
        CryptoException.class,
        "shorter than its tag",
        () -> hpke.receiver(key, input(32)).open(NONE, input(15)));
    refused(CryptoException.class, "32 random bytes or more", () -> hpke.deriveKey(secret(31)));
    refused(
        CryptoException.class, "low order", () -> hpke.seal(hpke.publicKey(new byte[32]), MESSAGE));
    refused(CryptoException.class, "low order", () -> hpke.open(key, new byte[60]));
    Hpke nist = on(KemId.P_256, provider);
    byte[] offTheCurve = KnownAnswers.flipped(nist.generateKey().publicKey().serialize(), 64);
    refused(
        CryptoException.class,
        "not on the curve",
        () -> nist.seal(nist.publicKey(offTheCurve), MESSAGE));
  }

  @Test
  void misuseIsRefusedWithItsRemedy() {
    Hpke hpke = on(KemId.X25519, Providers.BC);
    HpkePrivateKey key = hpke.generateKey();
    Hpke postQuantum = on(KemId.ML_KEM_768, Providers.BC);
    refused(ConfigException.class, "inconsistent PSK inputs", () -> hpke.withPsk(NONE, secret(32)));
    refused(
        ConfigException.class, "inconsistent PSK inputs", () -> hpke.withPsk(input(1), secret(0)));
    refused(ConfigException.class, "32 random bytes", () -> hpke.withPsk(input(1), secret(31)));
    refused(
        ConfigException.class,
        "ML-KEM-768 has no Auth mode",
        () -> postQuantum.withSender(postQuantum.generateKey()));
    refused(
        ConfigException.class,
        "sender's private key",
        () -> hpke.withSender(key.publicKey()).sender(key.publicKey()));
    refused(ConfigException.class, "does not fit", () -> postQuantum.sender(key.publicKey()));
    refused(ConfigException.class, "cannot serve", () -> postQuantum.receiver(key, new byte[1088]));
    refused(
        ConfigException.class,
        "does not offer",
        () -> on(KemId.MLKEM768_P256, Jca.only(Security.getProvider("SunJCE"))));
    key.wipe();
    refused(IllegalStateException.class, "wiped", key::serialize);
  }

  @ParameterizedTest
  @MethodSource("providers")
  void exportOnlySuiteExportsUpToItsLimit(CryptoProvider provider) throws CryptoException {
    Hpke hpke =
        Hpke.create(new HpkeSuite(KemId.X25519, KdfId.HKDF_SHA256, AeadId.EXPORT_ONLY), provider);
    HpkePrivateKey key = hpke.generateKey();
    Encapsulation sent = hpke.sendExport(key.publicKey(), input(3), 8160);
    assertEquals(sent.secret(), hpke.receiveExport(key, sent.ciphertext(), input(3), 8160));
    refused(
        IllegalArgumentException.class,
        "0 to 8160",
        () -> hpke.sendExport(key.publicKey(), NONE, 8161));
    refused(IllegalStateException.class, "export-only", () -> hpke.seal(key.publicKey(), MESSAGE));
    refused(IllegalStateException.class, "export-only", () -> hpke.open(key, input(60)));
  }

  /** The JDK plays the key service, which also shows that it reads our PKCS#8 and X.509 forms. */
  @ParameterizedTest
  @CsvSource({"16, EC, ECDH", "18, EC, ECDH", "32, XDH, XDH", "33, XDH, XDH"})
  void externalKeyMayAnswerLater(int code, String keys, String agreement) throws Exception {
    KemId kem = KemId.standard().stream().filter(id -> id.code() == code).findFirst().orElseThrow();
    Hpke hpke = on(kem, Providers.BC).withPsk(input(3), secret(32));
    HpkePrivateKey key = hpke.generateKey();
    CompletableFuture<Secret> answer = new CompletableFuture<>();
    Sender sender = hpke.sender(HpkePublicKey.of(key.publicKey().toPublicKeyInfo()));
    var receiver =
        ReceiverKey.external(key.publicKey(), enc -> answer)
            .receiver(hpke, sender.enc())
            .toCompletableFuture();
    assertFalse(receiver.isDone());

    KeyFactory factory = KeyFactory.getInstance(keys);
    KeyAgreement service = KeyAgreement.getInstance(agreement);
    service.init(
        factory.generatePrivate(
            new PKCS8EncodedKeySpec(key.toPrivateKeyInfo().encoded().exposeSecret())));
    service.doPhase(
        factory.generatePublic(
            new X509EncodedKeySpec(hpke.publicKey(sender.enc()).toPublicKeyInfo().encoded())),
        true);
    answer.complete(Secret.wrap(service.generateSecret()));
    assertArrayEquals(MESSAGE, receiver.get().open(NONE, sender.seal(NONE, MESSAGE)));
  }

  @Test
  void externalMlKemKeyYieldsTheSharedSecret() throws Exception {
    Hpke hpke = on(KemId.ML_KEM_768, Providers.BC);
    KeyShare service =
        Providers.BC
            .keyExchange(NamedGroup.X25519MLKEM768)
            .orElseThrow()
            .offer(new SecureRandom())
            .component(NamedGroup.of(0x0201, "MLKEM768"))
            .orElseThrow();
    HpkePublicKey publicKey = hpke.publicKey(service.publicShare());
    Sender sender = hpke.sender(publicKey);
    Secret answer = service.complete(sender.enc());
    Receiver receiver =
        ReceiverKey.external(publicKey, enc -> completedFuture(answer))
            .receiver(hpke, sender.enc())
            .toCompletableFuture()
            .get();
    assertEquals(sender.export(NONE, 32), receiver.export(NONE, 32));
  }

  @Test
  void externalKeyIsNotTrustedToValidate() {
    Hpke hpke = on(KemId.X25519, Providers.BC);
    HpkePublicKey publicKey = hpke.generateKey().publicKey();
    BiFunction<byte[], Secret, Executable> receive =
        (enc, answer) ->
            () ->
                ReceiverKey.external(publicKey, unused -> completedFuture(answer))
                    .receiver(hpke, enc)
                    .toCompletableFuture()
                    .get();
    refused(ExecutionException.class, "low order", receive.apply(new byte[32], secret(32)));
    refused(
        ExecutionException.class,
        "IllegalStateException: the external X25519 key answered 31 bytes, not 32",
        receive.apply(input(32), secret(31)));
    refused(ExecutionException.class, "enc must be 32 bytes", receive.apply(input(31), secret(32)));
    refused(
        ConfigException.class,
        "Base or PSK",
        () ->
            ReceiverKey.external(publicKey, unused -> completedFuture(secret(32)))
                .receiver(hpke.withSender(publicKey), input(32)));
  }

  @Test
  void externalKeyNeverSeesAPointOffTheCurve() {
    Hpke hpke = on(KemId.P_256, Providers.BC);
    List<byte[]> asked = new ArrayList<>();
    ReceiverKey key =
        ReceiverKey.external(
            hpke.generateKey().publicKey(),
            enc -> {
              asked.add(enc);
              return completedFuture(secret(32));
            });
    byte[] enc = KnownAnswers.flipped(hpke.generateKey().publicKey().serialize(), 64);
    refused(
        ExecutionException.class,
        "not on the curve",
        () -> key.receiver(hpke, enc).toCompletableFuture().get());
    assertEquals(List.of(), asked);
  }

  private static Hpke on(KemId kem, CryptoProvider provider) {
    return Hpke.create(new HpkeSuite(kem, KdfId.HKDF_SHA256, AeadId.AES_128_GCM), provider);
  }

  static void refused(Class<? extends Exception> type, String cause, Executable use) {
    String message = assertThrows(type, use).getMessage();
    assertTrue(message.contains(cause), message);
  }
}
