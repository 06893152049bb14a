package org.mortisetls.core.internal.jsse;

import static java.util.Objects.requireNonNull;

import java.util.function.BiPredicate;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.NamedGroup;
import org.mortisetls.core.internal.handshake.KeyShareJudge;
import org.mortisetls.core.internal.transport.RecordTransport;

/** A connection that closes as SunJSSE's do, with user_canceled (RFC 8446 section 6.1). */
public final class JsseConnection {
  private static volatile @Nullable Function<Object, RecordTransport> transports;

  private final RecordTransport transport;

  /**
   * From now on, the connection also answers a close_notify that ends its handshake.
   *
   * @param connection a {@code TlsConnection}, whose package depends on this one
   */
  public JsseConnection(Object connection) {
    transport = requireNonNull(transports).apply(connection);
    transport.answerCloseDuringHandshake();
  }

  /** {@code TlsConnection} calls this, as it shows its transport to no other package. */
  public static void findTransportsBy(Function<Object, RecordTransport> finder) {
    transports = finder;
  }

  /** Lets the handshake use only those of the peer's key shares that {@code permits} accepts. */
  public void judgeKeySharesBy(BiPredicate<NamedGroup, byte[]> permits) {
    transport.engine().judgeKeySharesBy(new KeyShareJudge(permits));
  }

  /** Queues user_canceled and close_notify. A handshake goes on with what it still receives. */
  public void cancel() {
    transport.cancel();
  }

  public boolean isClosedByPeer() {
    return transport.isPeerClosed();
  }

  public boolean isCanceledByPeer() {
    return transport.isCanceledByPeer();
  }

  public boolean hasSentFinished() {
    return transport.hasSentFinished();
  }
}
