package org.mortisetls.core.internal.handshake;

import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.error.AlertReceivedException;
import org.mortisetls.api.error.LocalFailure;
import org.mortisetls.api.error.Misbehavior;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.handshake.ConnectionInfo;
import org.mortisetls.core.internal.spi.Message;
import org.mortisetls.core.internal.spi.MessageType;
import org.mortisetls.core.internal.spi.Role;
import org.mortisetls.core.internal.trace.Diagnostics;
import org.mortisetls.core.internal.wire.MessageAssembler;

/**
 * Feeds messages to the current state, and keeps the connection's one failure. The receiving half
 * drives it. The sending half reads only its volatile fields.
 */
public final class Engine {

  private final Role role;
  private final Transport transport;
  private final Diagnostics diagnostics;
  private final MessageAssembler assembler = new MessageAssembler();
  private final ConnectionSecrets secrets = new ConnectionSecrets();
  private final AtomicReference<@Nullable TlsException> failure = new AtomicReference<>();
  private final AtomicReference<@Nullable Consumer<TlsException>> failureAction =
      new AtomicReference<>();
  private volatile @Nullable State state;
  private volatile @Nullable Established established;
  private volatile @Nullable ConnectionInfo info;
  private volatile boolean writableEarly;

  /** Only a JSSE connection with algorithm constraints has one. */
  private volatile @Nullable KeyShareJudge keyShareJudge;

  public Engine(Role role, Transport transport) {
    this.role = role;
    this.transport = transport;
    this.diagnostics = new Diagnostics(role);
  }

  /** Applies the limits of a config. A server may do so again, once it has chosen one. */
  public void configure(Settings settings) {
    assembler.limitTo(settings.limits().handshakeMessage());
    transport.configure(settings);
    diagnostics.configure(settings.observers());
  }

  public void judgeKeySharesBy(KeyShareJudge judge) {
    keyShareJudge = judge;
  }

  public @Nullable KeyShareJudge keyShareJudge() {
    return keyShareJudge;
  }

  /** Runs a client's first steps, which may pause before there is a hello. */
  public void start(State.Next<Engine> first) throws TlsException {
    try {
      state = first.with(this);
      advance();
    } catch (Throwable e) {
      throw fail(e);
    }
  }

  /** Enters a server's first state. */
  public void listen(State first) {
    state = first;
  }

  public void append(ByteBuffer fragment, int offset, int length) {
    assembler.append(fragment, offset, length);
  }

  /** Runs steps until one lacks its message or its callback, and tells whether any ran. */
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
    diagnostics.trace().received(message, awaited());
    if (state instanceof State.Expecting expecting) {
      enter(expecting.step().with(message));
    } else {
      requireNonNull(established).listener().receive(message).ifPresent(this::enter);
    }
  }

  private void enter(State next) {
    if (next instanceof Established finished && established == null) {
      info = finished.info();
      secrets.endHandshake();
      state = finished;
      established = finished;
      diagnostics.completed(finished.info());
    } else {
      state = next;
    }
  }

  /**
   * Ends the connection for {@code cause}, unless it has already failed, and returns its first
   * failure. An {@link Error} ends the connection too, and is then thrown on.
   */
  public TlsException fail(Throwable cause) {
    TlsException typed =
        cause instanceof TlsException known
            ? known
            : new TlsException(LocalFailure.INTERNAL_ERROR, cause.toString(), cause);
    if (failure.compareAndSet(null, typed)) {
      end(typed);
    }
    if (cause instanceof Error error) {
      throw error;
    }
    return requireNonNull(failure.get());
  }

  private void end(TlsException cause) {
    try {
      transport.abort(cause.reason().alert().orElse(null));
    } catch (Throwable unsendable) {
      cause.addSuppressed(unsendable);
    }
    secrets.wipeAll();
    if (state instanceof Paused paused) {
      paused.over().complete(null);
    }
    runFailureAction();
    diagnostics.failed(cause, info);
  }

  /** Has {@code evict} run if a fatal alert is sent or received (RFC 5246 section 7.2.2). */
  public void evictOnFatalAlert(Runnable evict) {
    onFailure(
        cause -> {
          if (cause instanceof AlertReceivedException || cause.reason().alert().isPresent()) {
            evict.run();
          }
        });
  }

  /** Has {@code action} run once if the connection fails, in place of any earlier action. */
  public void onFailure(Consumer<TlsException> action) {
    failureAction.set(action);
    runFailureAction(); // Another thread may have aborted already.
  }

  private void runFailureAction() {
    TlsException first = failure.get();
    Consumer<TlsException> due = first == null ? null : failureAction.getAndSet(null);
    if (first != null && due != null) {
      due.accept(first);
    }
  }

  public void checkFailure() throws TlsException {
    TlsException first = failure.get();
    if (first != null) {
      throw first;
    }
  }

  public boolean hasFailed() {
    return failure.get() != null;
  }

  public Optional<TlsException> failure() {
    return Optional.ofNullable(failure.get());
  }

  /** A message before a change of keys must end its record (RFC 8446 section 5.1). */
  public void requireMessageBoundary() throws TlsException {
    if (isMidMessage()) {
      throw new TlsException(Misbehavior.MESSAGE_SPANS_KEY_CHANGE);
    }
  }

  /** Returns the message that the handshake waits for, if it waits for one. */
  public @Nullable MessageType awaited() {
    return state instanceof State.Expecting expecting ? expecting.awaited() : null;
  }

  public boolean isMidMessage() {
    return !assembler.isEmpty();
  }

  public boolean isPaused() {
    return state instanceof Paused;
  }

  public Optional<CompletionStage<?>> pause() {
    return state instanceof Paused paused && failure.get() == null
        ? Optional.of(paused.over().minimalCompletionStage())
        : Optional.empty();
  }

  public @Nullable Established established() {
    return established;
  }

  public boolean mayWrite() {
    return failure.get() == null && (established != null || writableEarly);
  }

  /** Admits application data although the peer's Finished is still to come. */
  public void allowEarlyWrites() {
    writableEarly = true;
  }

  /** Returns what the application may see of the handshake so far. */
  public Optional<ConnectionInfo> info() {
    return Optional.ofNullable(info);
  }

  void publish(ConnectionInfo soFar) {
    if (established == null) {
      info = soFar;
    }
  }

  public Role role() {
    return role;
  }

  public Transport transport() {
    return transport;
  }

  public ConnectionSecrets secrets() {
    return secrets;
  }

  public Diagnostics diagnostics() {
    return diagnostics;
  }
}
