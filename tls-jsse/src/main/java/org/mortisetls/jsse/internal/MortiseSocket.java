package org.mortisetls.jsse.internal;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.SequenceInputStream;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketAddress;
import java.net.SocketException;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.ReentrantLock;
import javax.net.ssl.HandshakeCompletedEvent;
import javax.net.ssl.HandshakeCompletedListener;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLSession;
import javax.net.ssl.SSLSocket;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.error.Interruption;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.TlsStream;

/** An {@link SSLSocket} on a {@link TlsStream}. The first read or write runs the handshake. */
final class MortiseSocket extends ConfigurableSocket {
  private interface StreamCall {
    int on(TlsStream stream) throws IOException;
  }

  private final @Nullable InputStream consumed;
  private final boolean ownsPlain;
  private final boolean requiresCloseNotify =
      !"false".equalsIgnoreCase(System.getProperty("com.sun.net.ssl.requireCloseNotify"));
  private final List<HandshakeCompletedListener> listeners = new CopyOnWriteArrayList<>();
  private final ReentrantLock stateLock = new ReentrantLock();
  private final InputStream input = new Input();
  private final OutputStream output = new Output();

  private volatile @Nullable TlsStream stream;
  private volatile boolean closed;
  private volatile boolean inputShut;
  private volatile boolean outputShut;

  /**
   * Layers TLS over {@code plain}.
   *
   * @param consumed bytes that were already read from it
   */
  MortiseSocket(
      Context context,
      Socket plain,
      boolean client,
      @Nullable InputStream consumed,
      boolean ownsPlain) {
    super(context, plain, client);
    this.consumed = consumed;
    this.ownsPlain = ownsPlain;
    notePeer(plain.getRemoteSocketAddress());
  }

  /** Takes the name that the address was made with. A reverse look-up would be the peer's word. */
  private void notePeer(@Nullable SocketAddress address) {
    if (address instanceof InetSocketAddress peer) {
      handshaker.setPeer(peer.getHostString(), peer.getPort());
    }
  }

  @Override
  public void connect(SocketAddress address, int timeout) throws IOException {
    plain.connect(address, timeout);
    notePeer(address);
  }

  @Override
  public void startHandshake() throws IOException {
    if (!handshaker.isEstablished()) {
      call(tls -> 0);
      return;
    }
    call(
        tls -> {
          handshaker.handshakeAgain(tls.connection());
          tls.output().flush();
          return 0;
        });
  }

  /** Completes the handshake if need be, and then does {@code action}. A failure closes. */
  private int call(StreamCall action) throws IOException {
    requireOpen();
    try {
      TlsStream tls = stream();
      if (!handshaker.isEstablished()) {
        handshake(tls);
      }
      return action.on(tls);
    } catch (TlsException e) {
      if (closed) {
        throw new SocketException("Socket is closed");
      }
      throw closeAfter(handshaker.fail(e));
    }
  }

  private void handshake(TlsStream tls) throws IOException {
    tls.handshake();
    if (handshaker.establish(tls.connection())) {
      for (HandshakeCompletedListener listener : listeners) {
        announceTo(listener);
      }
    }
  }

  /** A listener's fault is not the fault of whoever happened to run the handshake. */
  private void announceTo(HandshakeCompletedListener listener) {
    try {
      listener.handshakeCompleted(new HandshakeCompletedEvent(this, handshaker.session()));
    } catch (RuntimeException e) {
      Thread thread = Thread.currentThread();
      thread.getUncaughtExceptionHandler().uncaughtException(thread, e);
    }
  }

  private TlsStream stream() throws IOException {
    TlsStream existing = stream;
    if (existing != null) {
      return existing;
    }
    stateLock.lock();
    try {
      requireOpen();
      TlsStream made = stream;
      if (made == null) {
        InputStream in = plain.getInputStream();
        if (consumed != null) {
          in = new SequenceInputStream(consumed, unclosable(in));
        }
        OutputStream out = plain.getOutputStream();
        made =
            ownsPlain
                ? TlsStream.over(handshaker.start(), in, out, plain)
                : TlsStream.over(handshaker.start(), new RecordBoundedInput(in), out, () -> {});
        stream = made;
      }
      return made;
    } catch (SSLException e) {
      throw closeAfter(e);
    } finally {
      stateLock.unlock();
    }
  }

  /** A sequence closes each stream that ends, and that would close the socket. */
  private static InputStream unclosable(InputStream in) {
    return new FilterInputStream(in) {
      @Override
      public void close() {}
    };
  }

  private SSLException closeAfter(SSLException failure) {
    try {
      close();
    } catch (IOException e) {
      failure.addSuppressed(e);
    }
    return failure;
  }

  private void requireOpen() throws SocketException {
    if (closed) {
      throw new SocketException("Socket is closed");
    }
    if (stream == null && !plain.isConnected()) {
      throw new SocketException("Socket is not connected");
    }
  }

  @Override
  public SSLSession getSession() {
    try {
      if (!handshaker.isEstablished()) {
        call(tls -> 0);
      }
    } catch (IOException e) {
      // The caller is told by a session that is not valid, as SSLSocket specifies.
      System.getLogger("org.mortisetls").log(System.Logger.Level.DEBUG, "the handshake failed", e);
    }
    return handshaker.session();
  }

  @Override
  public void addHandshakeCompletedListener(HandshakeCompletedListener listener) {
    if (listener == null) {
      throw new IllegalArgumentException("the listener is null");
    }
    listeners.add(listener);
  }

  @Override
  public void removeHandshakeCompletedListener(HandshakeCompletedListener listener) {
    if (!listeners.remove(listener)) {
      throw new IllegalArgumentException("the listener is not registered");
    }
  }

  @Override
  public InputStream getInputStream() throws IOException {
    requireOpen();
    return input;
  }

  @Override
  public OutputStream getOutputStream() throws IOException {
    requireOpen();
    return output;
  }

  @Override
  public void shutdownInput() throws IOException {
    requireOpen();
    inputShut = true;
    if (ownsPlain && !plain.isInputShutdown()) {
      plain.shutdownInput();
    }
  }

  @Override
  public boolean isInputShutdown() {
    TlsStream tls = stream;
    return inputShut || (tls != null && tls.connection().isInputClosed());
  }

  @Override
  public void shutdownOutput() throws IOException {
    call(
        tls -> {
          outputShut = true;
          tls.shutdownOutput();
          return 0;
        });
    if (ownsPlain && !plain.isOutputShutdown()) {
      plain.shutdownOutput();
    }
  }

  @Override
  public boolean isOutputShutdown() {
    return outputShut;
  }

  @Override
  @SuppressWarnings("UnsynchronizedOverridesSynchronized") // A monitor would pin virtual threads.
  public void close() throws IOException {
    TlsStream tls;
    stateLock.lock();
    try {
      closed = true;
      tls = stream;
    } finally {
      stateLock.unlock();
    }
    if (tls != null) {
      tls.close();
    } else if (ownsPlain) {
      plain.close();
    }
  }

  @Override
  public boolean isClosed() {
    return closed || plain.isClosed();
  }

  private final class Input extends InputStream {
    @Override
    public int read() throws IOException {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
    }

    @Override
    public int read(byte[] buffer, int offset, int length) throws IOException {
      return call(
          tls -> {
            try {
              return inputShut ? -1 : tls.input().read(buffer, offset, length);
            } catch (TlsException e) {
              if (e.reason() == Interruption.END_OF_STREAM_WITHOUT_CLOSE_NOTIFY
                  && (inputShut || !requiresCloseNotify)) {
                return -1;
              }
              throw e;
            }
          });
    }

    @Override
    public int available() throws IOException {
      TlsStream tls = stream;
      return tls == null || closed || inputShut ? 0 : tls.input().available();
    }

    @Override
    public void close() throws IOException {
      MortiseSocket.this.close();
    }
  }

  private final class Output extends OutputStream {
    @Override
    public void write(int value) throws IOException {
      write(new byte[] {(byte) value}, 0, 1);
    }

    @Override
    public void write(byte[] buffer, int offset, int length) throws IOException {
      if (outputShut) {
        throw new SocketException("Socket output is shutdown");
      }
      call(
          tls -> {
            tls.output().write(buffer, offset, length);
            return length;
          });
    }

    @Override
    public void close() throws IOException {
      MortiseSocket.this.close();
    }
  }
}
