package org.mortisetls.interop;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.mortisetls.api.CipherSuite;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.api.ProtocolVersion;
import org.mortisetls.core.TlsStream;
import org.mortisetls.core.handshake.ExtractedKeys;
import org.mortisetls.core.handshake.RecordKeys;
import org.mortisetls.interop.harness.Program;
import org.mortisetls.interop.harness.Report;

/** The record layer: bulk data, key updates, sizes, padding and exported keys. */
class RecordsIT {
  private static final int BULK = 4 << 20;
  private static final int LIMIT = 600;

  private final Credentials credentials = Credentials.usual();

  @ParameterizedTest
  @MethodSource("org.mortisetls.interop.Peer#withEachVersion")
  void bulkDataSurvivesHalfClose(Peer peer, ProtocolVersion version) throws IOException {
    try (var server = peer.server(credentials);
        var listener = new Listener();
        var client = peer.client(listener, "--size", BULK)) {
      Echo.expect(
          Echo.connect(Credentials.client().versions(version).build(), server.port()), BULK);
      listener.echo(credentials.server().versions(version).build());
      assertEquals(BULK, server.report().number("echoed"));
      assertEquals(BULK, Report.next(client).number("echoed"));
    }
  }

  @Test
  void clientUpdatesKeys() throws IOException {
    try (var server = Console.openSslServer(credentials.flags(), "-msg");
        var tls = Echo.connect(Credentials.client().build(), server.port())) {
      updateBothWays(tls, server.program());
    }
  }

  @Test
  void serverUpdatesKeys() throws IOException {
    try (var listener = new Listener();
        var client = Console.openSslClient(listener, "-msg");
        var tls = listener.accept(credentials.server().build())) {
      updateBothWays(tls, client);
    }
  }

  private static void updateBothWays(TlsStream tls, Program openSsl) throws IOException {
    tls.updateKeys();
    openSsl.await("^<<< .*KeyUpdate");
    Console.greet(tls, openSsl);
    openSsl.send("K\n");
    openSsl.await("^>>> .*KeyUpdate\n +18 00 00 01 01");
    Console.greet(tls, openSsl);
    // We had not read the request when the last greeting went out; the answer precedes this one.
    Console.greet(tls, openSsl);
    assertEquals(
        1,
        openSsl.output().split("<<< .*KeyUpdate\n +18 00 00 01 00", -1).length - 1,
        openSsl::output);
  }

  @Test
  void paddingPassesBothWays() throws IOException {
    var flags = List.of("-msg", "-record_padding", "512");
    try (var server = Console.openSslServer(credentials.flags(), flags);
        var listener = new Listener();
        var client = Console.openSslClient(listener, flags)) {
      Console.greet(Credentials.client().padRecordsTo(1024).build(), server);
      Console.greet(listener, credentials.server().padRecordsTo(1024).build(), client);
      for (Program openSsl : List.of(server.program(), client)) {
        assertTrue(openSsl.output().contains("17 03 03 04 10"), "our 1024 bytes and a tag");
        assertTrue(openSsl.output().contains("17 03 03 02 10"), "its 512 bytes and a tag");
      }
    }
  }

  @Test
  void largestRecordIsKept() throws IOException {
    try (var server = Console.gnuTlsServer("NORMAL", credentials.flags())) {
      Echo.expect(
          Echo.connect(Credentials.client().maxRecordSize(LIMIT).build(), server.port()),
          10 * LIMIT);
      assertEquals(
          LIMIT - 5 - 1 - 16,
          server.report().number("largest-record"),
          "less header, type and tag");
    }
  }

  /** Each side ends the connection with record_overflow if the other exceeds its limit. */
  @ParameterizedTest
  @EnumSource
  void clientKeepsAndSetsRecordSizeLimit(ProtocolVersion version) throws IOException {
    try (var server =
        Console.gnuTlsServer(
            Console.gnuTlsPriority(version), credentials.flags(), "--record-size", 2 * LIMIT)) {
      Echo.expect(
          Echo.connect(Credentials.client().recordSizeLimit(LIMIT).build(), server.port()),
          10 * LIMIT);
      assertEquals(2 * LIMIT, server.report().number("largest-record"));
    }
  }

  @ParameterizedTest
  @EnumSource
  void serverKeepsAndSetsRecordSizeLimit(ProtocolVersion version) throws IOException {
    String line = "x".repeat(3 * LIMIT) + "\n";
    try (var listener = new Listener();
        var client =
            Console.gnuTlsClient(
                listener, Console.gnuTlsPriority(version), "--recordsize", 2 * LIMIT);
        var tls = listener.accept(credentials.server().recordSizeLimit(LIMIT).build())) {
      tls.output().write(line.getBytes(StandardCharsets.US_ASCII));
      client.await(line);
      client.send(line);
      int first = tls.input().read(new byte[line.length()]);
      assertEquals(version == ProtocolVersion.TLS_1_3 ? LIMIT - 1 : LIMIT, first);
    }
  }

  @ParameterizedTest
  @MethodSource("org.mortisetls.api.CipherSuite#standard")
  void extractedKeysMirrorThoseOfRustls(CipherSuite suite) throws IOException {
    var own =
        suite.serverKey() == CipherSuite.ServerKey.RSA
            ? Credentials.of(KeyAlgorithm.RSA)
            : credentials;
    var config = own.server().cipherSuites(suite).dangerousAllowKeyExtraction().build();
    try (var listener = new Listener();
        var client = Peer.RUSTLS.client(listener, "--extract-keys");
        var tls = listener.accept(config)) {
      tls.output().write(tls.input().read());
      ExtractedKeys keys = tls.connection().dangerousExtractKeys();
      Report report = Report.next(client);
      assertMirrors(suite, keys.sending(), report, "read");
      assertMirrors(suite, keys.receiving(), report, "write");
    }
  }

  private static void assertMirrors(
      CipherSuite suite, RecordKeys ours, Report theirs, String direction) {
    assertArrayEquals(theirs.bytes(direction + "-key"), ours.key().exposeSecret());
    assertEquals(theirs.number(direction + "-sequence"), ours.sequenceNumber());
    // With AES-GCM under TLS 1.2, the sender chooses the rest of each nonce.
    int fixed = suite.version() == ProtocolVersion.TLS_1_2 && suite.name().contains("GCM") ? 4 : 12;
    assertArrayEquals(
        Arrays.copyOf(theirs.bytes(direction + "-iv"), fixed),
        Arrays.copyOf(ours.iv().exposeSecret(), fixed));
  }
}
