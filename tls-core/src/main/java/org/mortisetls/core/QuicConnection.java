package org.mortisetls.core;

import java.nio.ByteBuffer;
import java.util.Optional;
import org.mortisetls.api.ProtocolVersion;
import org.mortisetls.api.error.ConfigException;
import org.mortisetls.api.error.Misbehavior;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.internal.handshake.Settings;
import org.mortisetls.core.internal.transport.QuicTransport;
import org.mortisetls.core.quic.EncryptionLevel;
import org.mortisetls.core.quic.QuicEvent;

/**
 * The TLS side of a QUIC version 1 connection (RFC 9001). One thread uses it at a time. After each
 * call, {@link #poll} until nothing is left.
 *
 * <p>A failure's QUIC error code is {@code 0x100} plus its alert's code, but {@code 0x0a} for
 * {@link Misbehavior#QUIC_VIOLATION} and {@link Misbehavior#MESSAGE_SPANS_KEY_CHANGE}.
 */
public final class QuicConnection extends Endpoint {
  private final QuicTransport transport;

  QuicConnection(QuicTransport transport) {
    super(transport.engine());
    this.transport = transport;
  }

  static void requireTls13(Settings settings) {
    if (!settings.speaks(ProtocolVersion.TLS_1_3)) {
      throw new ConfigException("QUIC needs TLS 1.3");
    }
  }

  /**
   * Takes the in-order bytes of CRYPTO frames. It takes all of them unless the handshake pauses;
   * when the {@link #pause()} is over, call again with what is left, even if that is nothing.
   */
  public void receive(EncryptionLevel level, ByteBuffer data) throws TlsException {
    transport.receive(level, data);
  }

  /** Returns the level whose bytes TLS waits for. Bytes of a later level wait with QUIC. */
  public EncryptionLevel readLevel() {
    return transport.readLevel();
  }

  /** Removes the next bytes to send or keys to install. */
  public Optional<QuicEvent> poll() {
    return transport.poll();
  }

  /**
   * Returns the peer's transport parameters, which are authentic once {@link #isEstablished()}. A
   * client that offers 0-RTT starts with those of the resumed session.
   */
  public Optional<byte[]> peerTransportParameters() {
    return engine.peerTransportParameters().map(byte[]::clone);
  }
}
