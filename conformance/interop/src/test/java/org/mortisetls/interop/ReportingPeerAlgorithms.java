package org.mortisetls.interop;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import org.mortisetls.core.ClientConfig;
import org.mortisetls.core.ServerConfig;
import org.mortisetls.core.TlsConnection;
import org.mortisetls.core.handshake.ConnectionInfo;
import org.mortisetls.interop.harness.Report;

/** The algorithms against a peer that says what it negotiated and exported. */
abstract class ReportingPeerAlgorithms extends Algorithms {
  private final Peer peer;

  ReportingPeerAlgorithms(Peer peer) {
    this.peer = peer;
  }

  @Override
  ConnectionInfo asClient(ClientConfig config, Credentials theirs) throws IOException {
    try (var server = peer.server(theirs, "--ca", Credentials.rootFile())) {
      return agreed(Echo.expect(config, server.port()), server.report());
    }
  }

  @Override
  ConnectionInfo asServer(ServerConfig config, Credentials theirs) throws IOException {
    try (var listener = new Listener();
        var client = peer.client(listener, theirs.flags())) {
      return agreed(listener.echo(config), Report.next(client));
    }
  }

  private static ConnectionInfo agreed(TlsConnection ours, Report theirs) {
    ConnectionInfo info = ours.info();
    assertEquals(info.version().code(), theirs.number("version"));
    assertEquals(info.cipherSuite().code(), theirs.number("suite"));
    assertEquals(info.group().orElseThrow().code(), theirs.number("group"));
    assertNotEquals(0, theirs.number("peer-certificates"));
    byte[] context = "context".getBytes(StandardCharsets.US_ASCII);
    assertArrayEquals(
        theirs.bytes("exporter"),
        ours.exportKeyingMaterial("EXPERIMENTAL interop", context, 32).exposeSecret());
    return info;
  }
}
