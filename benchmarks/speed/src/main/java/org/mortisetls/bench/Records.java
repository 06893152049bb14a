package org.mortisetls.bench;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.SecureRandom;
import javax.net.ssl.SSLException;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** One write that the server wraps and the client unwraps. */
@State(Scope.Thread)
public class Records {
  private static final int RECORD_HEADER = 5;

  @Param public Stack stack;

  @Param({"" + Plan.LARGE, "" + Plan.SMALL})
  public int size;

  @Param({"false", "true"})
  public boolean direct;

  private Wire wire;
  private Link link;
  private ByteBuffer data;

  @Setup
  public void connect() throws IOException, GeneralSecurityException {
    wire = new Wire(direct);
    Network network = new Network(stack, Kind.FULL, Pki.ofThisRun());
    network.check(wire);
    link = network.connect(wire);
    byte[] content = new byte[size];
    new SecureRandom().nextBytes(content);
    data = Wire.allocate(size, direct).put(content);
  }

  @TearDown
  public void check() throws SSLException {
    if (!transfer().equals(data.clear())) {
      throw new IllegalStateException("the data arrived changed");
    }
    ByteBuffer record = Wire.allocate(2 * Plan.LARGE, direct);
    link.server().wrap(data.clear(), record);
    if (data.hasRemaining() || record.position() != RECORD_HEADER + record.getChar(3)) {
      throw new IllegalStateException("the write took more than one record");
    }
  }

  @Benchmark
  public ByteBuffer transfer() throws SSLException {
    return wire.transfer(link, data.clear());
  }
}
