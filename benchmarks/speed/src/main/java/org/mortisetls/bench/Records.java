package org.mortisetls.bench;

import java.nio.ByteBuffer;
import java.security.SecureRandom;
import java.util.Map;
import java.util.Optional;
import javax.net.ssl.SSLException;

/** One write that the server wraps and the client unwraps. */
final class Records implements Work {
  static final int BATCH = 64;

  private final Wire wire;
  private final Flights flights;
  private final Link link;
  private final ByteBuffer data;

  Records(Network network, Traffic traffic) throws SSLException {
    wire = new Wire(traffic.direct);
    wire.recordFlights();
    link = network.connect(wire);
    flights = wire.flights();
    byte[] content = new byte[traffic.size];
    new SecureRandom().nextBytes(content);
    data = Wire.allocate(traffic.size, traffic.direct).put(content);
  }

  @Override
  public Map<Metric, Double> turn(long millis) throws Exception {
    return Work.repeat(millis, BATCH, () -> wire.transfer(link, data.clear()));
  }

  @Override
  public Optional<Flights> check() throws SSLException {
    if (!wire.transfer(link, data.clear()).equals(data.clear())) {
      throw new IllegalStateException("the data arrived changed");
    }
    ByteBuffer record = Wire.allocate(2 * Traffic.LARGE, data.isDirect());
    link.server().wrap(data.clear(), record);
    if (data.hasRemaining() || record.position() != Flights.RECORD_HEADER + record.getChar(3)) {
      throw new IllegalStateException("the write took more than one record");
    }
    // The client must see every record, or it could not open the next one.
    link.client().unwrap(record.flip(), Wire.allocate(2 * Traffic.LARGE, data.isDirect()));
    return Optional.of(flights);
  }
}
