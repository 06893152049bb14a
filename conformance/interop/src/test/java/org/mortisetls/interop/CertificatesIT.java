package org.mortisetls.interop;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mortisetls.interop.Failures.assertFails;

import java.io.IOException;
import java.util.HexFormat;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import javax.security.auth.x500.X500Principal;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.api.ProtocolVersion;
import org.mortisetls.api.error.CertificateProblem;
import org.mortisetls.api.error.Incompatibility;
import org.mortisetls.core.ClientConfig;
import org.mortisetls.core.ServerConfig;
import org.mortisetls.core.handshake.CertificateCompression;
import org.mortisetls.core.trust.Credential;
import org.mortisetls.core.trust.PeerVerifier;
import org.mortisetls.interop.harness.Report;

/** Which certificate is sent, in what form, and what becomes of a bad one. */
class CertificatesIT {
  private static final HexFormat HEX = HexFormat.of();
  private static final String OCSP = "30030a0103";
  private static final String SCT = "00c0ffee";
  private static final String SCT_LIST = "00060004" + SCT;

  private final Credentials credentials = Credentials.usual();

  @ParameterizedTest
  @ValueSource(strings = {Credentials.NAME, "other.test"})
  void serverChoosesByName(String name) throws IOException {
    var config = credentials.server().identity(Credentials.named("other.test").identity()).build();
    try (var listener = new Listener();
        var client = Peer.GO.client(listener, "--name", name)) {
      listener.echo(config);
      assertEquals(name, Report.next(client).text("name"));
    }
  }

  @ParameterizedTest
  @CsvSource({"ecdsa_secp256r1_sha256, ECDSA", "rsa_pss_rsae_sha256, RSA-PSS"})
  void serverChoosesByAlgorithm(String scheme, String signature) throws IOException {
    var config = credentials.server().identity(Credentials.of(KeyAlgorithm.RSA).identity()).build();
    try (var listener = new Listener();
        var client = Console.openSslClient(listener, "-sigalgs", scheme)) {
      Console.greet(listener, config, client);
      assertTrue(client.output().contains("Peer signature type: " + signature), client::output);
    }
  }

  @ParameterizedTest
  @EnumSource
  void clientRefusesAnotherName(ProtocolVersion version) throws IOException {
    try (var server =
        Peer.GO.server(Credentials.named("other.test"), "--version", version.code())) {
      assertFails(
          CertificateProblem.NAME_MISMATCH,
          () -> Echo.expect(Credentials.client().build(), server.port()));
      assertEquals("remote error: tls: bad certificate", server.failure());
    }
  }

  @ParameterizedTest
  @EnumSource
  void serverRefusesAnUnknownIssuer(ProtocolVersion version) throws IOException {
    var config = credentials.server().requireClientCertificate(Credentials.roots()).build();
    try (var listener = new Listener();
        var client =
            Peer.GO.client(listener, Credentials.foreign().flags(), "--version", version.code())) {
      assertFails(CertificateProblem.UNKNOWN_ISSUER, () -> listener.echo(config));
      assertEquals("remote error: tls: unknown certificate authority", Report.nextFailure(client));
    }
  }

  @Test
  void serverRequiresClientCertificate() throws IOException {
    var config = credentials.server().requireClientCertificate(Credentials.roots()).build();
    try (var listener = new Listener();
        var client = Peer.GO.client(listener)) {
      assertFails(Incompatibility.CLIENT_CERTIFICATE_REQUIRED, () -> listener.echo(config));
      assertEquals("remote error: tls: certificate required", Report.nextFailure(client));
    }
  }

  @ParameterizedTest
  @EnumSource
  void serverNamesItsAuthoritiesAndAcceptsNoCertificate(ProtocolVersion version)
      throws IOException {
    var config = credentials.server().requestClientCertificate(Credentials.roots()).build();
    try (var listener = new Listener();
        var client = Peer.GO.client(listener, "--version", version.code())) {
      assertEquals(Optional.empty(), listener.echo(config).info().peerCredential());
      X500Principal root = Credentials.authority().certificate().getSubjectX500Principal();
      assertEquals(root, new X500Principal(Report.next(client).bytes("authority-0")));
    }
  }

  @ParameterizedTest
  @EnumSource
  void clientChoosesByTheServersAuthorities(ProtocolVersion version) throws IOException {
    var config =
        Credentials.client()
            .identity(Credentials.foreign().identity())
            .identity(credentials.identity())
            .build();
    try (var server =
        Peer.GO.server(credentials, "--version", version.code(), "--ca", Credentials.rootFile())) {
      var sent = Echo.expect(config, server.port()).info().localCredential().orElseThrow();
      assertEquals(credentials.leaf().publicKey(), sent.publicKey());
      assertNotEquals(0, server.report().number("peer-certificates"));
    }
  }

  @Test
  void serverChoosesByTheClientsAuthorities() throws IOException {
    var config = Credentials.foreign().server().identity(credentials.identity()).build();
    try (var listener = new Listener();
        var client = Console.openSslClient(listener, "-requestCAfile", Credentials.rootFile())) {
      var sent = Console.greet(listener, config, client).info().localCredential().orElseThrow();
      assertEquals(credentials.leaf().publicKey(), sent.publicKey());
    }
  }

  @Test
  void clientAnnouncesItsAuthorities() throws IOException {
    try (var server = Console.openSslServer(credentials.flags(), "-tlsextdebug")) {
      Console.greet(Credentials.client().announceAuthorities(true).build(), server);
      // OpenSSL refuses a list that it cannot parse.
      assertTrue(
          server.program().output().contains("\"certificate authorities\" (id=47)"),
          server.program()::output);
    }
  }

  @ParameterizedTest
  @EnumSource
  void serverStaples(ProtocolVersion version) throws IOException {
    var identity =
        credentials
            .identity()
            .withOcspResponse(HEX.parseHex(OCSP))
            .withSctList(HEX.parseHex(SCT_LIST));
    try (var listener = new Listener();
        var client = Peer.GO.client(listener, "--version", version.code())) {
      listener.echo(ServerConfig.builder().identity(identity).build());
      Report report = Report.next(client);
      assertEquals(OCSP, report.text("ocsp"));
      assertEquals(SCT, report.text("sct-0"));
    }
  }

  @ParameterizedTest
  @EnumSource
  void clientHandsStaplesToItsVerifier(ProtocolVersion version) throws IOException {
    var seen = new AtomicReference<Credential>();
    PeerVerifier verifier =
        claim -> {
          seen.set(claim.credential());
          return completedFuture(claim.credential().chain());
        };
    try (var server =
        Peer.GO.server(credentials, "--version", version.code(), "--ocsp", OCSP, "--sct", SCT)) {
      Echo.expect(ClientConfig.builder().verifier(verifier).build(), server.port());
      assertEquals(Optional.of(OCSP), seen.get().ocspResponse().map(HEX::formatHex));
      assertEquals(Optional.of(SCT_LIST), seen.get().sctList().map(HEX::formatHex));
    }
  }

  @Test
  void clientCompressesAndInflates() throws IOException {
    var zlib = new CountingZlib();
    var config =
        Credentials.client().identity(credentials.identity()).certificateCompression(zlib).build();
    try (var server = Peer.RUSTLS.server(credentials, "--ca", Credentials.rootFile())) {
      Echo.expect(config, server.port());
      assertEquals(1, server.report().number("inflated"));
      assertEquals(1, zlib.inflated);
    }
  }

  @Test
  void serverCompressesAndInflates() throws IOException {
    var zlib = new CountingZlib();
    var config =
        credentials
            .server()
            .requireClientCertificate(Credentials.roots())
            .certificateCompression(zlib)
            .build();
    try (var listener = new Listener();
        var client = Peer.RUSTLS.client(listener, credentials.flags())) {
      listener.echo(config);
      assertEquals(1, Report.next(client).number("inflated"));
      assertEquals(1, zlib.inflated);
    }
  }

  private static final class CountingZlib implements CertificateCompression {
    private final CertificateCompression zlib = CertificateCompression.zlib();
    int inflated;

    @Override
    public int code() {
      return zlib.code();
    }

    @Override
    public byte[] compress(byte[] message) {
      return zlib.compress(message);
    }

    @Override
    public void decompress(byte[] compressed, byte[] message) throws IOException {
      inflated++;
      zlib.decompress(compressed, message);
    }
  }
}
