package org.mortisetls.jsse.internal;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLServerSocket;
import org.jspecify.annotations.Nullable;

/** Accepts sockets that start with its own settings. */
final class MortiseServerSocket extends SSLServerSocket {
  private final Context context;
  private final Parameters parameters;

  MortiseServerSocket(Context context) throws IOException {
    this.context = context;
    parameters = new Parameters(context.backend(), false);
  }

  MortiseServerSocket(Context context, int port, int backlog, @Nullable InetAddress address)
      throws IOException {
    super(port, backlog, address);
    this.context = context;
    parameters = new Parameters(context.backend(), false);
  }

  @Override
  public Socket accept() throws IOException {
    var plain = new Socket();
    implAccept(plain);
    var socket = new MortiseSocket(context, plain, parameters.client, null, true);
    socket.setSSLParameters(parameters.get());
    socket.setEnableSessionCreation(parameters.createsSessions);
    return socket;
  }

  @Override
  public void setUseClientMode(boolean client) {
    parameters.client = client;
  }

  @Override
  public SSLParameters getSSLParameters() {
    return parameters.get();
  }

  @Override
  public boolean getUseClientMode() {
    return parameters.client;
  }

  @Override
  public void setSSLParameters(SSLParameters given) {
    parameters.set(given);
  }

  @Override
  public String[] getSupportedCipherSuites() {
    return Algorithms.names(parameters.supported().suites());
  }

  @Override
  public String[] getEnabledCipherSuites() {
    return Algorithms.names(parameters.enabled().suites());
  }

  @Override
  public void setEnabledCipherSuites(String[] suites) {
    parameters.enableSuites(suites);
  }

  @Override
  public String[] getSupportedProtocols() {
    return Algorithms.names(parameters.supported().versions());
  }

  @Override
  public String[] getEnabledProtocols() {
    return Algorithms.names(parameters.enabled().versions());
  }

  @Override
  public void setEnabledProtocols(String[] protocols) {
    parameters.enableProtocols(protocols);
  }

  @Override
  public void setNeedClientAuth(boolean need) {
    parameters.setClientAuth(ClientAuth.NEEDED, need);
  }

  @Override
  public boolean getNeedClientAuth() {
    return parameters.clientAuth() == ClientAuth.NEEDED;
  }

  @Override
  public void setWantClientAuth(boolean want) {
    parameters.setClientAuth(ClientAuth.WANTED, want);
  }

  @Override
  public boolean getWantClientAuth() {
    return parameters.clientAuth() == ClientAuth.WANTED;
  }

  @Override
  public void setEnableSessionCreation(boolean enabled) {
    parameters.createsSessions = enabled;
  }

  @Override
  public boolean getEnableSessionCreation() {
    return parameters.createsSessions;
  }
}
