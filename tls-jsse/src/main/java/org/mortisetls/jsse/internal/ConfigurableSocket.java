package org.mortisetls.jsse.internal;

import java.net.Socket;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.function.BiFunction;
import javax.net.ssl.HandshakeCompletedEvent;
import javax.net.ssl.HandshakeCompletedListener;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSession;
import javax.net.ssl.SSLSocket;
import org.jspecify.annotations.Nullable;

/** The part of an {@link SSLSocket} that holds settings and reports on the handshake. */
abstract class ConfigurableSocket extends LayeredSocket {
  final Handshaker handshaker;

  private final Parameters parameters;
  private final Set<HandshakeCompletedListener> listeners = new CopyOnWriteArraySet<>();
  private volatile @Nullable BiFunction<SSLSocket, List<String>, String> selector;

  ConfigurableSocket(Context context, Socket plain, boolean client) {
    super(plain);
    handshaker = new Handshaker(context, new SocketCaller(this), client);
    parameters = handshaker.parameters;
  }

  @Override
  public final void addHandshakeCompletedListener(HandshakeCompletedListener listener) {
    if (listener == null) {
      throw new IllegalArgumentException("the listener is null");
    }
    listeners.add(listener);
  }

  @Override
  public final void removeHandshakeCompletedListener(HandshakeCompletedListener listener) {
    if (!listeners.remove(listener)) {
      throw new IllegalArgumentException("the listener is not registered");
    }
  }

  /** Listeners get a thread of their own, as in SunJSSE, so they may wait for the socket's user. */
  final void announceHandshake() {
    List<HandshakeCompletedListener> targets = List.copyOf(listeners);
    if (!targets.isEmpty()) {
      var event = new HandshakeCompletedEvent(this, handshaker.session());
      new Thread(
              () -> targets.forEach(listener -> listener.handshakeCompleted(event)),
              "mortise-handshake-completed")
          .start();
    }
  }

  @Override
  public final void setUseClientMode(boolean client) {
    handshaker.setClientMode(client);
  }

  @Override
  public final boolean getUseClientMode() {
    return parameters.client;
  }

  @Override
  public final void setSSLParameters(SSLParameters given) {
    parameters.set(given);
  }

  @Override
  public final String[] getSupportedCipherSuites() {
    return Algorithms.names(parameters.supported().suites());
  }

  @Override
  public final String[] getEnabledCipherSuites() {
    return Algorithms.names(parameters.enabled().suites());
  }

  @Override
  public final void setEnabledCipherSuites(String[] suites) {
    parameters.enableSuites(suites);
  }

  @Override
  public final String[] getSupportedProtocols() {
    return Algorithms.names(parameters.supported().versions());
  }

  @Override
  public final String[] getEnabledProtocols() {
    return Algorithms.names(parameters.enabled().versions());
  }

  @Override
  public final void setEnabledProtocols(String[] protocols) {
    parameters.enableProtocols(protocols);
  }

  @Override
  public final void setNeedClientAuth(boolean need) {
    parameters.setClientAuth(ClientAuth.NEEDED, need);
  }

  @Override
  public final boolean getNeedClientAuth() {
    return parameters.clientAuth() == ClientAuth.NEEDED;
  }

  @Override
  public final void setWantClientAuth(boolean want) {
    parameters.setClientAuth(ClientAuth.WANTED, want);
  }

  @Override
  public final boolean getWantClientAuth() {
    return parameters.clientAuth() == ClientAuth.WANTED;
  }

  @Override
  public final void setEnableSessionCreation(boolean enabled) {
    parameters.createsSessions = enabled;
  }

  @Override
  public final boolean getEnableSessionCreation() {
    return parameters.createsSessions;
  }

  @Override
  public final SSLParameters getSSLParameters() {
    return handshaker.currentParameters();
  }

  @Override
  public final @Nullable SSLSession getHandshakeSession() {
    return handshaker.handshakeSession();
  }

  @Override
  public final @Nullable String getApplicationProtocol() {
    return handshaker.applicationProtocol();
  }

  @Override
  public final @Nullable String getHandshakeApplicationProtocol() {
    return handshaker.handshakeApplicationProtocol();
  }

  @Override
  public final void setHandshakeApplicationProtocolSelector(
      @Nullable BiFunction<SSLSocket, List<String>, String> chooser) {
    selector = chooser;
  }

  @Override
  public final @Nullable BiFunction<SSLSocket, List<String>, String>
      getHandshakeApplicationProtocolSelector() {
    return selector;
  }
}
