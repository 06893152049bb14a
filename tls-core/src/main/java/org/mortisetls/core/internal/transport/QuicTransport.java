package org.mortisetls.core.internal.transport;

import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.ProtocolVersion;
import org.mortisetls.api.error.Alert;
import org.mortisetls.api.error.Misbehavior;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.handshake.EarlyDataStatus;
import org.mortisetls.core.internal.handshake.Engine;
import org.mortisetls.core.internal.handshake.FloodGuard;
import org.mortisetls.core.internal.handshake.QuicParameters;
import org.mortisetls.core.internal.handshake.Settings;
import org.mortisetls.core.internal.handshake.Transport;
import org.mortisetls.core.internal.record.RecordLayer;
import org.mortisetls.core.internal.schedule.Epoch;
import org.mortisetls.core.internal.schedule.TrafficSecret;
import org.mortisetls.core.internal.spi.Message;
import org.mortisetls.core.internal.spi.Role;
import org.mortisetls.core.quic.EncryptionLevel;
import org.mortisetls.core.quic.PacketKeys;
import org.mortisetls.core.quic.QuicEvent;
import org.mortisetls.core.quic.QuicOptions;

/** Carries a handshake as events for a QUIC stack (RFC 9001 section 4.1). */
public final class QuicTransport implements Transport {
  /** Bytes are taken in steps, so that an oversized message is refused before it is buffered. */
  private static final int STEP = 16 * 1024;

  private final Engine engine;
  private final FloodGuard floods = new FloodGuard();
  private volatile EarlyDataStatus earlyDataStatus = EarlyDataStatus.NOT_OFFERED;
  private final QuicParameters parameters;
  private final Deque<QuicEvent> events = new ArrayDeque<>();
  private EncryptionLevel readLevel = EncryptionLevel.INITIAL;
  private EncryptionLevel writeLevel = EncryptionLevel.INITIAL;

  public QuicTransport(Role role, QuicOptions options) {
    this.engine = new Engine(role, this);
    this.parameters = new QuicParameters(options);
  }

  public Engine engine() {
    return engine;
  }

  public Optional<QuicEvent> poll() {
    return Optional.ofNullable(events.poll());
  }

  public EncryptionLevel readLevel() {
    return readLevel;
  }

  public void negotiate(QuicOptions negotiated) {
    if (readLevel != EncryptionLevel.INITIAL || writeLevel != EncryptionLevel.INITIAL) {
      throw new IllegalStateException("the version cannot change once there are Handshake keys");
    }
    parameters.negotiate(negotiated);
  }

  public void receive(EncryptionLevel level, ByteBuffer data) throws TlsException {
    try {
      floods.refill(); // QUIC's own flow control stands in for application data.
      engine.advance();
      while (data.hasRemaining() && !engine.isPaused()) {
        if (level != readLevel) { // RFC 9001 sections 4.1.3 and 8.3
          throw new TlsException(
              Misbehavior.QUIC_VIOLATION,
              "handshake bytes at level " + level + " while reading " + readLevel);
        }
        int length = Math.min(STEP, data.remaining());
        engine.append(data, data.position(), length);
        data.position(data.position() + length);
        engine.advance();
      }
    } catch (Throwable e) {
      throw engine.fail(e);
    }
  }

  /** The limits of a config are about records, which QUIC does not have. */
  @Override
  public void configure(Settings settings) {}

  @Override
  public void selectVersion(ProtocolVersion version) {}

  @Override
  public void send(Message message) {
    engine.diagnostics().trace().sent(message);
    events.add(new QuicEvent.Send(writeLevel, ByteBuffer.wrap(message.encoded().clone())));
  }

  @Override
  public void readWith(TrafficSecret secret) {
    events.add(new QuicEvent.ReadKeys(level(secret), keys(secret)));
    if (secret.epoch() != Epoch.EARLY_DATA) {
      readLevel = level(secret);
    }
  }

  @Override
  public void writeWith(TrafficSecret secret) {
    events.add(new QuicEvent.WriteKeys(level(secret), keys(secret)));
    if (secret.epoch() != Epoch.EARLY_DATA) {
      writeLevel = level(secret);
    }
  }

  private PacketKeys keys(TrafficSecret secret) {
    return PacketKeys.of(
        secret.epoch() == Epoch.EARLY_DATA
            ? parameters.originalVersion()
            : parameters.own().version(),
        secret.suite().provider(),
        secret.suite().id(),
        secret.secret());
  }

  private static EncryptionLevel level(TrafficSecret secret) {
    return switch (secret.epoch()) {
      case EARLY_DATA -> EncryptionLevel.EARLY_DATA;
      case HANDSHAKE -> EncryptionLevel.HANDSHAKE;
      case APPLICATION -> EncryptionLevel.APPLICATION;
    };
  }

  /** QUIC sends the alert itself, as an error code. It may still need the keys in the queue. */
  @Override
  public void abort(@Nullable Alert alert) {}

  @Override
  public Optional<RecordLayer> records() {
    return Optional.empty();
  }

  @Override
  public Optional<QuicParameters> quic() {
    return Optional.of(parameters);
  }

  @Override
  public FloodGuard floods() {
    return floods;
  }

  @Override
  public EarlyDataStatus earlyDataStatus() {
    return earlyDataStatus;
  }

  @Override
  public void reportEarlyData(EarlyDataStatus status) {
    earlyDataStatus = status;
  }

  /** QUIC limits 0-RTT data by its own flow control (RFC 9001 section 4.6.1). */
  @Override
  public void acceptEarlyData(long maxBytes) {
    earlyDataStatus = EarlyDataStatus.ACCEPTED;
  }

  @Override
  public long bytesReceived() {
    return 0;
  }
}
