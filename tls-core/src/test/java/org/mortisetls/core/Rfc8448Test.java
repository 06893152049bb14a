package org.mortisetls.core;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.security.AlgorithmParameters;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.SecureRandom;
import java.security.spec.ECGenParameterSpec;
import java.security.spec.ECParameterSpec;
import java.security.spec.ECPrivateKeySpec;
import java.security.spec.KeySpec;
import java.security.spec.NamedParameterSpec;
import java.security.spec.X509EncodedKeySpec;
import java.security.spec.XECPrivateKeySpec;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import javax.crypto.KeyAgreement;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mortisetls.api.CipherSuite;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.api.NamedGroup;
import org.mortisetls.api.crypto.Aead;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.crypto.Encapsulation;
import org.mortisetls.api.crypto.HashFunction;
import org.mortisetls.api.crypto.KeyExchange;
import org.mortisetls.api.crypto.KeyShare;
import org.mortisetls.api.crypto.SignatureFunction;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.api.key.PublicKeyInfo;
import org.mortisetls.api.key.Secret;
import org.mortisetls.core.handshake.ConnectionInfo;
import org.mortisetls.core.handshake.EarlyDataStatus;
import org.mortisetls.core.handshake.KeyLog;
import org.mortisetls.core.internal.handshake.MessageFilter;
import org.mortisetls.core.internal.spi.ClientHello;
import org.mortisetls.core.internal.spi.ClientHelloSeam;
import org.mortisetls.core.internal.spi.ExtensionType;
import org.mortisetls.core.internal.spi.Message;
import org.mortisetls.core.internal.spi.MessageType;
import org.mortisetls.core.internal.spi.ServerHello;
import org.mortisetls.core.session.ClientSessionCache;
import org.mortisetls.core.session.ServerSessionStore;
import org.mortisetls.core.testing.Link;
import org.mortisetls.core.testing.Peers;
import org.mortisetls.core.testing.Tamper;
import org.mortisetls.core.testing.TestClock;
import org.mortisetls.core.trust.PeerVerifier;
import org.mortisetls.fixtures.Vectors;

/**
 * Replays the traces of RFC 8448 through the real client and the real server, and compares every
 * record and traffic secret. Taken from the trace are only the ephemeral keys, the randoms, and the
 * messages whose bytes are a free choice; binders, Finished values and all records are computed.
 */
class Rfc8448Test {
  private static final Map<String, String> LOG_NAMES =
      Map.of(
          "c e traffic",
          "CLIENT_EARLY_TRAFFIC_SECRET",
          "e exp master",
          "EARLY_EXPORTER_SECRET",
          "c hs traffic",
          "CLIENT_HANDSHAKE_TRAFFIC_SECRET",
          "s hs traffic",
          "SERVER_HANDSHAKE_TRAFFIC_SECRET",
          "c ap traffic",
          "CLIENT_TRAFFIC_SECRET_0",
          "s ap traffic",
          "SERVER_TRAFFIC_SECRET_0",
          "exp master",
          "EXPORTER_SECRET");

  private record Step(String side, String action, JsonObject values) {
    byte[] bytes(String name) {
      return HexFormat.of().parseHex(values.get(name).getAsString());
    }
  }

  private final TestClock clock = new TestClock();
  private final Map<String, String> logged = new HashMap<>();
  private final KeyLog log =
      (label, random, secret) -> logged.put(label, HexFormat.of().formatHex(secret.exposeSecret()));
  private final ClientSessionCache clientSessions = new ClientSessionCache(1);
  private final Deque<Secret> serverSessions = new ArrayDeque<>();

  @ParameterizedTest
  @CsvSource({
    "client,3",
    "server,3",
    "client,5",
    "server,5",
    "client,6",
    "server,6",
    "client,7",
    "server,7"
  })
  void fullHandshake(String side, int section) throws IOException {
    ConnectionInfo info = replay(side, trace(section)).info();
    assertEquals(section == 5, info.wasRetried());
    assertEquals(side.equals("client") || section == 6, info.peerCredential().isPresent());
  }

  @ParameterizedTest
  @ValueSource(strings = {"client", "server"})
  void resumptionWithEarlyData(String side) throws IOException {
    replay(side, trace(3));
    TlsConnection resumed = replay(side, trace(4));
    assertTrue(resumed.info().isResumed());
    assertEquals(EarlyDataStatus.ACCEPTED, resumed.earlyDataStatus());
  }

  private TlsConnection replay(String side, List<Step> trace) throws TlsException {
    logged.clear();
    TlsConnection connection =
        side.equals("client")
            ? client(trace).newConnection("server")
            : server(trace).newConnection();
    Link.End end = new Link.End(connection);
    Deque<byte[]> produced = new ArrayDeque<>();
    for (Step step : trace.stream().filter(step -> step.action.startsWith("send ")).toList()) {
      if (step.side.equals(side)) {
        produce(step, end, produced);
        assertEquals(
            step.values.get("complete record").getAsString(),
            HexFormat.of().formatHex(produced.removeFirst()),
            step.action);
      } else {
        consume(step, end);
      }
    }
    assertTrue(produced.isEmpty() && connection.isInputClosed());
    assertEquals(publishedSecrets(trace), logged);
    return connection;
  }

  private static void produce(Step step, Link.End end, Deque<byte[]> produced) throws TlsException {
    ByteBuffer data =
        step.action.contains("application_data")
            ? ByteBuffer.wrap(step.bytes("payload"))
            : ByteBuffer.allocate(0);
    if (step.action.contains("alert")) {
      end.connection.closeOutput();
    } else if (end.connection instanceof ClientConnection client && !client.isEstablished()) {
      client.writeEarlyData(data);
    }
    produced.addAll(Link.split(end.output(data)));
  }

  private static void consume(Step step, Link.End end) throws TlsException {
    end.received.reset();
    end.input(step.bytes("complete record"));
    if (end.connection.failure().isPresent()) {
      throw end.failure();
    }
    if (end.connection instanceof ServerConnection server) {
      ByteBuffer early = ByteBuffer.allocate(64);
      end.received.write(early.array(), 0, server.readEarlyData(early));
    }
    assertArrayEquals(
        step.action.contains("application_data") ? step.bytes("payload") : new byte[0],
        end.received.toByteArray());
  }

  private static Map<String, String> publishedSecrets(List<Step> trace) {
    Map<String, String> secrets = new HashMap<>();
    for (Step step : trace) {
      LOG_NAMES.forEach(
          (label, name) -> {
            if (step.action.equals("derive secret \"tls13 " + label + "\"")) {
              secrets.put(name, step.values.get("expanded").getAsString());
            }
          });
    }
    assertTrue(secrets.size() >= 5);
    return secrets;
  }

  private ClientConfig client(List<Step> trace) {
    Deque<ClientHello> hellos = new ArrayDeque<>();
    for (Step step : trace) {
      if (step.action.equals("send handshake record")
          && step.side.equals("client")
          && step.bytes("payload")[0] == 1) {
        hellos.add(withoutBinders(step.bytes("payload")));
      }
    }
    ClientHelloSeam published = Tamper.ownHello(real -> hellos.removeFirst());
    return ClientConfig.builder(provider(trace, "client"))
        .verifier(PeerVerifier.dangerousAcceptAnything())
        .identity(Peers.CLIENT)
        .middleboxCompatibility(hellos.getFirst().sessionId().length > 0)
        .sessionStore(clientSessions)
        .enableEarlyData()
        .clock(clock)
        .keyLog(log)
        .with(published)
        .with(freeChoices(trace, "client"))
        .build();
  }

  private static ClientHello withoutBinders(byte[] message) {
    try {
      if (ClientHello.parse(Message.wrap(message)).extensions().has(ExtensionType.PRE_SHARED_KEY)) {
        Arrays.fill(message, message.length - 32, message.length, (byte) 0);
      }
      return ClientHello.parse(Message.wrap(message));
    } catch (TlsException e) {
      throw new AssertionError(e);
    }
  }

  private ServerConfig server(List<Step> trace) {
    ServerConfig.Builder builder =
        ServerConfig.builder(provider(trace, "server"))
            .identity(Peers.SERVER)
            .clock(clock)
            .keyLog(log)
            .cipherSuites(CipherSuite.TLS_AES_128_GCM_SHA256)
            .middleboxCompatibility(false)
            .ticketCount(1)
            .enableEarlyData(1024)
            .with(freeChoices(trace, "server"));
    builder.sessionStore(
        new ServerSessionStore() {
          @Override
          public void put(String key, Secret session, Instant expiry) {
            serverSessions.add(session);
          }

          @Override
          public CompletionStage<Optional<Secret>> take(String key) {
            return completedFuture(Optional.ofNullable(serverSessions.poll()));
          }
        });
    constructed(trace, "server", "NewSessionTicket").stream()
        .findFirst()
        .ifPresent(
            ticket ->
                builder.random(
                    new SecureRandom() {
                      @Override
                      public int nextInt() {
                        return ByteBuffer.wrap(ticket.body()).getInt(4); // ticket_age_add
                      }
                    }));
    if (!constructed(trace, "server", "CertificateRequest").isEmpty()) {
      builder.requireClientCertificate(PeerVerifier.dangerousAcceptAnything());
    }
    return builder.build();
  }

  private static MessageFilter freeChoices(List<Step> trace, String side) {
    Deque<Message> hellos = new ArrayDeque<>(constructed(trace, side, "ServerHello"));
    return message -> {
      if (message.is(MessageType.SERVER_HELLO)) {
        return Tamper.message(
                MessageType.SERVER_HELLO, ours -> withPublishedRandom(ours, hellos.removeFirst()))
            .apply(message);
      }
      boolean computed =
          message.is(MessageType.FINISHED) || message.is(MessageType.END_OF_EARLY_DATA);
      return computed ? List.of(message) : constructed(trace, side, message.toString());
    };
  }

  private static Message withPublishedRandom(Message ours, Message published) throws TlsException {
    ServerHello theirs = ServerHello.parse(published);
    ServerHello hello = ServerHello.parse(ours);
    assertEquals(theirs.isRetryRequest(), hello.isRetryRequest());
    return hello.isRetryRequest()
        ? published
        : new ServerHello(
                hello.legacyVersion(),
                theirs.random(),
                hello.sessionId(),
                hello.suite(),
                hello.extensions())
            .message();
  }

  private static List<Message> constructed(List<Step> trace, String side, String name) {
    return trace.stream()
        .filter(
            step ->
                step.side.equals(side)
                    && step.action.startsWith("construct")
                    && step.values.has(name))
        .map(step -> Message.wrap(step.bytes(name)))
        .toList();
  }

  /** Our provider, with the side's published ephemeral keys as its only groups. */
  private static CryptoProvider provider(List<Step> trace, String side) {
    CryptoProvider.Builder builder = CryptoProvider.builder("trace");
    trace.stream()
        .filter(step -> step.side.equals(side) && step.action.startsWith("create an ephemeral"))
        .forEach(step -> builder.add(new PublishedKey(step)));
    return builder
        .build()
        .over(Peers.PROVIDER.only(HashFunction.class))
        .over(Peers.PROVIDER.only(Aead.class))
        .over(Peers.PROVIDER.only(SignatureFunction.class));
  }

  private record PublishedKey(Step step) implements KeyExchange, KeyShare {
    @Override
    public String library() {
      return "RFC 8448";
    }

    @Override
    public NamedGroup group() {
      return step.action.contains("x25519") ? NamedGroup.X25519 : NamedGroup.SECP256R1;
    }

    @Override
    public KeyShare offer(SecureRandom random) {
      return this;
    }

    @Override
    public Encapsulation answer(byte[] peerShare, SecureRandom random) {
      return new Encapsulation(publicShare(), complete(peerShare));
    }

    @Override
    public byte[] publicShare() {
      return step.bytes("public key");
    }

    @Override
    public Secret complete(byte[] peerShare) {
      try {
        boolean montgomery = group().equals(NamedGroup.X25519);
        AlgorithmParameters p256 = AlgorithmParameters.getInstance("EC");
        p256.init(new ECGenParameterSpec("secp256r1"));
        KeySpec key =
            montgomery
                ? new XECPrivateKeySpec(NamedParameterSpec.X25519, step.bytes("private key"))
                : new ECPrivateKeySpec(
                    new BigInteger(1, step.bytes("private key")),
                    p256.getParameterSpec(ECParameterSpec.class));
        KeyFactory factory = KeyFactory.getInstance(montgomery ? "XDH" : "EC");
        KeyAgreement agreement = KeyAgreement.getInstance(montgomery ? "XDH" : "ECDH");
        agreement.init(factory.generatePrivate(key));
        agreement.doPhase(
            factory.generatePublic(
                new X509EncodedKeySpec(
                    PublicKeyInfo.of(
                            montgomery ? KeyAlgorithm.X25519 : KeyAlgorithm.P_256, peerShare)
                        .encoded())),
            true);
        return Secret.wrap(agreement.generateSecret());
      } catch (GeneralSecurityException e) {
        throw new AssertionError(e);
      }
    }
  }

  private static List<Step> trace(int section) throws IOException {
    JsonArray traces =
        JsonParser.parseString(Files.readString(Vectors.path("rfc8448/rfc8448.json")))
            .getAsJsonObject()
            .getAsJsonArray("traces");
    JsonObject trace = traces.get(section - 3).getAsJsonObject();
    assertEquals(section, trace.get("section").getAsInt());
    return trace.getAsJsonArray("steps").asList().stream()
        .map(JsonElement::getAsJsonObject)
        .map(
            step ->
                new Step(
                    step.get("side").getAsString(),
                    step.get("action").getAsString(),
                    step.getAsJsonObject("values")))
        .toList();
  }
}
