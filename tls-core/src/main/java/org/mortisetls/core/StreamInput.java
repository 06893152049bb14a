package org.mortisetls.core;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.net.SocketException;
import java.nio.ByteBuffer;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BooleanSupplier;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.handshake.ReceiveStatus;

/** The reading half of a {@link TlsStream}. Whoever holds its lock also runs the handshake. */
final class StreamInput extends InputStream {
  private static final ByteBuffer NONE = ByteBuffer.allocate(0);
  private static final int FIRST_BUFFER = 2048;
  private static final int LOCK_POLL_MILLIS = 10;

  private final TlsConnection connection;
  private final InputStream in;
  private final StreamOutput output;
  private final Closeable owner;
  private final ReentrantLock lock = new ReentrantLock();

  /** Both are ready for reading. They grow while large records arrive. */
  private ByteBuffer network = ByteBuffer.allocate(FIRST_BUFFER).limit(0);

  private ByteBuffer plaintext = NONE;

  /** Data that came before {@link #plaintext}, and was set aside to get at a client's answer. */
  private ByteBuffer held = NONE;

  private volatile boolean stopped;
  private volatile boolean heardSinceHandshake;
  private volatile boolean receivedData;

  StreamInput(TlsConnection connection, InputStream in, StreamOutput output, Closeable owner) {
    this.connection = connection;
    this.in = in;
    this.output = output;
    this.owner = owner;
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
  }

  @Override
  public int read(byte[] buffer, int offset, int length) throws IOException {
    Objects.checkFromIndexSize(offset, length, buffer.length);
    if (length == 0) {
      return 0;
    }
    lock.lock();
    try {
      if (held.hasRemaining()) {
        return readHeld(buffer, offset, length);
      }
      while (!plaintext.hasRemaining()) {
        if (step() == ReceiveStatus.CLOSED) {
          return -1;
        }
      }
      int count = Math.min(length, plaintext.remaining());
      plaintext.get(buffer, offset, count);
      return count;
    } finally {
      unlock();
    }
  }

  private int readHeld(byte[] buffer, int offset, int length) {
    int count = Math.min(length, held.remaining());
    held.get(buffer, offset, count);
    if (!held.hasRemaining()) {
      held = NONE;
    }
    return count;
  }

  @Override
  public int available() {
    if (!lock.tryLock()) {
      return 0;
    }
    try {
      return held.remaining() + plaintext.remaining();
    } finally {
      unlock();
    }
  }

  /**
   * Runs the handshake until {@code done}. A reader may be running it already, and keeps the lock
   * long after, so the condition is watched while waiting for the lock.
   */
  void pumpUntil(BooleanSupplier done) throws IOException {
    repeatUntil(
        done,
        () -> {
          if (!connection.isEstablished() && !done.getAsBoolean()) {
            step();
          }
        });
  }

  /**
   * Receives until {@code done}, and keeps the data that comes meanwhile for later reads. It gives
   * up once more than {@code limit} bytes are unread.
   */
  void pumpKeepingData(BooleanSupplier done, int limit) throws IOException {
    repeatUntil(
        done,
        () -> {
          if (!done.getAsBoolean()) {
            setDataAside(limit);
            step();
          }
        });
  }

  private void setDataAside(int limit) throws IOException {
    long unread = (long) held.remaining() + plaintext.remaining();
    if (unread > limit) {
      throw new IOException(
          "the client sent more than "
              + limit
              + " bytes before it answered the request for its certificate");
    }
    if (plaintext.remaining() > held.capacity() - held.limit()) {
      held = ByteBuffer.allocate((int) Math.min(2 * unread, limit)).put(held).put(plaintext).flip();
    } else if (plaintext.hasRemaining()) {
      int end = held.limit();
      held.limit(end + plaintext.remaining()).slice(end, plaintext.remaining()).put(plaintext);
    }
  }

  private void repeatUntil(BooleanSupplier done, StreamOutput.Step underLock) throws IOException {
    try {
      while (!done.getAsBoolean()) {
        // Like a socket, we mind the interrupt flag only where we wait for another thread.
        if (lock.tryLock() || lock.tryLock(LOCK_POLL_MILLIS, TimeUnit.MILLISECONDS)) {
          try {
            underLock.run();
          } finally {
            unlock();
          }
        }
      }
    } catch (InterruptedException e) {
      throw interrupted();
    }
  }

  /** Does one thing that the connection needs. All earlier plaintext must have been read. */
  private ReceiveStatus step() throws IOException {
    if (stopped) {
      throw new SocketException("the TLS stream is closed");
    }
    try {
      boolean established = connection.isEstablished();
      if (established && plaintext.capacity() < network.capacity()) {
        plaintext = ByteBuffer.allocate(network.capacity());
      }
      ReceiveStatus status = receive();
      if (established) {
        noteArrival(status);
        output.offerPendingQuietly();
      } else if (connection.hasOutput()
          && (status != ReceiveStatus.PROGRESS
              || connection.isEstablished()
              || connection.canSend())) {
        output.offerPending();
      }
      if (status == ReceiveStatus.NEED_INPUT) {
        fill();
      } else if (status == ReceiveStatus.PAUSED) {
        awaitPause();
      }
      return status;
    } catch (TlsException | Error failure) { // After either, the connection holds an alert.
      try {
        output.offerPending();
      } catch (IOException unsent) {
        failure.addSuppressed(unsent);
      }
      throw failure;
    }
  }

  private void noteArrival(ReceiveStatus status) {
    if (!receivedData && status != ReceiveStatus.NEED_INPUT) {
      heardSinceHandshake = true;
      receivedData = plaintext.hasRemaining();
    }
  }

  private ReceiveStatus receive() throws TlsException {
    try {
      return connection.receive(network, plaintext.clear());
    } finally {
      plaintext.flip();
    }
  }

  private void fill() throws IOException {
    if (!network.hasRemaining()) {
      shrinkIfQuiet();
    }
    boolean wasFull = network.limit() == network.capacity();
    if (wasFull && network.capacity() < TlsConnection.MAX_RECORD_SIZE) {
      network = ByteBuffer.allocate(TlsConnection.MAX_RECORD_SIZE).put(network).flip();
    } else if (network.position() > 0) {
      network.compact().flip();
    }
    int count = in.read(network.array(), network.limit(), network.capacity() - network.limit());
    if (count < 0) {
      connection.endOfInput();
    } else {
      network.limit(network.limit() + count);
    }
  }

  /** A read may block for hours, and a server has thousands, so none waits with large buffers. */
  private void shrinkIfQuiet() throws IOException {
    boolean large = network.capacity() > FIRST_BUFFER;
    if ((large || output.hasLargeBuffer()) && in.available() == 0) {
      output.dropLargeBuffer();
      if (large) {
        network = ByteBuffer.allocate(FIRST_BUFFER).limit(0);
        plaintext = NONE;
      }
    }
  }

  private void awaitPause() throws IOException {
    Optional<CompletionStage<?>> pause = connection.pause();
    try {
      if (pause.isPresent()) {
        pause.get().toCompletableFuture().get();
      }
    } catch (InterruptedException e) {
      throw interrupted();
    } catch (ExecutionException e) {
      throw new IllegalStateException("a pause never fails", e);
    }
  }

  private static InterruptedIOException interrupted() {
    Thread.currentThread().interrupt();
    return new InterruptedIOException("interrupted during the TLS handshake");
  }

  /** Tells whether the peer has got as far as data or close_notify, which follow its tickets. */
  boolean isPastTickets() {
    return receivedData || connection.isInputClosed();
  }

  /** Tells whether anything has followed the handshake, read or not, or nothing more can. */
  boolean hasHeardSinceHandshake() {
    try {
      return heardSinceHandshake || stopped || hasUnreadBytes();
    } catch (IOException alreadyGone) {
      return true;
    }
  }

  private boolean hasUnreadBytes() throws IOException {
    if (!lock.tryLock()) {
      return false; // A reader is at work, and notes what arrives.
    }
    try {
      return network.hasRemaining() || in.available() > 0;
    } finally {
      unlock();
    }
  }

  /**
   * Ends reading. What has arrived unread, such as tickets, is dropped first: closing a socket with
   * unread bytes resets it, and the peer could lose the end of our data.
   */
  void stop() {
    stopped = true;
    if (lock.tryLock()) {
      try {
        in.skipNBytes(in.available());
      } catch (IOException alreadyGone) {
        // Then there is nothing left to protect.
      } finally {
        unlock();
      }
    }
  }

  /** After a stop, the last thread to leave wipes the key, since none may be using it then. */
  private void unlock() {
    lock.unlock();
    if (stopped && lock.tryLock()) {
      try {
        connection.closeInput();
      } finally {
        lock.unlock();
      }
    }
  }

  @Override
  public void close() throws IOException {
    owner.close();
  }
}
