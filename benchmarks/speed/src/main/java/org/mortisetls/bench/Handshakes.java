package org.mortisetls.bench;

import java.util.Map;
import java.util.Optional;
import javax.net.ssl.SSLException;

/** Whole handshakes, from making the two engines to the first byte of data. */
final class Handshakes implements Work {
  private final Network network;
  private final Wire wire;

  Handshakes(Network network, boolean direct) {
    this.network = network;
    wire = new Wire(direct);
  }

  @Override
  public Map<Metric, Double> turn(long millis) throws Exception {
    network.select();
    return wire.account(millis, () -> network.connect(wire).close());
  }

  @Override
  public Optional<Flights> check() throws SSLException {
    return Optional.of(network.record(wire));
  }
}
