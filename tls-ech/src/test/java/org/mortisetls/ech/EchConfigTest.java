package org.mortisetls.ech;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mortisetls.ech.EchPeers.KEY;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mortisetls.api.error.ConfigException;
import org.mortisetls.api.error.KeyFileException;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.internal.spi.WireWriter;
import org.mortisetls.core.keys.PemBlock;
import org.mortisetls.core.testing.Link;
import org.mortisetls.core.testing.Peers;
import org.mortisetls.fixtures.Vectors;

/** Config lists, key files and DNS records. */
class EchConfigTest {
  @TempDir Path folder;

  private static EchConfigList sample(String name) throws IOException {
    return EchConfigList.load(Vectors.path("ech/" + name + "-echconfigs.bin"));
  }

  private static String describe(EchConfig config) {
    return String.join(
        " ",
        "" + config.id(),
        config.publicName(),
        "" + config.maximumNameLength(),
        config
            .usableSuite(Peers.PROVIDER)
            .map(suite -> suite.kem().code() + "/" + suite.kdf().code() + "/" + suite.aead().code())
            .orElse("unusable"));
  }

  @ParameterizedTest
  @CsvSource({
    "DHKEM_P256_HKDF_SHA256-HKDF_SHA256-AES_128_GCM, 10 example.com 0 16/1/1",
    "DHKEM_P256_HKDF_SHA256-HKDF_SHA256-AES_256_GCM, 10 example.com 0 16/1/2",
    "DHKEM_P384_HKDF_SHA384-HKDF_SHA384-AES_128_GCM, 10 example.com 0 17/2/1",
    "DHKEM_P384_HKDF_SHA384-HKDF_SHA384-AES_256_GCM, 10 example.com 0 17/2/2",
    "DHKEM_P521_HKDF_SHA512-HKDF_SHA512-AES_128_GCM, 10 example.com 0 18/3/1",
    "DHKEM_P521_HKDF_SHA512-HKDF_SHA512-AES_256_GCM, 10 example.com 0 18/3/2",
    "cloudflare-esni, 195 cloudflare-esni.com 37 32/1/1; 3 cloudflare-esni.com 42 16/1/1",
    "localhost, 0 localhost 128 32/1/1",
    "unsupported-then-valid, 0 public.example 64 16/1/1; 0 public.example 64 unusable; 0 public.example 64 unusable"
  })
  void publishedSamples(String name, String expected) throws IOException {
    EchConfigList list = sample(name);
    assertEquals(
        expected,
        list.configs().stream().map(EchConfigTest::describe).collect(Collectors.joining("; ")));
    assertEquals(
        name.startsWith("unsupported") ? List.of(0xbadd) : List.of(), list.skippedVersions());
    byte[] hello =
        new Link.End(Peers.client().with(Ech.client(list)).build().newConnection(Peers.NAME))
            .output();
    assertTrue(new String(hello, ISO_8859_1).contains(list.configs().get(0).publicName()));
  }

  @Test
  void thePublishedKeyFileServesAndIsWrittenBackTheSame() throws IOException {
    Path file = Vectors.path("ech/pemesni-example.pem");
    EchKey key = EchKey.load(file);
    assertEquals("231 example.com 0 32/1/1", describe(key.configs().configs().get(0)));
    EchPeers.assertAccepted(Link.of(EchPeers.client(key), EchPeers.server(key)));
    key.write(folder.resolve("copy.pem"));
    assertEquals(key.configs(), EchKey.load(folder.resolve("copy.pem")).configs());
    assertEquals(
        key.privateKey().publicKey(),
        EchKey.load(folder.resolve("copy.pem")).privateKey().publicKey());
    assertThrows(KeyFileException.class, () -> KEY.write(folder.resolve("copy.pem")));
  }

  @Test
  void aListIsReadInEachForm() throws IOException {
    String base64 = KEY.configs().toBase64();
    String pem = KEY.toPem().stream().map(PemBlock::encode).collect(Collectors.joining());
    for (byte[] contents :
        List.of(
            KEY.configs().encoded(),
            base64.getBytes(US_ASCII),
            ("ech=\"" + base64 + "\"\r\n").getBytes(StandardCharsets.UTF_16),
            pem.getBytes(US_ASCII))) {
      assertEquals(
          KEY.configs(), EchConfigList.load(Files.write(folder.resolve("list"), contents)));
    }
  }

  @Test
  void aBadFileIsNamedWithItsCause() throws IOException {
    Map<String, String> causes =
        Map.of(
            "hello, world!",
            "binary, base64 or PEM",
            "AAAA",
            "malformed",
            KEY.toPem().get(0).encode(),
            "0 ECHCONFIG blocks",
            EchKey.generate("a.b").toPem().get(0).encode() + KEY.toPem().get(1).encode(),
            "belongs to none");
    for (Map.Entry<String, String> cause : causes.entrySet()) {
      Path file = Files.writeString(folder.resolve("bad.pem"), cause.getKey());
      String message = assertThrows(KeyFileException.class, () -> EchKey.load(file)).getMessage();
      assertTrue(message.contains("bad.pem") && message.contains(cause.getValue()), message);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "10.0.0.1",
        "example.0x1F",
        "example.",
        ".example",
        "a_b.example",
        "-a.example",
        "b\u00fccher.example"
      })
  void aPublicNameMustBeAHostName(String name) throws TlsException {
    assertThrows(ConfigException.class, () -> EchKey.generate(name));
    byte[] key = KEY.privateKey().publicKey().serialize();
    EchConfig config =
        new EchConfig(
            WireWriter.encode(
                out ->
                    out.u8(1)
                        .u16(0x20)
                        .opaque16(key)
                        .u16(4)
                        .u16(1)
                        .u16(1)
                        .u8(0)
                        .opaque8(name.getBytes(ISO_8859_1))
                        .u16(0)));
    assertEquals(Optional.empty(), config.usableSuite(Peers.PROVIDER));
  }

  private static HttpsRecord record(int priority, Consumer<WireWriter> parameters)
      throws TlsException {
    return HttpsRecord.parse(WireWriter.encode(out -> parameters.accept(out.u16(priority).u8(0))));
  }

  @Test
  void httpsRecords() throws TlsException {
    // RFC 9460 appendix D.2: 16 foo.example.com. port=53
    HttpsRecord published =
        HttpsRecord.parse(
            HexFormat.of().parseHex("001003666f6f076578616d706c6503636f6d00000300020035"));
    assertEquals(
        List.of(16, "foo.example.com.", OptionalInt.of(53)),
        List.of(published.priority(), published.target(), published.port()));

    byte[] other = EchKey.generate("a.b").configs().encoded();
    HttpsRecord wanted =
        record(
            2,
            out ->
                out.u16(1)
                    .opaque16(new byte[] {2, 'h', '2'})
                    .u16(5)
                    .opaque16(KEY.configs().encoded()));
    assertEquals(List.of("h2"), wanted.applicationProtocols());
    List<HttpsRecord> records =
        List.of(
            record(3, out -> out.u16(5).opaque16(other)),
            wanted,
            published,
            record(
                1,
                out ->
                    out.u16(0)
                        .opaque16(new byte[] {1, 1})
                        .u16(5)
                        .opaque16(other)
                        .u16(0x101)
                        .u16(0)));
    assertEquals(Optional.of(KEY.configs()), HttpsRecord.echConfigsOf(records));
    assertThrows(
        TlsException.class,
        () -> record(1, out -> out.u16(5).opaque16(other).u16(3).opaque16(new byte[2])));
    assertThrows(TlsException.class, () -> record(1, out -> out.u16(5).opaque16(new byte[1])));
    assertThrows(TlsException.class, () -> record(1, out -> out.u16(4).opaque16(new byte[5])));
    assertThrows(
        TlsException.class,
        () ->
            record(
                1,
                out -> out.u16(0).opaque16(new byte[] {0, 3, 0, 3}).u16(3).opaque16(new byte[2])));
    assertFalse(record(1, out -> out.u16(0).opaque16(new byte[] {0, 5})).isUnderstood());
    assertFalse(record(1, out -> out.u16(2).u16(0)).isUnderstood());
    List<HttpsRecord> withAlias = List.of(wanted, record(0, out -> {}));
    assertEquals(
        EchProblem.NO_USABLE_ECH_CONFIG,
        assertThrows(TlsException.class, () -> HttpsRecord.echConfigsOf(withAlias)).reason());
  }

  @Test
  void base64HasItsOwnParser() throws TlsException {
    String text = KEY.configs().toBase64();
    assertEquals(KEY.configs(), EchConfigList.fromBase64(text));
    assertEquals(KEY.configs(), EchConfigList.fromBase64("ech=\"" + text + "\"\n"));
    assertThrows(IllegalArgumentException.class, () -> EchConfigList.fromBase64("hello, world!"));
    assertThrows(TlsException.class, () -> EchConfigList.fromBase64(text.substring(0, 40)));
    String message =
        assertThrows(TlsException.class, () -> EchConfigList.parse(text.getBytes(US_ASCII)))
            .getMessage();
    assertTrue(message.contains("looks like base64"), message);
  }
}
