package org.mortisetls.jsse.internal;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.SocketAddress;
import java.net.SocketException;
import java.net.SocketOption;
import java.nio.channels.SocketChannel;
import java.util.Set;
import javax.net.ssl.SSLSocket;

/** The part of an {@link SSLSocket} that is the plain socket under it. */
@SuppressWarnings("UnsynchronizedOverridesSynchronized") // The plain socket does the locking.
abstract class LayeredSocket extends SSLSocket {
  final Socket plain;

  LayeredSocket(Socket plain) {
    this.plain = plain;
  }

  @Override
  public final void bind(SocketAddress address) throws IOException {
    plain.bind(address);
  }

  @Override
  public final boolean isBound() {
    return plain.isBound();
  }

  @Override
  public final boolean isConnected() {
    return plain.isConnected();
  }

  @Override
  public final InetAddress getInetAddress() {
    return plain.getInetAddress();
  }

  @Override
  public final InetAddress getLocalAddress() {
    return plain.getLocalAddress();
  }

  @Override
  public final int getPort() {
    return plain.getPort();
  }

  @Override
  public final int getLocalPort() {
    return plain.getLocalPort();
  }

  @Override
  public final SocketAddress getRemoteSocketAddress() {
    return plain.getRemoteSocketAddress();
  }

  @Override
  public final SocketAddress getLocalSocketAddress() {
    return plain.getLocalSocketAddress();
  }

  @Override
  public final SocketChannel getChannel() {
    return plain.getChannel();
  }

  @Override
  public final Set<SocketOption<?>> supportedOptions() {
    return plain.supportedOptions();
  }

  @Override
  public final void setTcpNoDelay(boolean on) throws SocketException {
    plain.setTcpNoDelay(on);
  }

  @Override
  public final boolean getTcpNoDelay() throws SocketException {
    return plain.getTcpNoDelay();
  }

  @Override
  public final void setSoTimeout(int millis) throws SocketException {
    plain.setSoTimeout(millis);
  }

  @Override
  public final int getSoTimeout() throws SocketException {
    return plain.getSoTimeout();
  }

  @Override
  public final void setSendBufferSize(int size) throws SocketException {
    plain.setSendBufferSize(size);
  }

  @Override
  public final int getSendBufferSize() throws SocketException {
    return plain.getSendBufferSize();
  }

  @Override
  public final void setReceiveBufferSize(int size) throws SocketException {
    plain.setReceiveBufferSize(size);
  }

  @Override
  public final int getReceiveBufferSize() throws SocketException {
    return plain.getReceiveBufferSize();
  }

  @Override
  public final void setKeepAlive(boolean on) throws SocketException {
    plain.setKeepAlive(on);
  }

  @Override
  public final boolean getKeepAlive() throws SocketException {
    return plain.getKeepAlive();
  }

  @Override
  public final void setTrafficClass(int value) throws SocketException {
    plain.setTrafficClass(value);
  }

  @Override
  public final int getTrafficClass() throws SocketException {
    return plain.getTrafficClass();
  }

  @Override
  public final void setReuseAddress(boolean on) throws SocketException {
    plain.setReuseAddress(on);
  }

  @Override
  public final boolean getReuseAddress() throws SocketException {
    return plain.getReuseAddress();
  }

  @Override
  public final void setSoLinger(boolean on, int seconds) throws SocketException {
    plain.setSoLinger(on, seconds);
  }

  @Override
  public final int getSoLinger() throws SocketException {
    return plain.getSoLinger();
  }

  @Override
  public final <T> Socket setOption(SocketOption<T> option, T value) throws IOException {
    plain.setOption(option, value);
    return this;
  }

  @Override
  public final <T> T getOption(SocketOption<T> option) throws IOException {
    return plain.getOption(option);
  }

  @Override
  public final void sendUrgentData(int data) throws SocketException {
    throw new SocketException("TLS has no urgent data");
  }

  @Override
  public final void setOOBInline(boolean on) throws SocketException {
    throw new SocketException("TLS has no urgent data");
  }

  @Override
  public final boolean getOOBInline() throws SocketException {
    throw new SocketException("TLS has no urgent data");
  }

  @Override
  public final String toString() {
    return "SSLSocket[" + plain + "]";
  }
}
