package org.mortisetls.ech;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mortisetls.ech.EchPeers.KEY;
import static org.mortisetls.ech.EchPeers.PUBLIC_NAME;
import static org.mortisetls.ech.EchPeers.assertAccepted;
import static org.mortisetls.ech.EchPeers.assertRejected;
import static org.mortisetls.ech.EchPeers.client;
import static org.mortisetls.ech.EchPeers.server;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import jdk.jfr.Recording;
import jdk.jfr.consumer.RecordingFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.ServerConfig;
import org.mortisetls.core.handshake.HandshakeEvent;
import org.mortisetls.core.testing.Link;
import org.mortisetls.core.testing.Peers;

/** Traces and events tell what became of a hidden hello. */
class EchDiagnosticsTest {
  private static final EchKey STALE = EchKey.generate(PUBLIC_NAME);

  /** Returns the name in each hello of a trace, by the hello's heading. */
  private static Map<String, String> namesByHello(List<String> trace) {
    Map<String, String> names = new HashMap<>();
    String heading = "";
    for (String line : trace) {
      if (line.matches(".*] (<<<|>>>) .*")) {
        heading = line.replaceAll(".*] |,.*", "");
      } else if (line.contains(" server_name: ")) {
        names.put(heading, line.replaceAll(".*: |\"", ""));
      }
    }
    return names;
  }

  @Test
  void bothSidesTraceTheInnerAndTheOuterHello() throws TlsException {
    List<String> sent = new ArrayList<>();
    List<String> received = new ArrayList<>();
    assertAccepted(Link.of(client(KEY).trace(sent::add), server(KEY).trace(received::add)));
    assertEquals(
        Map.of(">>> inner ClientHello", Peers.NAME, ">>> ClientHello", PUBLIC_NAME),
        namesByHello(sent));
    assertEquals(
        Map.of("<<< inner ClientHello", Peers.NAME, "<<< ClientHello", PUBLIC_NAME),
        namesByHello(received));
    for (List<String> trace : List.of(sent, received)) {
      String text = String.join("\n", trace);
      assertTrue(text.contains("encrypted_client_hello: ") && !text.contains("malformed"), text);
    }
  }

  @Test
  void aServerWithoutTheKeyTracesOnlyTheOuterHello() throws TlsException {
    List<String> received = new ArrayList<>();
    assertRejected(Link.of(client(STALE), server(KEY).trace(received::add)));
    assertEquals(Map.of("<<< ClientHello", PUBLIC_NAME), namesByHello(received));
  }

  @Test
  void listenersAndRecordingsGetTheStatus(@TempDir Path folder) throws IOException {
    List<HandshakeEvent> heard = new ArrayList<>();
    ServerConfig.Builder server = server(KEY).listener(heard::add);
    Path file = folder.resolve("handshakes.jfr");
    try (Recording recording = new Recording()) {
      recording.start();
      assertAccepted(Link.of(client(KEY).listener(heard::add), server));
      assertRejected(Link.of(client(STALE).listener(heard::add), server));
      recording.dump(file);
    }
    List<String> expected = List.of("ACCEPTED", "ACCEPTED", "REJECTED", "REJECTED");
    assertEquals(
        expected,
        heard.stream().map(event -> Ech.status(event.info().orElseThrow()).name()).toList());
    assertEquals(
        expected,
        RecordingFile.readAllEvents(file).stream()
            .filter(event -> event.getEventType().getName().equals("mortise.Handshake"))
            .map(event -> String.valueOf(event.getString("innerHello")))
            .sorted()
            .toList());
  }
}
