package org.mortisetls.authkem;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.google.gson.GsonBuilder;
import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.mortisetls.api.CipherSuite;
import org.mortisetls.api.NamedGroup;
import org.mortisetls.api.ProtocolVersion;
import org.mortisetls.api.SignatureScheme;
import org.mortisetls.api.hpke.AeadId;
import org.mortisetls.api.hpke.HpkeSuite;
import org.mortisetls.api.hpke.KdfId;
import org.mortisetls.api.hpke.KemId;
import org.mortisetls.api.key.Secret;
import org.mortisetls.core.ClientConfig;
import org.mortisetls.core.ConfigBuilder;
import org.mortisetls.core.ServerConfig;
import org.mortisetls.core.internal.handshake.MessageFilter;
import org.mortisetls.core.internal.session.SessionFormat;
import org.mortisetls.core.internal.spi.MessageType;
import org.mortisetls.core.keys.Identity;
import org.mortisetls.core.session.ClientSessionStore;
import org.mortisetls.core.session.ServerSessionStore;
import org.mortisetls.core.testing.Link;
import org.mortisetls.core.testing.Peers;
import org.mortisetls.core.testing.TestClock;
import org.mortisetls.core.trust.PeerVerifier;
import org.mortisetls.hpke.Hpke;
import org.mortisetls.hpke.HpkePrivateKey;

/**
 * Runs each published handshake again from its seed, and expects the recording to the byte. The
 * Python model checks those same files, which ties it to the code as it is now. After a deliberate
 * change on the wire, {@code -Dmortise.record=true} writes them anew.
 */
class PublishedVectorsTest {
  private static final HexFormat HEX = HexFormat.of();

  /** Repeatable, and remembers what it drew. */
  private static final class SeededRandom extends SecureRandom {
    private static final long serialVersionUID = 1L;

    private final Random source;
    private final transient List<byte[]> drawn = new ArrayList<>();

    SeededRandom(String seed) {
      source = new Random(seed.hashCode());
    }

    @Override
    public void nextBytes(byte[] bytes) {
      source.nextBytes(bytes);
      drawn.add(bytes.clone());
    }
  }

  private final JsonObject recording = new JsonObject();
  private final JsonArray messages = new JsonArray();
  private final JsonArray records = new JsonArray();
  private final Map<String, String> secrets = new TreeMap<>();
  private final List<Secret> sessions = new ArrayList<>();

  static Stream<Arguments> handshakes() {
    List<Arguments> all = new ArrayList<>();
    for (Flow flow : Flow.values()) {
      all.add(Arguments.of(flow, KemId.X25519, CipherSuite.TLS_AES_128_GCM_SHA256));
      all.add(Arguments.of(flow, KemId.ML_KEM_768, CipherSuite.TLS_AES_256_GCM_SHA384));
    }
    for (KemId kem : List.of(KemId.ML_KEM_1024, KemId.X448)) {
      all.add(Arguments.of(Flow.MUTUAL, kem, CipherSuite.TLS_CHACHA20_POLY1305_SHA256));
    }
    for (KemId kem : List.of(KemId.P_256, KemId.P_384, KemId.P_521)) {
      all.add(Arguments.of(Flow.ABBREVIATED, kem, CipherSuite.TLS_AES_128_GCM_SHA256));
    }
    return all.stream();
  }

  @ParameterizedTest
  @MethodSource("handshakes")
  void matchesItsRecording(Flow flow, KemId kem, CipherSuite suite) throws Exception {
    String flowName = flow.name().toLowerCase(Locale.ROOT).replace('_', '-');
    String name = flowName + "-" + kem.name().toLowerCase(Locale.ROOT);
    recording.addProperty("format", 1);
    recording.addProperty("flow", flowName);
    record(flow, kem, suite, name);
    Path file =
        Path.of(
            System.getProperty("mortise.root"),
            "conformance",
            "authkem-model",
            "vectors",
            name + ".json");
    if (Boolean.getBoolean("mortise.record")) {
      Files.createDirectories(file.getParent());
      Files.writeString(
          file, new GsonBuilder().setPrettyPrinting().create().toJson(recording) + "\n");
    }
    assertEquals(JsonParser.parseString(Files.readString(file)), recording);
  }

  private void record(Flow flow, KemId kem, CipherSuite suite, String seed) throws Exception {
    Hpke keys =
        Hpke.create(new HpkeSuite(kem, KdfId.HKDF_SHA256, AeadId.EXPORT_ONLY), Peers.PROVIDER);
    HpkePrivateKey serverKey =
        keys.deriveKey(Secret.random(66, new SeededRandom(seed + " server key")));
    HpkePrivateKey clientKey =
        keys.deriveKey(Secret.random(66, new SeededRandom(seed + " client key")));
    AuthKemProfile profile = AuthKemProfile.DEFAULT.withOnly(kem);
    SeededRandom clientRandom = new SeededRandom(seed + " client");
    Identity server = AuthKem.rawIdentity(serverKey);
    ClientConfig.Builder clientConfig =
        common(
                flow.client(Peers.PROVIDER, server, AuthKem.rawIdentity(clientKey)),
                suite,
                clientRandom)
            .verifier(pinned(serverKey))
            .with(flow.addon(server).profile(profile).build())
            .with(recorder("client"))
            .sessionStore(keeper())
            .keyLog(
                (label, random, secret) ->
                    secrets.put(label, HEX.formatHex(secret.exposeSecret())));
    ServerConfig.Builder serverConfig =
        common(flow.server(Peers.PROVIDER, server), suite, new SeededRandom(seed + " server"))
            .with(AuthKem.server(profile))
            .with(recorder("server"))
            .sessionStore(ServerSessionStore.inMemory(1))
            .ticketCount(1);
    if (flow.mutual) {
      serverConfig.requireClientCertificate(pinned(clientKey));
      recording.addProperty(
          "client_static_private", HEX.formatHex(clientKey.serialize().exposeSecret()));
    }
    Link link = Link.of(clientConfig, serverConfig);
    link.client.tamper = record -> log(records, "client", record);
    link.server.tamper = record -> log(records, "server", record);
    flow.assertRuns(link);

    JsonArray transcript = new JsonArray();
    byte[] hello = link.client.sent.get(0);
    log(transcript, "client", Arrays.copyOfRange(hello, 5, hello.length));
    transcript.addAll(messages);
    recording.addProperty("cipher_suite", suite.code());
    recording.addProperty("group", NamedGroup.X25519.code());
    recording.addProperty("scheme", profile.schemes().get(0).code());
    recording.addProperty("client_ephemeral_private", HEX.formatHex(clientRandom.drawn.get(0)));
    recording.addProperty(
        "server_static_private", HEX.formatHex(serverKey.serialize().exposeSecret()));
    recording.add("messages", transcript);
    recording.add("records", records);
    recording.add("secrets", new GsonBuilder().create().toJsonTree(secrets));
    recording.addProperty("ticket_nonce", "0000");
    recording.addProperty(
        "resumption_psk",
        HEX.formatHex(SessionFormat.decode(sessions.get(0)).orElseThrow().secret().exposeSecret()));
  }

  private static <B extends ConfigBuilder<B>> B common(
      B builder, CipherSuite suite, SecureRandom random) {
    return builder
        .versions(ProtocolVersion.TLS_1_3)
        .cipherSuites(suite)
        .groups(NamedGroup.X25519)
        .signatureSchemes(SignatureScheme.ECDSA_SECP256R1_SHA256)
        .certificateSchemes(Peers.PROVIDER.signatureSchemes().toArray(SignatureScheme[]::new))
        .grease(false)
        .clock(new TestClock())
        .random(random);
  }

  private static PeerVerifier pinned(HpkePrivateKey key) {
    return PeerVerifier.pinnedRawKeys(List.of(key.publicKey().toPublicKeyInfo()));
  }

  private MessageFilter recorder(String side) {
    return message -> {
      if (!message.is(MessageType.NEW_SESSION_TICKET)) {
        log(messages, side, message.encoded());
      }
      return List.of(message);
    };
  }

  private ClientSessionStore keeper() {
    return new ClientSessionStore() {
      @Override
      public void put(String key, Secret session, Instant expiry) {
        sessions.add(session);
      }

      @Override
      public Optional<Secret> take(String key) {
        return Optional.empty();
      }
    };
  }

  private static byte[] log(JsonArray list, String side, byte[] bytes) {
    JsonObject entry = new JsonObject();
    entry.addProperty("from", side);
    entry.addProperty("bytes", HEX.formatHex(bytes));
    list.add(entry);
    return bytes;
  }
}
