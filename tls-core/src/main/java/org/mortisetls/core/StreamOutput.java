package org.mortisetls.core;

import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.net.SocketException;
import java.nio.ByteBuffer;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.error.LocalFailure;
import org.mortisetls.api.error.TlsException;

/** The writing half of a {@link TlsStream}. */
final class StreamOutput extends OutputStream {
  /** Something that one half has the other do. */
  interface Step {
    void run() throws IOException;
  }

  private static final int SMALL_BUFFER = 2048;

  private final TlsConnection connection;
  private final OutputStream out;
  private final Step awaitWritable;
  private final Closeable owner;
  private final ReentrantLock lock = new ReentrantLock();
  private final ByteBuffer small = ByteBuffer.allocate(SMALL_BUFFER);

  /** The reading half may drop it at any time, so a writer keeps its own reference. */
  private volatile @Nullable ByteBuffer large;

  private @Nullable IOException broken;
  private volatile boolean sentData;

  StreamOutput(TlsConnection connection, OutputStream out, Step awaitWritable, Closeable owner) {
    this.connection = connection;
    this.out = out;
    this.awaitWritable = awaitWritable;
    this.owner = owner;
  }

  @Override
  public void write(int value) throws IOException {
    write(new byte[] {(byte) value}, 0, 1);
  }

  @Override
  public void write(byte[] buffer, int offset, int length) throws IOException {
    ByteBuffer plaintext = ByteBuffer.wrap(buffer, offset, length);
    if (!connection.canSend()) {
      awaitWritable.run();
    }
    lock.lock();
    try {
      ByteBuffer network = length > SMALL_BUFFER / 2 ? largeBuffer() : small;
      while (plaintext.hasRemaining()) {
        if (connection.isOutputClosed()) {
          throw connection
              .failure()
              .orElseGet(
                  () -> new TlsException(LocalFailure.OUTPUT_CLOSED, "close_notify was sent"));
        }
        connection.send(plaintext, network.clear());
        if (network.position() == 0) { // Padding can make a short record large.
          network = largeBuffer();
        } else {
          transmit(network);
        }
      }
      if (length > 0) {
        sentData = true;
      }
    } finally {
      lock.unlock();
    }
    offerPending();
  }

  /** Sends the protocol's own records. Data is never held back. */
  @Override
  public void flush() throws IOException {
    if (connection.hasOutput()) {
      lock.lock();
      try {
        drain();
      } finally {
        lock.unlock();
      }
      offerPending(); // The reader may have left us a record just before the unlock.
    }
  }

  /**
   * The same, unless a writer is at work, who then does it: a reader must not wait for a writer.
   */
  void offerPending() throws IOException {
    while (connection.hasOutput() && lock.tryLock()) {
      try {
        drain();
      } finally {
        lock.unlock();
      }
    }
  }

  /** The same for a reader, who must get the peer's data even if ours can no longer be sent. */
  void offerPendingQuietly() {
    try {
      offerPending();
    } catch (IOException unsent) {
      // The next write reports it.
    }
  }

  boolean hasSentData() {
    return sentData;
  }

  void shutdown() throws IOException {
    lock.lock();
    try {
      connection.closeOutput();
      drain();
    } finally {
      lock.unlock();
    }
  }

  /** Sends close_notify unless a write is under way, and tells whether none was. */
  boolean shutdownIfIdle() {
    if (!lock.tryLock()) {
      return false;
    }
    try {
      shutdown();
    } catch (IOException peerGone) {
      // It need not wait for our close_notify (RFC 8446 section 6.1).
    } finally {
      lock.unlock();
    }
    return true;
  }

  /** A flight goes out in one write where it can. */
  private void drain() throws IOException {
    while (connection.hasOutput()) {
      ByteBuffer network = small.clear();
      connection.flush(network);
      if (connection.hasOutput()) {
        network = largeBuffer().put(small.flip());
        connection.flush(network);
      }
      transmit(network);
    }
  }

  private ByteBuffer largeBuffer() {
    ByteBuffer buffer = large;
    if (buffer == null) {
      buffer = ByteBuffer.allocate(TlsConnection.MAX_RECORD_SIZE);
      large = buffer;
    }
    return buffer.clear();
  }

  boolean hasLargeBuffer() {
    return large != null;
  }

  void dropLargeBuffer() {
    large = null;
  }

  /** After a failed write nobody knows how much of a record left, so no other may follow it. */
  private void transmit(ByteBuffer network) throws IOException {
    if (broken != null) {
      String message = "an earlier write failed: " + broken.getMessage();
      IOException again = // Callers know a lost connection by this type.
          broken instanceof SocketException
              ? new SocketException(message)
              : new IOException(message);
      again.initCause(broken);
      throw again;
    }
    try {
      out.write(network.array(), network.arrayOffset(), network.position());
      out.flush();
    } catch (IOException e) {
      broken = e;
      throw e;
    }
  }

  @Override
  public void close() throws IOException {
    owner.close();
  }
}
