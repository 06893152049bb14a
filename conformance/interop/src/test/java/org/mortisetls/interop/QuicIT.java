package org.mortisetls.interop;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.DataInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.mortisetls.api.CipherSuite;
import org.mortisetls.api.ProtocolVersion;
import org.mortisetls.core.QuicConnection;
import org.mortisetls.core.handshake.EarlyDataStatus;
import org.mortisetls.core.quic.EncryptionLevel;
import org.mortisetls.core.quic.PacketKeys;
import org.mortisetls.core.quic.QuicEvent;
import org.mortisetls.core.quic.QuicOptions;
import org.mortisetls.core.quic.QuicVersion;
import org.mortisetls.interop.harness.Loopback;
import org.mortisetls.interop.harness.Report;

/** The QUIC interface, over the peers' framing: a level, a 16-bit length and handshake bytes. */
class QuicIT {
  private static final String OURS = "0f00";
  private static final String THEIRS = "040480100000";

  private final Credentials credentials = Credentials.usual();

  static Stream<Arguments> peersAndSuites() {
    return Stream.of(Peer.values())
        .flatMap(
            peer ->
                CipherSuite.standard().stream()
                    .filter(suite -> suite.version() == ProtocolVersion.TLS_1_3)
                    .map(suite -> Arguments.of(peer, suite)));
  }

  @ParameterizedTest
  @MethodSource("peersAndSuites")
  void client(Peer peer, CipherSuite suite) throws IOException {
    var config =
        Credentials.client()
            .cipherSuites(suite)
            .applicationProtocols("h3")
            .enableEarlyData()
            .build();
    try (var server = peer.server(credentials, "--quic", THEIRS, "--alpn", "h3", "--early-data")) {
      for (boolean resumed : List.of(false, true)) {
        var ours = new Handshake(config.newQuicConnection(Credentials.NAME, options()), false);
        ours.run(Loopback.connect(server.port()));
        ours.assertAgrees(peer, server.report(), resumed);
      }
    }
  }

  @ParameterizedTest
  @MethodSource("peersAndSuites")
  void server(Peer peer, CipherSuite suite) throws IOException {
    var config =
        credentials
            .server()
            .cipherSuites(suite)
            .applicationProtocols("h3")
            .enableEarlyData(1000)
            .build();
    try (var listener = new Listener();
        var client =
            peer.client(
                listener, "--quic", THEIRS, "--alpn", "h3", "--early-data", "--connections", 2)) {
      for (boolean resumed : List.of(false, true)) {
        var ours = new Handshake(config.newQuicConnection(options()), true);
        ours.run(listener.accept());
        ours.assertAgrees(peer, Report.next(client), resumed);
      }
    }
  }

  @Test
  void version2WithRustls() throws IOException {
    QuicOptions options = options().withVersion(QuicVersion.V2);
    List<String> flags = List.of("--quic", THEIRS, "--quic-v2", "--alpn", "h3");
    try (var server = Peer.RUSTLS.server(credentials, flags)) {
      var ours =
          new Handshake(
              Credentials.client()
                  .applicationProtocols("h3")
                  .build()
                  .newQuicConnection(Credentials.NAME, options),
              false);
      ours.run(Loopback.connect(server.port()));
      ours.assertAgrees(Peer.RUSTLS, server.report(), false);
    }
    try (var listener = new Listener();
        var client = Peer.RUSTLS.client(listener, flags)) {
      var ours =
          new Handshake(
              credentials.server().applicationProtocols("h3").build().newQuicConnection(options),
              true);
      ours.run(listener.accept());
      ours.assertAgrees(Peer.RUSTLS, Report.next(client), false);
    }
  }

  private static QuicOptions options() {
    return QuicOptions.of(HexFormat.of().parseHex(OURS));
  }

  private static final class Handshake {
    private static final List<EncryptionLevel> LEVELS =
        List.of(
            EncryptionLevel.INITIAL,
            EncryptionLevel.EARLY_DATA,
            EncryptionLevel.HANDSHAKE,
            EncryptionLevel.APPLICATION);
    private static final List<String> NAMES =
        List.of("initial", "early", "handshake", "application");

    private final QuicConnection connection;
    private final boolean isServer;
    private final Map<String, PacketKeys> readKeys = new HashMap<>();
    private final Map<String, PacketKeys> writeKeys = new HashMap<>();

    Handshake(QuicConnection connection, boolean isServer) {
      this.connection = connection;
      this.isServer = isServer;
    }

    /** The server closes once it has sent its tickets, and the client reads until then. */
    void run(Socket socket) throws IOException {
      try (socket) {
        var in = new DataInputStream(socket.getInputStream());
        drain(socket.getOutputStream());
        for (int level; !(isServer && connection.isEstablished()) && (level = in.read()) >= 0; ) {
          connection.receive(
              LEVELS.get(level), ByteBuffer.wrap(in.readNBytes(in.readUnsignedShort())));
          drain(socket.getOutputStream());
        }
      }
    }

    private void drain(OutputStream out) throws IOException {
      for (var next = connection.poll(); next.isPresent(); next = connection.poll()) {
        if (next.get() instanceof QuicEvent.Send send) {
          int length = send.data().remaining();
          out.write(
              ByteBuffer.allocate(3 + length)
                  .put((byte) LEVELS.indexOf(send.level()))
                  .putShort((short) length)
                  .put(send.data())
                  .array());
        } else if (next.get() instanceof QuicEvent.ReadKeys read) {
          readKeys.put(NAMES.get(LEVELS.indexOf(read.level())), read.keys());
        } else if (next.get() instanceof QuicEvent.WriteKeys write) {
          writeKeys.put(NAMES.get(LEVELS.indexOf(write.level())), write.keys());
        }
      }
    }

    void assertAgrees(Peer peer, Report theirs, boolean resumed) throws IOException {
      assertEquals(resumed, theirs.is("resumed"));
      assertEquals(
          resumed ? EarlyDataStatus.ACCEPTED : EarlyDataStatus.NOT_OFFERED,
          connection.earlyDataStatus());
      assertEquals(OURS, theirs.text("parameters"));
      assertEquals(
          THEIRS, HexFormat.of().formatHex(connection.peerTransportParameters().orElseThrow()));
      assertEquals(resumed ? 5 : 4, readKeys.size() + writeKeys.size());
      if (peer == Peer.GO) {
        readKeys.forEach(
            (level, keys) ->
                assertArrayEquals(
                    theirs.bytes("write-secret-" + level), keys.trafficSecret().exposeSecret()));
        writeKeys.forEach(
            (level, keys) ->
                assertArrayEquals(
                    theirs.bytes("read-secret-" + level), keys.trafficSecret().exposeSecret()));
        return;
      }
      assertOpens(readKeys.get("handshake"), theirs.bytes("packet-handshake"));
      assertOpens(readKeys.get("application"), theirs.bytes("packet-application"));
      assertOpens(readKeys.get("application").next(), theirs.bytes("packet-updated"));
      if (resumed) {
        assertOpens((isServer ? readKeys : writeKeys).get("early"), theirs.bytes("packet-early"));
      }
    }

    /** RFC 9001 section 5.4.1, for a short header with a four-byte packet number. */
    private static void assertOpens(PacketKeys keys, byte[] packet) throws IOException {
      byte[] mask = keys.headerMask(Arrays.copyOfRange(packet, 5, 21));
      mask[0] &= 0x1f;
      byte[] header = new byte[5];
      for (int i = 0; i < header.length; i++) {
        header[i] = (byte) (packet[i] ^ mask[i]);
      }
      assertArrayEquals(new byte[] {0x43, 0, 0, 0, 7}, header);
      ByteBuffer payload = ByteBuffer.wrap(packet).position(header.length);
      assertDoesNotThrow(() -> keys.open(7, header, payload));
      assertEquals("a packet", StandardCharsets.US_ASCII.decode(payload).toString());
    }
  }
}
