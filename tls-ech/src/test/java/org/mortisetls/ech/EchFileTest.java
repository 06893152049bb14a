package org.mortisetls.ech;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.error.KeyFileException;
import org.mortisetls.api.key.Secret;
import org.mortisetls.core.internal.spi.WireWriter;
import org.mortisetls.core.keys.KeyFiles;
import org.mortisetls.core.keys.PemBlock;
import org.mortisetls.core.testing.Link;
import org.mortisetls.hpke.Hpke;
import org.mortisetls.hpke.HpkePrivateKey;

/** The ECH files of other tools. */
class EchFileTest {
  private static final Path SING_BOX = Path.of("src/test/resources/sing-box.pem");
  private static final CryptoProvider PROVIDER = CryptoProvider.find();
  private static final EchKey KEY = EchKey.generate("public.example");

  @TempDir Path folder;

  private Path file(byte[] bytes) throws IOException {
    return Files.write(Files.createTempFile(folder, "ech", ""), bytes);
  }

  private Path file(PemBlock block) throws IOException {
    return file(block.encode().getBytes(US_ASCII));
  }

  private static byte[] rawKey(EchKey key) {
    return ((HpkePrivateKey) key.privateKey()).serialize().exposeSecret();
  }

  private static byte[] bareConfig(EchKey key) {
    byte[] list = key.configs().encoded();
    return Arrays.copyOfRange(list, 2, list.length);
  }

  private static void assertFails(String cause, Executable work) {
    String message = assertThrows(KeyFileException.class, work).getMessage();
    assertTrue(message.contains(cause), message);
  }

  @Test
  void singBoxsBlocksLoadTogetherOrApart() throws IOException {
    List<PemBlock> blocks = KeyFiles.readPem(SING_BOX);
    Path configs = file(blocks.get(0));
    Path keys = file(blocks.get(1));
    Path base64 = file(Base64.getEncoder().encode(blocks.get(1).contents()));
    for (Path file : List.of(SING_BOX, configs, keys, base64)) {
      assertArrayEquals(blocks.get(0).contents(), EchConfigList.load(file).encoded());
    }
    for (Path file : List.of(SING_BOX, keys, base64)) {
      EchKey key = EchKey.load(file);
      assertEquals(EchConfigList.load(configs), key.configs());
      EchPeers.assertAccepted(Link.of(EchPeers.client(key), EchPeers.server(key)));
    }
    assertFails("no private key", () -> EchKey.load(configs));
  }

  @Test
  void everyKeyOfABlockIsReadAndEachMustFitItsConfig() throws IOException {
    EchKey second = EchKey.generate("second.example");
    byte[] pairs =
        WireWriter.encode(
            out ->
                List.of(KEY, second)
                    .forEach(key -> out.opaque16(rawKey(key)).opaque16(bareConfig(key))));
    Path both = file(new PemBlock("ECH KEYS", pairs));
    assertEquals(
        List.of(KEY.configs(), second.configs()),
        EchKey.loadAll(both, List.of(), PROVIDER).stream().map(EchKey::configs).toList());
    assertEquals(2, EchConfigList.load(both).configs().size());
    assertFails("2 ECH keys", () -> EchKey.load(both));
    pairs[10] ^= 1;
    Path altered = file(new PemBlock("ECH KEYS", pairs));
    assertFails("belongs to none", () -> EchKey.loadAll(altered, List.of(), PROVIDER));
  }

  /** BoringSSL's tool writes the key, the config and the list as they are, a file for each. */
  @Test
  void aRawKeyTakesItsConfigFromAnotherFile() throws IOException {
    Path key = file(rawKey(KEY));
    Path stranger = file(bareConfig(EchKey.generate("other.example")));
    for (Path configs : List.of(file(bareConfig(KEY)), file(KEY.configs().encoded()))) {
      assertEquals(KEY.configs(), EchConfigList.load(configs));
      for (Path keyFile : List.of(key, file(KEY.toPem().get(0)))) {
        EchKey loaded = EchKey.loadAll(keyFile, List.of(stranger, configs), PROVIDER).get(0);
        assertEquals(KEY.configs(), EchKeys.of(loaded).published());
        EchPeers.assertAccepted(Link.of(EchPeers.client(KEY), EchPeers.server(loaded)));
      }
      assertFails("no private key", () -> EchKey.load(configs));
    }
    assertFails("give the file of its ECH config", () -> EchKey.load(key));
    assertFails("belongs to none", () -> EchKey.loadAll(key, List.of(stranger), PROVIDER));
    assertFails("raw private key", () -> EchConfigList.load(key));
  }

  @ParameterizedTest
  @ValueSource(strings = {"001e", "fe0d", "0100fe0d", "3002", "c3a4"})
  void aRawKeyMayStartLikeAnythingElse(String start) throws Exception {
    byte[] raw = HexFormat.of().parseHex((start + "a0".repeat(32)).substring(0, 64));
    HpkePrivateKey key = Hpke.create().privateKey(Secret.copyOf(raw));
    var suites = KEY.configs().configs().get(0).suites();
    var configs = EchConfigList.of(List.of(EchConfig.of(1, key.publicKey(), suites, "a.test", 0)));
    assertEquals(
        configs,
        EchKey.loadAll(file(raw), List.of(file(configs.encoded())), PROVIDER).get(0).configs());
  }
}
