package org.mortisetls.core;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mortisetls.api.ProtocolVersion.TLS_1_2;
import static org.mortisetls.api.ProtocolVersion.TLS_1_3;
import static org.mortisetls.core.testing.Peers.client;
import static org.mortisetls.core.testing.Peers.server;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import jdk.jfr.Configuration;
import jdk.jfr.Recording;
import jdk.jfr.consumer.RecordedEvent;
import jdk.jfr.consumer.RecordingFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mortisetls.api.NamedGroup;
import org.mortisetls.api.error.Incompatibility;
import org.mortisetls.api.error.Interruption;
import org.mortisetls.api.error.LocalFailure;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.handshake.HandshakeEvent;
import org.mortisetls.core.testing.Link;
import org.mortisetls.core.testing.Peers;
import org.mortisetls.core.trust.ServerName;

class HandshakeEventsTest {
  private final List<HandshakeEvent> events = new ArrayList<>();

  @Test
  void theListenerHearsEachHandshakeOnce() throws TlsException {
    ClientConfig client = client().listener(events::add).build();
    ServerConfig server = server().listener(events::add).build();
    Link.of(client, server)
        .connect()
        .client
        .connection
        .abort(new TlsException(LocalFailure.INTERNAL_ERROR));
    Link.of(client, server).connect();
    assertEquals(
        List.of(true, false, true, false), events.stream().map(HandshakeEvent::isClient).toList());
    assertEquals(
        List.of(false, false, true, true),
        events.stream().map(event -> event.info().orElseThrow().isResumed()).toList());
    assertEquals(4, events.stream().map(HandshakeEvent::connectionId).distinct().count());
    assertTrue(
        events.stream()
            .allMatch(event -> event.failure().isEmpty() && event.duration().toNanos() > 0));
  }

  @Test
  void aFailureComesWithItsReasonAndTheName() throws TlsException {
    Link.of(
            client().groups(NamedGroup.SECP384R1).listener(events::add),
            server().groups(NamedGroup.X25519).listener(events::add))
        .pump();
    assertEquals(
        List.of(Incompatibility.NO_COMMON_GROUP, Interruption.ALERT_RECEIVED),
        events.stream().map(event -> event.failure().orElseThrow().reason()).toList());
    assertTrue(
        events.stream()
            .allMatch(event -> event.serverName().equals(Optional.of(ServerName.of(Peers.NAME)))));
  }

  @Test
  void aListenerThatThrowsCostsNoConnection() throws TlsException {
    Link.of(
            client()
                .listener(
                    event -> {
                      events.add(event);
                      throw new IllegalStateException("down");
                    }),
            server())
        .connect();
    assertEquals(1, events.size());
  }

  @Test
  void aDefaultRecordingHasTheEvents(@TempDir Path folder) throws Exception {
    Path file = folder.resolve("handshakes.jfr");
    try (Recording recording = new Recording(Configuration.getConfiguration("default"))) {
      recording.start();
      Link.of(client(), server()).connect();
      Link.of(client(TLS_1_2), server().versions(TLS_1_3)).pump();
      recording.dump(file);
    }
    List<RecordedEvent> recorded =
        RecordingFile.readAllEvents(file).stream()
            .filter(event -> event.getEventType().getCategoryNames().equals(List.of("Mortise")))
            .toList();
    assertEquals(
        List.of(
            "TLSv1.3 X25519MLKEM768 true null",
            "TLSv1.3 X25519MLKEM768 true null",
            "null null false ALERT_RECEIVED",
            "null null false NO_COMMON_VERSION"),
        recorded.stream()
            .map(
                event ->
                    Stream.of("version", "group", "postQuantum", "reason")
                        .map(field -> Objects.toString(event.getValue(field)))
                        .collect(Collectors.joining(" ")))
            .sorted()
            .toList());
    assertTrue(
        recorded.stream().allMatch(event -> event.getString("serverName").equals(Peers.NAME)));
  }
}
