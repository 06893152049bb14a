package org.mortisetls.core.internal.handshake;

import static java.util.Objects.requireNonNull;

import java.lang.System.Logger.Level;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.ProtocolVersion;
import org.mortisetls.api.error.AlertReceivedException;
import org.mortisetls.api.error.LocalFailure;
import org.mortisetls.api.error.Misbehavior;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.api.key.Secret;
import org.mortisetls.core.handshake.ConnectionInfo;
import org.mortisetls.core.handshake.EarlyDataStatus;
import org.mortisetls.core.internal.wire.Message;
import org.mortisetls.core.internal.wire.MessageAssembler;
import org.mortisetls.core.internal.wire.MessageType;

/**
 * Feeds messages to the current state, and keeps the connection's one failure. The receiving half
 * drives it; the volatile fields are what the sending half may read.
 */
public final class Engine {
  private static final System.Logger LOG = System.getLogger("org.mortisetls");

  /** Makes the first state. */
  public interface Start {
    State on(Engine engine) throws TlsException;
  }

  private final Role role;
  private final Channel channel;
  private final MessageAssembler assembler = new MessageAssembler();
  private final FloodGuard floods = new FloodGuard();
  private final List<Runnable> wipers = new ArrayList<>();
  private final List<Secret> lasting = new ArrayList<>(2);

  private volatile @Nullable State state;
  private volatile @Nullable TlsException failure;
  private volatile @Nullable ConnectionInfo terms;
  private volatile boolean writableEarly;
  private volatile EarlyDataStatus earlyData = EarlyDataStatus.NOT_OFFERED;
  private volatile byte @Nullable [] peerTransportParameters;
  private volatile boolean keyExtraction;
  private @Nullable ProtocolVersion version;
  private @Nullable Runnable eviction;
  private boolean helloExchanged;
  private int helloBytes;
  private long earlyDataLimit;

  public Engine(Role role, Channel channel) {
    this.role = role;
    this.channel = channel;
    this.helloExchanged = role == Role.CLIENT;
  }

  public void start(Start start) throws TlsException {
    try {
      state = start.on(this);
    } catch (Throwable e) {
      throw fail(e);
    }
  }

  public void listen(State.Expecting first) {
    state = first;
  }

  public void configure(Settings settings) {
    Settings.Limits limits = settings.limits();
    assembler.limitTo(limits.handshakeMessage());
    keyExtraction = settings.keyExtraction();
    floods.limitKeyUpdates(limits.keyUpdates());
    channel
        .records()
        .ifPresent(
            records -> {
              records.writer().shape(limits.sentRecord(), limits.paddingBlock());
              records.writer().limitKeys(limits.keys());
              records.reader().limitKeys(limits.keys());
            });
  }

  public void append(ByteBuffer fragment, int offset, int length) {
    assembler.append(fragment, offset, length);
  }

  /** Runs states until one lacks its message or its callback, and tells whether any ran. */
  public boolean advance() throws TlsException {
    for (boolean moved = false; ; moved = true) {
      checkFailure();
      if (state instanceof Paused paused) {
        if (!paused.over().isDone()) {
          return moved;
        }
        enter(paused.resume());
      } else {
        Message message = assembler.next();
        if (message == null) {
          return moved;
        }
        deliver(message);
      }
    }
  }

  public void deliver(Message message) throws TlsException {
    helloExchanged = true;
    if (state instanceof State.Expecting expecting) {
      if (message.is(MessageType.CLIENT_HELLO)) {
        helloBytes += message.encoded().length;
      }
      enter(expecting.receive(message));
    } else {
      ((Established) requireNonNull(state)).listener().receive(message);
    }
  }

  private void enter(State next) {
    if (next instanceof Established established) {
      terms = established.info();
      wipe();
      LOG.log(Level.DEBUG, () -> role + " connected: " + established.info());
    }
    state = next;
  }

  /**
   * Makes a failure the connection's last word, unless it has one, and returns that. An {@link
   * Error} ends the connection too, and is then thrown on.
   */
  public TlsException fail(Throwable cause) {
    TlsException last = end(cause);
    if (cause instanceof Error error) {
      throw error;
    }
    return last;
  }

  private TlsException end(Throwable cause) {
    TlsException typed =
        cause instanceof TlsException known
            ? known
            : new TlsException(LocalFailure.INTERNAL_ERROR, cause.toString(), cause);
    synchronized (wipers) {
      TlsException first = failure;
      if (first != null) {
        return first;
      }
      failure = typed;
    }
    try {
      channel.abort(typed.reason().alert().orElse(null));
    } catch (Throwable unsendable) {
      typed.addSuppressed(unsendable);
    }
    wipe();
    synchronized (wipers) {
      lasting.forEach(Secret::wipe);
    }
    if (state instanceof Paused paused) {
      paused.over().complete(null);
    }
    LOG.log(Level.DEBUG, () -> role + " failed: " + typed.getMessage());
    evictIfAlerted();
    return typed;
  }

  /** Has {@code evict} run if a fatal alert is sent or received (RFC 5246 section 7.2.2). */
  public void evictOnFatalAlert(Runnable evict) {
    synchronized (wipers) {
      eviction = evict;
    }
    evictIfAlerted(); // Another thread may have aborted already.
  }

  private void evictIfAlerted() {
    TlsException first = failure;
    if (first == null
        || !(first instanceof AlertReceivedException || first.reason().alert().isPresent())) {
      return;
    }
    Runnable due;
    synchronized (wipers) {
      due = eviction;
      eviction = null;
    }
    if (due != null) {
      due.run();
    }
  }

  /** Has {@code wiper} run when the handshake ends, well or badly. */
  public void wipeAtEnd(Runnable wiper) {
    synchronized (wipers) {
      wipers.add(wiper);
    }
  }

  /** Returns a secret that outlives the handshake, but not a failure (RFC 8446 section 6). */
  public Secret keepUntilFailure(Secret secret) {
    synchronized (wipers) {
      lasting.add(secret);
    }
    return secret;
  }

  private void wipe() {
    synchronized (wipers) {
      wipers.forEach(Runnable::run);
      wipers.clear();
    }
  }

  public void checkFailure() throws TlsException {
    TlsException first = failure;
    if (first != null) {
      throw first;
    }
  }

  /** A message before a change of keys must end its record (RFC 8446 section 5.1). */
  public void requireMessageBoundary() throws TlsException {
    if (!assembler.isEmpty()) {
      throw new TlsException(Misbehavior.MESSAGE_SPANS_KEY_CHANGE);
    }
  }

  public boolean isMidMessage() {
    return !assembler.isEmpty();
  }

  public boolean isPaused() {
    return state instanceof Paused;
  }

  public Optional<CompletionStage<?>> pause() {
    return state instanceof Paused paused && failure == null
        ? Optional.of(paused.over().minimalCompletionStage())
        : Optional.empty();
  }

  public @Nullable Established established() {
    return state instanceof Established established ? established : null;
  }

  public boolean mayWrite() {
    return failure == null && (state instanceof Established || writableEarly);
  }

  /** Admits application data although the peer's Finished is still to come. */
  public void allowEarlyWrites() {
    writableEarly = true;
  }

  public Role role() {
    return role;
  }

  public Channel channel() {
    return channel;
  }

  public FloodGuard floods() {
    return floods;
  }

  public Optional<TlsException> failure() {
    return Optional.ofNullable(failure);
  }

  public Optional<ConnectionInfo> terms() {
    return Optional.ofNullable(terms);
  }

  void publish(ConnectionInfo agreed) {
    terms = agreed;
  }

  public @Nullable ProtocolVersion version() {
    return version;
  }

  public void select(ProtocolVersion negotiated) {
    version = negotiated;
  }

  public boolean helloExchanged() {
    return helloExchanged;
  }

  /** Returns the size of the ClientHello as it arrived, or of the two together after a retry. */
  public int helloBytes() {
    return helloBytes;
  }

  public EarlyDataStatus earlyData() {
    return earlyData;
  }

  public void earlyData(EarlyDataStatus status) {
    earlyData = status;
  }

  public long earlyDataLimit() {
    return earlyDataLimit;
  }

  public void acceptEarlyData(long limit) {
    earlyDataLimit = limit;
    earlyData = EarlyDataStatus.ACCEPTED;
  }

  public Optional<byte[]> peerTransportParameters() {
    return Optional.ofNullable(peerTransportParameters);
  }

  public void peerTransportParameters(byte[] parameters) {
    peerTransportParameters = parameters;
  }

  public boolean allowsKeyExtraction() {
    return keyExtraction;
  }
}
