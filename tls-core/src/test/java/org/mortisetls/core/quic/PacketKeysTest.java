package org.mortisetls.core.quic;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mortisetls.api.AeadAlgorithm;
import org.mortisetls.api.CipherSuite;
import org.mortisetls.api.HashAlgorithm;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.error.ConfigException;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.key.Secret;
import org.mortisetls.core.testing.Peers;
import org.mortisetls.fixtures.Vectors;

/** The packets of appendix A in RFC 9001 and in RFC 9369. */
class PacketKeysTest {
  private static JsonObject vectors() throws IOException {
    return Vectors.json("rfc9001/appendix-a.json").getAsJsonObject();
  }

  private static byte[] bytes(JsonObject object, String name) {
    return HexFormat.of().parseHex(object.get(name).getAsString());
  }

  private static void assertProtects(PacketKeys keys, JsonObject vector) throws CryptoException {
    byte[] header = bytes(vector, "header");
    byte[] payload = bytes(vector, "payload");
    long number = vector.get("pn").getAsLong();
    ByteBuffer packet =
        ByteBuffer.allocate(2000).put(header).put(payload).flip().position(header.length);
    keys.seal(number, header, packet);
    assertEquals(ByteBuffer.wrap(bytes(vector, "packet")).position(header.length), packet);
    assertArrayEquals(bytes(vector, "mask"), keys.headerMask(bytes(vector, "sample")));
    assertThrows(
        CryptoException.class,
        () ->
            keys.open(
                number + 1,
                header,
                ByteBuffer.wrap(bytes(vector, "packet")).position(header.length)));
    keys.open(number, header, packet);
    assertEquals(ByteBuffer.wrap(payload), packet);
  }

  @ParameterizedTest
  @ValueSource(strings = {"bc", "jca"})
  void initialPackets(String provider) throws Exception {
    PacketKeys.Initial keys =
        PacketKeys.initial(CryptoProvider.find(provider), bytes(vectors(), "dcid"));
    assertProtects(keys.client(), vectors().getAsJsonObject("client_initial"));
    assertProtects(keys.server(), vectors().getAsJsonObject("server_initial"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"bc", "jca"})
  void chachaPacketAndKeyUpdate(String provider) throws Exception {
    JsonObject vector = vectors().getAsJsonObject("chacha20_short_header");
    PacketKeys keys =
        PacketKeys.of(
            CryptoProvider.find(provider),
            CipherSuite.TLS_CHACHA20_POLY1305_SHA256,
            Secret.wrap(bytes(vector, "secret")));
    assertProtects(keys, vector);
    keys.trafficSecret().wipe(); // It is the caller's own.
    assertEquals(Secret.wrap(bytes(vector, "ku")), keys.next().trafficSecret());
    assertArrayEquals(bytes(vector, "mask"), keys.next().headerMask(bytes(vector, "sample")));
  }

  @Test
  void aCipherWithAShortTagIsRefused() {
    // Ciphers are equal by name, so the provider has this one, with its header protection.
    AeadAlgorithm shortTag = AeadAlgorithm.of("AES-128-GCM", 16, 8, 1L << 24);
    CipherSuite suite = CipherSuite.tls13(0xff01, "SHORT", shortTag, HashAlgorithm.SHA_256);
    var refusal =
        assertThrows(
            ConfigException.class,
            () -> PacketKeys.of(Peers.PROVIDER, suite, Secret.wrap(new byte[32])));
    assertEquals("QUIC needs a tag of 16 bytes, which SHORT lacks", refusal.getMessage());
  }

  @Test
  void retryTag() throws IOException {
    byte[] packet = bytes(vectors().getAsJsonObject("retry"), "packet");
    int end = packet.length - PacketKeys.TAG_LENGTH;
    assertArrayEquals(
        Arrays.copyOfRange(packet, end, packet.length),
        PacketKeys.retryTag(Peers.PROVIDER, bytes(vectors(), "dcid"), Arrays.copyOf(packet, end)));
  }

  /**
   * RFC 9369 appendix A, whose payloads, packet numbers and connection ids are those of version 1.
   */
  @ParameterizedTest
  @ValueSource(strings = {"bc", "jca"})
  void version2(String name) throws Exception {
    CryptoProvider provider = CryptoProvider.find(name);
    HexFormat hex = HexFormat.of();
    byte[] id = hex.parseHex("8394c8f03e515708");
    PacketKeys.Initial initial = PacketKeys.initial(QuicVersion.V2, provider, id);
    assertEquals(
        "94a0c95e80",
        hex.formatHex(
            initial.client().headerMask(hex.parseHex("ffe67b6abcdb4298b485dd04de806071"))));
    assertEquals(
        "4dd92e91ea",
        hex.formatHex(
            initial.server().headerMask(hex.parseHex("6f05d8a4398c47089698baeea26b91eb"))));
    assertEquals(
        "a18b2faa745b6fe189cf772a9f84cbfc",
        tagOf(initial.client(), "client_initial", "d36b3343cf088394c8f03e5157080000449e00000002"));
    assertEquals(
        "1a3e2c43edd9ce7ca84bed8521e2e140",
        tagOf(initial.server(), "server_initial", "d16b3343cf0008f067a5502a4262b50040750001"));
    assertEquals(
        "c8646ce8bfe33952d955543665dcc7b6",
        hex.formatHex(
            PacketKeys.retryTag(
                QuicVersion.V2,
                provider,
                id,
                hex.parseHex("cf6b3343cf0008f067a5502a4262b5746f6b656e"))));
    PacketKeys chacha =
        PacketKeys.of(
            QuicVersion.V2,
            provider,
            CipherSuite.TLS_CHACHA20_POLY1305_SHA256,
            Secret.wrap(bytes(vectors().getAsJsonObject("chacha20_short_header"), "secret")));
    assertEquals(
        "e7b6b932bc27d786f4bc2bb20f2162ba", tagOf(chacha, "chacha20_short_header", "4200bff4"));
    assertEquals(
        "97580e32bf",
        hex.formatHex(chacha.headerMask(hex.parseHex("e7b6b932bc27d786f4bc2bb20f2162ba"))));
    assertEquals(
        "c69374c49e3d2a9466fa689e49d476db5d0dfbc87d32ceeaa6343fd0ae4c7d88",
        hex.formatHex(chacha.next().trafficSecret().exposeSecret()));
  }

  /** The tag covers the header and all of the ciphertext. */
  private static String tagOf(PacketKeys keys, String name, String header) throws IOException {
    JsonObject vector = vectors().getAsJsonObject(name);
    ByteBuffer packet = ByteBuffer.allocate(2000).put(bytes(vector, "payload")).flip();
    keys.seal(vector.get("pn").getAsLong(), HexFormat.of().parseHex(header), packet);
    return HexFormat.of()
        .formatHex(packet.array(), packet.limit() - PacketKeys.TAG_LENGTH, packet.limit());
  }
}
