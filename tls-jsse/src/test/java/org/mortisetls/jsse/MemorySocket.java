package org.mortisetls.jsse;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketAddress;
import java.net.SocketException;
import java.net.SocketTimeoutException;
import java.nio.ByteBuffer;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLException;

/**
 * A connected socket whose other end is an engine, which runs on the caller's thread. A read that
 * would block times out at once, so every outcome is the same on every run.
 */
@SuppressWarnings("UnsynchronizedOverridesSynchronized") // It has one thread.
final class MemorySocket extends Socket {
  final End far;

  /** What the other end has sent, ready for reading. */
  final ByteBuffer arrived;

  boolean farIsSilent;
  boolean farHasFailed;
  boolean farHasEnded;
  boolean wasReset;

  private final int port;
  private int timeout;
  private boolean closed;
  private boolean inputShut;
  private boolean outputShut;

  MemorySocket(SSLEngine engine, int port) {
    this.port = port;
    far = new End(engine);
    far.peer = new End(null);
    arrived = far.peer.inbox;
  }

  /** Lets the other end do all that it can. */
  void runFarEnd() {
    if (farIsSilent || farHasEnded || wasReset) {
      return;
    }
    try {
      far.run();
    } catch (SSLException e) {
      farHasFailed = true;
      runFarEnd();
    }
  }

  private void requireUsable() throws SocketException {
    if (closed || wasReset) {
      throw new SocketException(closed ? "Socket closed" : "Connection reset");
    }
  }

  @Override
  public InputStream getInputStream() {
    return new InputStream() {
      @Override
      public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
      }

      @Override
      public int read(byte[] buffer, int offset, int length) throws IOException {
        requireUsable();
        int count = Math.min(length, available());
        if (count == 0 && (inputShut || farHasEnded)) {
          return -1;
        }
        if (count == 0) {
          throw new SocketTimeoutException("Read timed out");
        }
        arrived.get(buffer, offset, count);
        return count;
      }

      @Override
      public int available() throws IOException {
        requireOpen();
        runFarEnd();
        return inputShut || wasReset ? 0 : arrived.remaining();
      }
    };
  }

  @Override
  public OutputStream getOutputStream() {
    return new OutputStream() {
      @Override
      public void write(int value) throws IOException {
        write(new byte[] {(byte) value}, 0, 1);
      }

      @Override
      public void write(byte[] buffer, int offset, int length) throws IOException {
        requireUsable();
        if (outputShut) {
          throw new SocketException("Broken pipe");
        }
        far.deliver(ByteBuffer.wrap(buffer, offset, length));
      }
    };
  }

  @Override
  public void shutdownInput() throws SocketException {
    requireOpen();
    inputShut = true;
  }

  @Override
  public void shutdownOutput() throws SocketException {
    requireOpen();
    outputShut = true;
  }

  private void requireOpen() throws SocketException {
    if (closed) {
      throw new SocketException("Socket is closed");
    }
  }

  @Override
  public boolean isInputShutdown() {
    return inputShut;
  }

  @Override
  public boolean isOutputShutdown() {
    return outputShut;
  }

  @Override
  public void close() {
    closed = true;
  }

  @Override
  public boolean isClosed() {
    return closed;
  }

  @Override
  public boolean isConnected() {
    return true;
  }

  @Override
  public void setSoTimeout(int millis) {
    timeout = millis;
  }

  @Override
  public int getSoTimeout() {
    return timeout;
  }

  @Override
  public int getSoLinger() {
    return -1;
  }

  @Override
  public int getPort() {
    return port;
  }

  @Override
  public InetAddress getInetAddress() {
    return InetAddress.getLoopbackAddress();
  }

  @Override
  public SocketAddress getRemoteSocketAddress() {
    return new InetSocketAddress(getInetAddress(), port);
  }
}
