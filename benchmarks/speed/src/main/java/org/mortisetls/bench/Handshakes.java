package org.mortisetls.bench;

import java.io.IOException;
import java.security.GeneralSecurityException;
import javax.net.ssl.SSLException;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** Whole handshakes, from making the two engines to the first byte of data. */
@State(Scope.Benchmark)
public class Handshakes {
  @Param public Stack stack;
  @Param public Kind kind;

  private Network network;

  /** Threads share the client and the servers, as they would in an application, but no buffers. */
  @State(Scope.Thread)
  public static class Buffers {
    private Wire wire;

    @Setup
    public void allocate(Handshakes benchmark) {
      wire = new Wire(benchmark.stack.isBoringSsl());
    }
  }

  @Setup
  public void prepare() throws IOException, GeneralSecurityException {
    network = new Network(stack, kind, Pki.ofThisRun());
    check();
  }

  @TearDown
  public void check() throws IOException {
    network.check(new Wire(stack.isBoringSsl()));
  }

  @Benchmark
  public void handshake(Buffers buffers, Costs costs) throws SSLException {
    network.connect(buffers.wire).close();
    costs.collect(buffers.wire);
  }
}
