package org.mortisetls.jsse.internal;

import java.util.List;
import java.util.function.BiFunction;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSession;
import org.jspecify.annotations.Nullable;

/** The half of an {@link SSLEngine} that holds settings and reports on the session. */
abstract class ConfigurableEngine extends SSLEngine {
  final DelegatedTasks tasks = new DelegatedTasks();
  final Handshaker handshaker;
  volatile boolean modeIsSet;

  private final Parameters parameters;
  private volatile @Nullable BiFunction<SSLEngine, List<String>, String> selector;

  ConfigurableEngine(Context context, @Nullable String host, int port) {
    super(host, port);
    handshaker = new Handshaker(context, new EngineCaller(this, tasks), false);
    handshaker.setPeer(Peer.of(host, port));
    parameters = handshaker.parameters;
  }

  @Override
  public final void setUseClientMode(boolean client) {
    handshaker.setClientMode(client);
    modeIsSet = true;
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
  public final SSLSession getSession() {
    return handshaker.session();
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
      @Nullable BiFunction<SSLEngine, List<String>, String> chooser) {
    selector = chooser;
  }

  @Override
  public final @Nullable BiFunction<SSLEngine, List<String>, String>
      getHandshakeApplicationProtocolSelector() {
    return selector;
  }
}
