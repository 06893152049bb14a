package org.mortisetls.jsse.internal;

import java.net.InetAddress;
import java.net.Socket;

/**
 * A client socket that may be the control connection of FTPS: TLS was layered over a socket that
 * outlives it. Most servers accept a data connection only if it resumes this session, although it
 * goes to another port (RFC 4217 section 10.2).
 */
record ControlConnection(Socket plain, Peer server, SessionState session) {
  /** A server names its data port by address, whatever name it was reached by. */
  boolean mayHaveOpened(Peer data) {
    InetAddress address = data.address();
    String host = data.host();
    return !plain.isClosed()
        && address != null
        && host != null
        && address.equals(server.address())
        && data.servicePort() != server.servicePort()
        && (host.equalsIgnoreCase(server.host()) || host.equals(address.getHostAddress()));
  }
}
