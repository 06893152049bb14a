package org.mortisetls.core;

import java.util.Optional;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.api.key.Secret;
import org.mortisetls.core.handshake.ConnectionInfo;
import org.mortisetls.core.handshake.EarlyDataStatus;
import org.mortisetls.core.handshake.KeyExporter;
import org.mortisetls.core.internal.handshake.Engine;
import org.mortisetls.core.internal.handshake.Established;
import org.mortisetls.core.internal.schedule.Exporter;

/**
 * One end of a handshake, over records or over QUIC. It does no I/O and starts no thread. A failure
 * is final: every later call that receives or sends throws the same {@link TlsException}.
 */
public abstract class Endpoint {
  private static final int LONGEST_LABEL = 249;

  final Engine engine;

  Endpoint(Engine engine) {
    this.engine = engine;
  }

  /**
   * Tells whether the handshake is complete: the peer is authenticated, and has confirmed the keys.
   */
  public final boolean isEstablished() {
    return engine.established() != null;
  }

  /**
   * Returns what the handshake agreed on.
   *
   * @throws IllegalStateException unless {@link #isEstablished()}
   */
  public final ConnectionInfo info() {
    return established().info();
  }

  /**
   * Returns what is agreed so far, for callbacks and for early data. Until {@link #isEstablished()}
   * an attacker may have chosen it.
   */
  public final Optional<ConnectionInfo> provisionalInfo() {
    return engine.info();
  }

  /**
   * Returns, while the handshake waits for a callback, a stage that completes when it need wait no
   * more. The next call that receives then goes on with it, on the caller's thread.
   */
  public final Optional<CompletionStage<?>> pause() {
    return engine.pause();
  }

  /** Returns what became of 0-RTT data. */
  public final EarlyDataStatus earlyDataStatus() {
    return engine.transport().earlyDataStatus();
  }

  /** Returns the failure that ended the connection, if one did. */
  public final Optional<TlsException> failure() {
    return engine.failure();
  }

  /** Ends the connection for a reason of the application's, with that reason's alert. */
  public final void abort(TlsException reason) {
    engine.fail(reason);
  }

  /**
   * Derives keying material that both sides share (RFC 8446 section 7.5, RFC 5705).
   *
   * @param context may be null; only TLS 1.2 tells that from an empty one
   * @throws IllegalStateException unless {@link #isEstablished()}, or after a failure, which wipes
   *     the secrets
   */
  public final Secret exportKeyingMaterial(String label, byte @Nullable [] context, int length) {
    return exporter().export(label, context, length);
  }

  /**
   * Returns {@link #exportKeyingMaterial} as an object that can outlive this connection.
   *
   * @throws IllegalStateException unless {@link #isEstablished()}
   */
  public final KeyExporter exporter() {
    return checked(established().exporter());
  }

  /**
   * Returns the early exporter (RFC 8446 section 7.5), while 0-RTT data is on offer or once it is
   * accepted. Like that data, what it derives is not forward secret.
   */
  public final Optional<KeyExporter> earlyExporter() {
    return earlyDataStatus() == EarlyDataStatus.REJECTED
        ? Optional.empty()
        : engine.secrets().earlyExporter().map(Endpoint::checked);
  }

  private static KeyExporter checked(Exporter exporter) {
    return (label, context, length) -> {
      if (label.length() > LONGEST_LABEL
          || label.chars().anyMatch(character -> character > 0xff)
          || length < 0) {
        throw new IllegalArgumentException(
            "a label is at most "
                + LONGEST_LABEL
                + " Latin-1 characters, and a length is not negative");
      }
      return exporter.export(label, context, length);
    };
  }

  final Established established() {
    Established established = engine.established();
    if (established == null) {
      throw new IllegalStateException("the handshake is not complete");
    }
    return established;
  }
}
