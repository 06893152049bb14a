package org.mortisetls.jsse.internal;

import java.util.List;
import org.mortisetls.core.ClientConfig;
import org.mortisetls.core.ConfigBuilder;
import org.mortisetls.core.ServerConfig;

/**
 * What one connection's parameters change in a config. Equal overrides can share a config.
 *
 * @param protocols for ALPN
 * @param largestPacket 0 for no limit
 */
record ConfigOverrides(
    Algorithms algorithms,
    List<String> protocols,
    int largestPacket,
    boolean prefersOwnSuites,
    ClientAuth clientAuth) {
  private static final int SMALLEST_PACKET = 64;

  /** Builds on {@code builder}, which holds the algorithms {@code present}. */
  ClientConfig build(ClientConfig.Builder builder, Algorithms present, boolean sendsServerName) {
    apply(builder, present);
    return (sendsServerName ? builder : builder.sendServerName(false)).build();
  }

  /** Builds a server's config. The backend has already applied {@link #clientAuth()}. */
  ServerConfig build(ServerConfig.Builder builder, Algorithms present) {
    apply(builder, present);
    return (prefersOwnSuites ? builder.preferOwnCipherSuites(true) : builder).build();
  }

  private void apply(ConfigBuilder<?> builder, Algorithms present) {
    algorithms.narrow(builder, present);
    builder.applicationProtocols(protocols.toArray(String[]::new));
    if (largestPacket > 0) {
      builder.maxRecordSize(Math.max(SMALLEST_PACKET, largestPacket));
    }
  }
}
