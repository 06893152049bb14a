package org.mortisetls.core.internal.spi;

/** The two ends of a connection. */
public enum Role {
  CLIENT,
  SERVER;

  public Role peer() {
    return pick(SERVER, CLIENT);
  }

  public <T> T pick(T forClient, T forServer) {
    return this == CLIENT ? forClient : forServer;
  }
}
