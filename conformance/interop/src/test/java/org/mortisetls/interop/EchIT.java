package org.mortisetls.interop;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mortisetls.api.NamedGroup;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.error.Alert;
import org.mortisetls.api.error.AlertReceivedException;
import org.mortisetls.api.error.CertificateProblem;
import org.mortisetls.core.ClientConfig;
import org.mortisetls.core.ServerConfig;
import org.mortisetls.core.TlsConnection;
import org.mortisetls.core.handshake.ClientAddon;
import org.mortisetls.core.trust.ServerName;
import org.mortisetls.ech.Ech;
import org.mortisetls.ech.EchKey;
import org.mortisetls.ech.EchKeys;
import org.mortisetls.ech.EchRejectedException;
import org.mortisetls.ech.EchStatus;
import org.mortisetls.interop.harness.Loopback;
import org.mortisetls.interop.harness.Report;

/** Encrypted Client Hello against Go in both roles and the rustls client, on each HPKE of ours. */
@ParameterizedClass
@ValueSource(strings = {"bc", "tink"})
class EchIT {
  private static final String PUBLIC_NAME = "public.test";

  private final Credentials credentials = Credentials.named(Credentials.NAME, PUBLIC_NAME);
  private final EchKey key = EchKey.generate(PUBLIC_NAME);
  private final EchKey staleKey = EchKey.generate(PUBLIC_NAME);

  @Parameter String provider;
  @TempDir Path folder;

  private Path keyFile() throws IOException {
    Path file = folder.resolve("ech.pem");
    key.write(file);
    return file;
  }

  private ClientConfig.Builder client(ClientAddon ech) {
    return ClientConfig.builder(CryptoProvider.find(provider)).trust(Credentials.roots()).with(ech);
  }

  private ServerConfig.Builder server() throws IOException {
    var crypto = CryptoProvider.find(provider);
    return ServerConfig.builder(crypto)
        .identity(credentials.chain(), credentials.key())
        .with(Ech.server(EchKeys.of(EchKey.load(keyFile(), crypto))));
  }

  private static List<String> configFlag(EchKey key) {
    return List.of("--ech-config", HexFormat.of().formatHex(key.configs().encoded()));
  }

  private static void assertAccepted(TlsConnection ours, Report theirs) {
    assertEquals(EchStatus.ACCEPTED, Ech.status(ours.info()));
    assertEquals(Optional.of(ServerName.of(Credentials.NAME)), ours.info().serverName());
    assertTrue(theirs.is("ech"));
    assertEquals(ours.info().isResumed(), theirs.is("resumed"));
  }

  @Test
  void clientIsAcceptedAndResumes() throws IOException {
    var config = client(Ech.client(key.configs())).applicationProtocols("hidden").build();
    try (var server = Peer.GO.server(credentials, "--ech-key", keyFile(), "--alpn", "hidden")) {
      for (boolean resumed : List.of(false, true)) {
        TlsConnection ours = Echo.expect(config, server.port());
        Report theirs = server.report();
        assertAccepted(ours, theirs);
        assertEquals(resumed, theirs.is("resumed"));
        assertEquals(Credentials.NAME, theirs.text("name"));
        assertEquals("hidden", theirs.text("alpn"));
      }
    }
  }

  @Test
  void clientSurvivesHelloRetryRequest() throws IOException {
    // The client remembers a server's group, so the second connection must not have that one.
    var first =
        client(Ech.client(key.configs())).groups(NamedGroup.X25519, NamedGroup.SECP256R1).build();
    var second = first.toBuilder().groups(NamedGroup.X25519, NamedGroup.SECP384R1).build();
    try (var server =
        Peer.GO.server(
            credentials,
            "--ech-key",
            keyFile(),
            "--group",
            NamedGroup.SECP256R1.code(),
            "--group",
            NamedGroup.SECP384R1.code())) {
      for (ClientConfig config : List.of(first, second)) {
        TlsConnection ours = Echo.expect(config, server.port());
        assertAccepted(ours, server.report());
        assertTrue(ours.info().wasRetried());
        assertEquals(config.equals(second), ours.info().isResumed());
      }
    }
  }

  @ParameterizedTest(name = "with HelloRetryRequest: {0}")
  @ValueSource(booleans = {false, true})
  void rejectedClientRetriesWithTheServersConfigs(boolean retryRequest) throws IOException {
    var config = client(Ech.client(staleKey.configs())).build();
    NamedGroup group = retryRequest ? NamedGroup.SECP256R1 : NamedGroup.X25519;
    try (var server =
        Peer.GO.server(credentials, "--ech-key", keyFile(), "--group", group.code())) {
      var rejection =
          assertThrows(EchRejectedException.class, () -> Echo.connect(config, server.port()));
      assertEquals(Optional.of(key.configs()), rejection.retryConfigs());
      assertEquals("remote error: tls: encrypted client hello required", server.failure());

      var tls =
          Ech.connect(
              config,
              name -> Optional.of(staleKey.configs()),
              Credentials.NAME,
              () -> Loopback.connect(server.port()));
      assertEquals("remote error: tls: encrypted client hello required", server.failure());
      assertAccepted(Echo.expect(tls, 100), server.report());
    }
  }

  @Test
  void clientIgnoresRetryConfigsFromAnImpostor() throws IOException {
    var config = client(Ech.client(staleKey.configs())).build();
    try (var server = Peer.GO.server(Credentials.usual(), "--ech-key", keyFile())) {
      Failures.assertFails(
          CertificateProblem.NAME_MISMATCH, () -> Echo.connect(config, server.port()));
      assertEquals("remote error: tls: bad certificate", server.failure());
    }
  }

  @Test
  void greaseIsIgnored() throws IOException {
    try (var server = Peer.GO.server(credentials, "--ech-key", keyFile())) {
      assertEquals(
          EchStatus.GREASE,
          Ech.status(Echo.expect(client(Ech.grease()).build(), server.port()).info()));
      assertFalse(server.report().is("ech"));
    }
  }

  @ParameterizedTest
  @CsvSource({"GO, false", "GO, true", "RUSTLS, false", "RUSTLS, true"})
  void serverAcceptsAndResumes(Peer peer, boolean retryRequest) throws IOException {
    var first = retryRequest ? server().groups(NamedGroup.SECP256R1).build() : server().build();
    var second = retryRequest ? first.toBuilder().groups(NamedGroup.SECP384R1).build() : first;
    // Tink has no ML-KEM, and with hybrids on the rustls peer sends no other share.
    var curves =
        Stream.of(NamedGroup.X25519, NamedGroup.SECP256R1, NamedGroup.SECP384R1)
            .map(group -> List.of("--group", group.code()))
            .toList();
    try (var listener = new Listener();
        var client = peer.client(listener, configFlag(key), curves, "--connections", 2)) {
      for (boolean resumed : List.of(false, true)) {
        TlsConnection ours = listener.echo(resumed ? second : first);
        assertAccepted(ours, Report.next(client));
        assertEquals(resumed, ours.info().isResumed());
        assertEquals(retryRequest, ours.info().wasRetried(), ours.info()::toString);
      }
    }
  }

  @Test
  void serverAcceptsEarlyDataUnderTheInnerHello() throws IOException {
    var config = server().enableEarlyData(1000).build();
    try (var listener = new Listener();
        var client =
            Peer.RUSTLS.client(listener, configFlag(key), "--early-data", "--connections", 2)) {
      assertAccepted(listener.echo(config), Report.next(client));
      try (var tls = listener.accept(config)) {
        byte[] early = new byte[1000];
        tls.output().write(early, 0, tls.readEarlyData(early, 0, early.length));
        assertEquals(-1, tls.input().read());
        tls.shutdownOutput();
        Report report = Report.next(client);
        assertAccepted(tls.connection(), report);
        assertEquals(100, report.number("early"));
      }
    }
  }

  @ParameterizedTest(name = "with HelloRetryRequest: {0}")
  @ValueSource(booleans = {false, true})
  void serverRejectsAndGoRetries(boolean retryRequest) throws IOException {
    var config = server().groups(retryRequest ? NamedGroup.SECP256R1 : NamedGroup.X25519).build();
    try (var listener = new Listener();
        var client = Peer.GO.client(listener, configFlag(staleKey), "--connections", 2)) {
      assertEquals(
          Alert.ECH_REQUIRED,
          assertThrows(AlertReceivedException.class, () -> listener.echo(config)).alert());
      assertEquals("tls: server rejected ECH", Report.nextFailure(client));
      assertAccepted(listener.echo(config), Report.next(client));
    }
  }
}
