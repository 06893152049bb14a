package org.mortisetls.core.internal.trace;

import java.util.function.Consumer;
import jdk.jfr.Category;
import jdk.jfr.Description;
import jdk.jfr.Event;
import jdk.jfr.FlightRecorder;
import jdk.jfr.Label;
import jdk.jfr.Name;
import jdk.jfr.StackTrace;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.NamedGroup;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.handshake.ConnectionInfo;
import org.mortisetls.core.handshake.HandshakeEvent;

/** Reports handshakes to Flight Recorder. This is the only class that needs the module jdk.jfr. */
final class FlightRecording {
  private FlightRecording() {}

  /** Returns what records the handshake that starts now, or null if nobody is recording. */
  static @Nullable Consumer<HandshakeEvent> begin() {
    // Loading an event class would start Flight Recorder, which takes a good part of a second.
    return FlightRecorder.isInitialized() ? RecordedHandshake.start() : null;
  }

  // Shading would rewrite a name that starts like our packages.
  @Name("mortise.Handshake")
  @Label("TLS Handshake")
  @Description("A handshake that has completed or failed")
  @Category("Mortise")
  @StackTrace(false)
  static final class RecordedHandshake extends Event {
    @Label("Connection Id")
    long connectionId;

    @Label("Client")
    boolean client;

    @Label("Server Name")
    @Nullable String serverName;

    @Label("Version")
    @Nullable String version;

    @Label("Cipher Suite")
    @Nullable String cipherSuite;

    @Label("Group")
    @Nullable String group;

    @Label("Post-Quantum")
    boolean postQuantum;

    @Label("Resumed")
    boolean resumed;

    @Label("Authentication")
    @Nullable String authentication;

    @Label("Application Protocol")
    @Nullable String applicationProtocol;

    @Label("Inner Hello")
    @Description("What became of a hidden ClientHello")
    @Nullable String innerHello;

    @Label("Failure Reason")
    @Nullable String reason;

    @Label("Failure")
    @Nullable String failure;

    static @Nullable Consumer<HandshakeEvent> start() {
      RecordedHandshake event = new RecordedHandshake();
      if (!event.isEnabled()) {
        return null;
      }
      event.begin();
      return event::record;
    }

    private void record(HandshakeEvent ended) {
      connectionId = ended.connectionId();
      client = ended.isClient();
      serverName = ended.serverName().map(Object::toString).orElse(null);
      ended.info().ifPresent(this::record);
      reason = ended.failure().map(cause -> cause.reason().name()).orElse(null);
      failure = ended.failure().map(TlsException::summary).orElse(null);
      commit();
    }

    private void record(ConnectionInfo info) {
      version = info.version().toString();
      cipherSuite = info.cipherSuite().name();
      group = info.group().map(NamedGroup::name).orElse(null);
      postQuantum = info.group().filter(NamedGroup::isPostQuantum).isPresent();
      resumed = info.isResumed();
      authentication = info.authentication().name();
      applicationProtocol = info.applicationProtocol().orElse(null);
      innerHello = info.detail(Enum.class).map(status -> status.name()).orElse(null);
    }
  }
}
