package org.mortisetls.provider.tink;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.crypto.tink.HybridDecrypt;
import com.google.crypto.tink.HybridEncrypt;
import com.google.crypto.tink.KeyStatus;
import com.google.crypto.tink.KeysetHandle;
import com.google.crypto.tink.RegistryConfiguration;
import com.google.crypto.tink.aead.PredefinedAeadParameters;
import com.google.crypto.tink.hybrid.HpkeParameters;
import com.google.crypto.tink.hybrid.HybridConfig;
import java.security.GeneralSecurityException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.mortisetls.api.crypto.Aead;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.hpke.Sender;

class TinkKeysetTest {
  private static final CryptoProvider TINK = Tink.provider();
  private static final byte[] MESSAGE = "a message".getBytes(UTF_8);
  private static final byte[] INFO = "its context".getBytes(UTF_8);

  @BeforeAll
  static void registerAsTinksUsersDo() throws GeneralSecurityException {
    HybridConfig.register();
  }

  static Stream<HpkeParameters> parameters() throws GeneralSecurityException {
    var kems =
        List.of(
            HpkeParameters.KemId.DHKEM_X25519_HKDF_SHA256,
            HpkeParameters.KemId.DHKEM_P256_HKDF_SHA256,
            HpkeParameters.KemId.DHKEM_P384_HKDF_SHA384,
            HpkeParameters.KemId.DHKEM_P521_HKDF_SHA512);
    var kdfs =
        List.of(
            HpkeParameters.KdfId.HKDF_SHA256,
            HpkeParameters.KdfId.HKDF_SHA384,
            HpkeParameters.KdfId.HKDF_SHA512);
    var aeads =
        List.of(
            HpkeParameters.AeadId.AES_128_GCM,
            HpkeParameters.AeadId.AES_256_GCM,
            HpkeParameters.AeadId.CHACHA20_POLY1305);
    var variants =
        List.of(
            HpkeParameters.Variant.TINK,
            HpkeParameters.Variant.CRUNCHY,
            HpkeParameters.Variant.NO_PREFIX);
    List<HpkeParameters> all = new ArrayList<>();
    for (int n = 0; n < 12; n++) {
      all.add(
          HpkeParameters.builder()
              .setKemId(kems.get(n % 4))
              .setKdfId(kdfs.get(n % 3))
              .setAeadId(aeads.get(n / 4))
              .setVariant(variants.get(n / 2 % 3))
              .build());
    }
    return all.stream();
  }

  @ParameterizedTest
  @MethodSource("parameters")
  void messagesGoBothWaysWithTink(HpkeParameters parameters) throws GeneralSecurityException {
    KeysetHandle keyset = KeysetHandle.generateNew(parameters);
    assertArrayEquals(MESSAGE, TinkKeyset.of(keyset, TINK).decrypt(encryptWithTink(keyset), INFO));
    byte[] ours = TinkKeyset.of(keyset.getPublicKeysetHandle(), TINK).encrypt(MESSAGE, INFO);
    assertArrayEquals(
        MESSAGE,
        keyset.getPrimitive(RegistryConfiguration.get(), HybridDecrypt.class).decrypt(ours, INFO));
  }

  @Test
  void rotatedKeyOpensUntilItIsDisabled() throws GeneralSecurityException {
    KeysetHandle old = anyKeyset();
    byte[] message = encryptWithTink(old);
    KeysetHandle.Builder rotation =
        KeysetHandle.newBuilder(old)
            .addEntry(KeysetHandle.importKey(anyKeyset().getPrimary().getKey()).makePrimary());
    TinkKeyset rotated = TinkKeyset.of(rotation.build(), TINK);
    assertSame(rotated.entries().get(1), rotated.primary());
    assertArrayEquals(MESSAGE, rotated.decrypt(message, INFO));

    KeysetHandle.Builder retired =
        KeysetHandle.newBuilder(old)
            .addEntry(KeysetHandle.importKey(anyKeyset().getPrimary().getKey()).makePrimary());
    retired.getAt(0).setStatus(KeyStatus.DISABLED);
    TinkKeyset withoutOld = TinkKeyset.of(retired.build(), TINK);
    assertThrows(CryptoException.class, () -> withoutOld.decrypt(message, INFO));
  }

  @Test
  void keysetServesAsAKeyForContexts() throws GeneralSecurityException {
    TinkKeyset.Entry key = TinkKeyset.of(anyKeyset(), TINK).primary();
    Sender sender = key.hpke().sender(key.publicKey());
    assertEquals(
        sender.export(INFO, 32),
        key.hpke().receiveExport(key.privateKey().orElseThrow(), sender.enc(), INFO, 32));
  }

  @Test
  void badInputIsRefused() throws GeneralSecurityException {
    KeysetHandle keyset = anyKeyset();
    byte[] message = encryptWithTink(keyset);
    TinkKeyset keys = TinkKeyset.of(keyset, TINK);
    assertThrows(CryptoException.class, () -> keys.decrypt(message, MESSAGE));
    assertThrows(CryptoException.class, () -> keys.decrypt(new byte[2], INFO));
    assertThrows(
        CryptoException.class,
        () -> TinkKeyset.of(keyset.getPublicKeysetHandle(), TINK).decrypt(message, INFO));
    assertTrue(
        assertThrows(CryptoException.class, () -> TinkKeyset.of(keyset, TINK.only(Aead.class)))
            .getMessage()
            .contains("lacks the keyset's suite"));
    KeysetHandle symmetric = KeysetHandle.generateNew(PredefinedAeadParameters.AES128_GCM);
    assertTrue(
        assertThrows(CryptoException.class, () -> TinkKeyset.of(symmetric, TINK))
            .getMessage()
            .contains("not an HPKE key"));
  }

  private static KeysetHandle anyKeyset() throws GeneralSecurityException {
    return KeysetHandle.generateNew(parameters().findFirst().orElseThrow());
  }

  private static byte[] encryptWithTink(KeysetHandle keyset) throws GeneralSecurityException {
    return keyset
        .getPublicKeysetHandle()
        .getPrimitive(RegistryConfiguration.get(), HybridEncrypt.class)
        .encrypt(MESSAGE, INFO);
  }
}
