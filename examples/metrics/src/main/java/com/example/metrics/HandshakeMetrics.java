package com.example.metrics;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import org.mortisetls.api.NamedGroup;
import org.mortisetls.core.handshake.ConnectionInfo;
import org.mortisetls.core.handshake.HandshakeEvent;
import org.mortisetls.core.handshake.HandshakeListener;

/**
 * Times completed handshakes and counts failed ones. No tag holds a server name or a message: a
 * peer chooses those, and could fill the registry with them.
 */
public record HandshakeMetrics(MeterRegistry registry) implements HandshakeListener {
  @Override
  public void handshakeEnded(HandshakeEvent event) {
    Tags role = Tags.of("role", event.isClient() ? "client" : "server");
    if (event.failure().isPresent()) {
      String reason = event.failure().get().reason().name();
      registry.counter("tls.handshake.failures", role.and("reason", reason)).increment();
    } else {
      registry
          .timer("tls.handshakes", role.and(tags(event.info().orElseThrow())))
          .record(event.duration());
    }
  }

  private static Tags tags(ConnectionInfo info) {
    boolean postQuantum = info.group().filter(NamedGroup::isPostQuantum).isPresent();
    return Tags.of("version", info.version().toString())
        .and("suite", info.cipherSuite().name())
        .and("group", info.group().map(NamedGroup::name).orElse("none"))
        .and("post.quantum", String.valueOf(postQuantum))
        .and("resumed", String.valueOf(info.isResumed()));
  }
}
