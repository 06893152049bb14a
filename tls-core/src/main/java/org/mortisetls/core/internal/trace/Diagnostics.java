package org.mortisetls.core.internal.trace;

import java.lang.System.Logger.Level;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.error.Alert;
import org.mortisetls.api.error.AlertReceivedException;
import org.mortisetls.api.error.Interruption;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.handshake.ConnectionInfo;
import org.mortisetls.core.handshake.HandshakeEvent;
import org.mortisetls.core.handshake.HandshakeListener;
import org.mortisetls.core.internal.spi.ClientHello;
import org.mortisetls.core.internal.spi.MessageType;
import org.mortisetls.core.internal.spi.Role;
import org.mortisetls.core.trust.ServerName;

/**
 * All that one connection tells people: its trace, why a peer ended it, and how its handshake
 * ended.
 */
public final class Diagnostics {
  private static final System.Logger LOG = System.getLogger("org.mortisetls");

  /**
   * A small runtime may lack Flight Recorder, and then {@link FlightRecording} must not be loaded.
   */
  private static final boolean HAS_FLIGHT_RECORDER =
      ModuleLayer.boot()
          .findModule("jdk.jfr")
          .filter(Diagnostics.class.getModule()::canRead)
          .isPresent();

  /** The observers that a config has. */
  public record Observers(
      @Nullable Consumer<String> trace, @Nullable HandshakeListener listener, Names names) {}

  private record Event(
      long connectionId,
      boolean isClient,
      Optional<ServerName> serverName,
      Duration duration,
      Optional<ConnectionInfo> info,
      Optional<TlsException> failure)
      implements HandshakeEvent {}

  private final Role role;
  private final Trace trace;
  private final AtomicBoolean ended = new AtomicBoolean();
  private volatile @Nullable HandshakeListener listener;
  private volatile @Nullable ServerName serverName;
  private volatile @Nullable ClientHello ownHello;
  private volatile @Nullable Consumer<HandshakeEvent> recording;
  private volatile long startNanos;

  public Diagnostics(Role role) {
    this.role = role;
    this.trace = new Trace(role);
    begin();
  }

  public void configure(Observers observers) {
    trace.configure(observers.trace(), observers.names());
    listener = observers.listener();
  }

  /** Starts the clock. A server starts it again when the hello arrives. */
  public void begin() {
    startNanos = System.nanoTime();
    recording = HAS_FLIGHT_RECORDER ? FlightRecording.begin() : null;
  }

  public Trace trace() {
    return trace;
  }

  /** Notes the name that the client wants. */
  public void wanted(@Nullable ServerName name) {
    serverName = name;
  }

  /** Notes what a client offers, to explain an alert by it. */
  public void offered(ClientHello hello) {
    ownHello = hello;
  }

  public AlertReceivedException alertReceived(
      Alert alert, @Nullable MessageType awaited, @Nullable ConnectionInfo info) {
    AlertMeaning meaning = meaning(awaited, info);
    return new AlertReceivedException(alert, meaning.followsOnlyOurHello(), meaning.ofAlert(alert));
  }

  /**
   * Describes a handshake that the peer has left.
   *
   * @param notified whether the peer sent close_notify
   * @param canceled whether it sent user_canceled before that
   */
  public TlsException closedDuringHandshake(
      boolean notified,
      boolean canceled,
      @Nullable MessageType awaited,
      @Nullable ConnectionInfo info) {
    String how = notified ? "the peer sent close_notify" : "the transport ended";
    if (awaited != null) {
      AlertMeaning meaning = meaning(awaited, info);
      how += " " + (canceled ? meaning.ofCancellation() : meaning.ofClose(notified));
    }
    return new TlsException(Interruption.CLOSED_DURING_HANDSHAKE, how);
  }

  private AlertMeaning meaning(@Nullable MessageType awaited, @Nullable ConnectionInfo info) {
    return new AlertMeaning(role, awaited, serverName, ownHello, info, trace.names());
  }

  public void completed(ConnectionInfo info) {
    ownHello = null;
    LOG.log(Level.DEBUG, () -> role + " connected: " + info + idInWords());
    trace.note(() -> "connected: " + info);
    report(info, null);
  }

  /** Takes any failure. Only one during the handshake is an event. */
  public void failed(TlsException failure, @Nullable ConnectionInfo info) {
    LOG.log(Level.DEBUG, () -> role + " failed: " + failure.getMessage() + idInWords());
    trace.note(
        () ->
            "failed: "
                + failure.summary()
                + failure
                    .reason()
                    .alert()
                    .map(alert -> "; we answer with the alert " + alert)
                    .orElse(""));
    report(info, failure);
  }

  private String idInWords() {
    return " (connection " + trace.id() + ")";
  }

  private void report(@Nullable ConnectionInfo info, @Nullable TlsException failure) {
    HandshakeListener heard = listener;
    Consumer<HandshakeEvent> recorded = recording;
    recording = null;
    if (ended.getAndSet(true) || (heard == null && recorded == null)) {
      return;
    }
    Event event =
        new Event(
            trace.id(),
            role == Role.CLIENT,
            Optional.ofNullable(serverName),
            Duration.ofNanos(System.nanoTime() - startNanos),
            Optional.ofNullable(info),
            Optional.ofNullable(failure));
    if (recorded != null) {
      recorded.accept(event);
    }
    try {
      if (heard != null) {
        heard.handshakeEnded(event);
      }
    } catch (RuntimeException e) {
      LOG.log(Level.WARNING, "the handshake listener failed", e);
    }
  }
}
