package org.mortisetls.core.internal.handshake;

import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicReference;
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
  private final AtomicReference<@Nullable Runnable> eviction = new AtomicReference<>();
  private volatile @Nullable State state;
  private volatile @Nullable ConnectionInfo info;
  private volatile boolean writableEarly;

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

  /** Runs a client's first step. */
  public void start(State.Next<Engine> first) throws TlsException {
    try {
      state = first.with(this);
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
      ((Established) requireNonNull(state)).listener().receive(message);
    }
  }

  private void enter(State next) {
    if (next instanceof Established established) {
      info = established.info();
      secrets.endHandshake();
    }
    state = next;
    if (next instanceof Established established) {
      diagnostics.completed(established.info());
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
    evictIfAlerted();
    diagnostics.failed(cause, info);
  }

  /** Has {@code evict} run if a fatal alert is sent or received (RFC 5246 section 7.2.2). */
  public void evictOnFatalAlert(Runnable evict) {
    eviction.set(evict);
    evictIfAlerted(); // Another thread may have aborted already.
  }

  private void evictIfAlerted() {
    TlsException first = failure.get();
    if (first instanceof AlertReceivedException
        || (first != null && first.reason().alert().isPresent())) {
      Runnable due = eviction.getAndSet(null);
      if (due != null) {
        due.run();
      }
    }
  }

  public void checkFailure() throws TlsException {
    TlsException first = failure.get();
    if (first != null) {
      throw first;
    }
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
    return state instanceof Established established ? established : null;
  }

  public boolean mayWrite() {
    return failure.get() == null && (state instanceof Established || writableEarly);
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
    info = soFar;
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
