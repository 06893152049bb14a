package org.mortisetls.jsse;

import java.io.IOException;
import java.net.Socket;
import java.util.Arrays;
import java.util.List;
import javax.net.ssl.HandshakeCompletedListener;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLServerSocket;
import javax.net.ssl.SSLSession;
import javax.net.ssl.SSLSocket;

/** The calls on a socket that was never connected, and on a server socket that was never bound. */
final class UnconnectedSubject extends Subject {
  private final HandshakeCompletedListener listener = event -> {};
  private SSLSocket socket;
  private SSLServerSocket serverSocket;

  UnconnectedSubject(Stack stack, Setup setup) throws Exception {
    super(stack, setup);
    open();
    tell("converse", this::converse);
    tell("getInputStream", () -> socket.getInputStream());
    tell("getOutputStream", () -> socket.getOutputStream());
    tell("shutdownInput", () -> socket.shutdownInput());
    tell("shutdownOutput", () -> socket.shutdownOutput());
    tell("close", () -> socket.close());
    tell("connect to null", () -> socket.connect(null));
    tell("add a listener", () -> socket.addHandshakeCompletedListener(listener));
    tell("remove the listener", () -> socket.removeHandshakeCompletedListener(listener));
    tell("become a server", () -> socket.setUseClientMode(false));
    tell("accept", () -> serverSocket.accept());
    tell("accept as a client", () -> serverSocket.setUseClientMode(true));
    tell("want no client", () -> serverSocket.setWantClientAuth(false));
    tell("accept no new session", () -> serverSocket.setEnableSessionCreation(false));
    tell("enable null", () -> serverSocket.setEnabledCipherSuites(null));
    tell(
        "layer over an unconnected socket",
        () -> context.getSocketFactory().createSocket(new Socket(), Pki.HOST, 443, true));
    tell("use a context before init", () -> blankContext().getSocketFactory());
    ask("sessions before init", () -> blankContext().getClientSessionContext().getSessionTimeout());
  }

  private SSLContext blankContext() throws Exception {
    return SSLContext.getInstance("TLS", context.getProvider());
  }

  @Override
  void open() throws IOException {
    socket = (SSLSocket) context.getSocketFactory().createSocket();
    serverSocket = (SSLServerSocket) context.getServerSocketFactory().createServerSocket();
  }

  @Override
  void converse() throws IOException {
    socket.startHandshake();
  }

  @Override
  List<Object> state() {
    return Arrays.asList(
        socket.isClosed(),
        socket.isConnected(),
        socket.getUseClientMode(),
        socket.getHandshakeSession(),
        socket.getApplicationProtocol(),
        serverSocket.getUseClientMode(),
        serverSocket.getNeedClientAuth(),
        serverSocket.getWantClientAuth(),
        serverSocket.getEnableSessionCreation());
  }

  @Override
  SSLParameters parameters() {
    return setup.client() ? socket.getSSLParameters() : serverSocket.getSSLParameters();
  }

  @Override
  void set(SSLParameters parameters) {
    socket.setSSLParameters(parameters);
    serverSocket.setSSLParameters(parameters);
  }

  @Override
  SSLSession session() {
    return socket.getSession();
  }

  @Override
  End peer() {
    throw new IllegalStateException("there is no peer");
  }
}
